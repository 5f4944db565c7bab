// The offboard setpoints to one vehicle.
import { positionOf, type Setpoint } from "../../../executor/driver.ts";
import { TICK } from "../../../executor/model.ts";
import type { Position } from "../../../geometry/vector.ts";
import type { Fields } from "../../../mavlink/messages.ts";
import type { Frame } from "../frame.ts";
import type { Session } from "../link/session.ts";
import { FRAME, IGNORE } from "../protocol/numbers.ts";
import { swapAxes, swapYaw } from "../protocol/places.ts";

export type Target = Partial<Fields<"SET_POSITION_TARGET_LOCAL_NED">>;

/** Seconds for which setpoints must have come before offboard mode is asked for. */
const LEAD = 1.1;
/** Metres a second: PX4's own speed of landing. Its land detector needs a descent to be asked for. */
const LANDING = 0.7;
const COASTING = IGNORE.accelerationAcross | IGNORE.accelerationUp | IGNORE.yawRate;

/** Straight down from wherever it is. On the ground it keeps the motors idle. */
export const SINK: Target = {
  vz: LANDING,
  typeMask: COASTING | IGNORE.across | IGNORE.height | IGNORE.yaw,
};

export function targetOf({ pose, velocity, acceleration }: Setpoint, frame: Frame): Target {
  const [x, y, z] = frame.toVehicle(positionOf({ pose }));
  const [[vx, vy, vz], [afx, afy, afz]] = [swapAxes(velocity), swapAxes(acceleration)];
  return { x, y, z, vx, vy, vz, afx, afy, afz, yaw: swapYaw(pose[3]), yawRate: 0 - velocity[3] };
}

/** Over a point, at a rate of climb. Heights near the ground are not known well enough to aim for. */
export function targetOver(point: Position, frame: Frame, climb = -LANDING): Target {
  const [x, y] = frame.toVehicle(point);
  return { x, y, vz: -climb, typeMask: COASTING | IGNORE.height | IGNORE.yaw };
}

export class Stream {
  /** Nothing is sent for now. */
  isHeld = false;
  private readonly session: Session;
  private began: number | undefined;
  private sent = Infinity;
  private isEnded = false;

  constructor(session: Session) {
    this.session = session;
  }

  /** Seconds since the last setpoint. */
  get gap(): number {
    return this.session.clock.now() - this.sent;
  }

  /** Resolves once it has run for long enough. */
  async start(): Promise<void> {
    const { session } = this;
    this.began ??= session.clock.now();
    if (this.sent === Infinity) this.send(SINK);
    await session.until(() => false, this.began + LEAD - session.clock.now());
  }

  /** For good: a vehicle that hears setpoints again leaves its failsafe. */
  end(): void {
    this.isEnded = true;
  }

  send(target: Target): void {
    const { session } = this;
    if (this.began === undefined || this.isEnded || this.isHeld) return;
    this.sent = session.clock.now();
    const timeBootMs = Math.round(1000 * (this.sent - this.began));
    const coordinateFrame = FRAME.local;
    session.send({ kind: "SET_POSITION_TARGET_LOCAL_NED", timeBootMs, coordinateFrame, ...target });
  }

  /** Sends a setpoint if a tick has passed with none. */
  keepUp(target = (): Target => SINK): void {
    if (this.gap > 1.2 * TICK) this.send(target());
  }
}
