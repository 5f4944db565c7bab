// One vehicle through its take-offs and landings. In the air it is sent no mode command,
// so nothing of Skein's can take it from a pilot or a failsafe.
import type { Vehicle } from "../../../../compiler/ir/vehicle.ts";
import {
  type Command,
  createSetpoint,
  positionOf,
  type Telemetry,
} from "../../../executor/driver.ts";
import { LANDED } from "../../../reactive/settle.ts";
import { RobotFault } from "../../checklist.ts";
import type { Frame } from "../frame.ts";
import { demandParked, localOf } from "../ground/identity.ts";
import type { Preflight } from "../ground/preflight.ts";
import { chooseMode, isArmed, setArmed } from "../link/requests.ts";
import type { Session } from "../link/session.ts";
import { swapAxes, swapYaw } from "../protocol/places.ts";
import { Custody } from "./custody.ts";
import { SINK, type Stream, type Target, targetOf, targetOver } from "./stream.ts";

/** Seconds in which its motors must take its weight. */
const LIFT_OFF = 8;
/** Metres at which it waits for its setpoints to rise, and metres a second at which it goes there. */
const [HOVER, RISING] = [0.3, 0.3];
/** Metres a second that are rounding. */
const STILL = 1e-6;
const NOTHING_SENSED: Telemetry["sensed"] = [];

export class Flyer {
  readonly custody: Custody;
  /** It has been told to arm, and has not been seen to disarm since. */
  mayBeArmed = false;
  private readonly session: Session;
  private readonly stream: Stream;
  private readonly frame: Frame;
  private readonly hover: number;
  private readonly setpoint = createSetpoint();
  /** `lifted`: it is up, and the setpoints are yet to leave the floor. */
  private phase: "parked" | "lifting" | "lifted" | "flying" | "landing" = "parked";
  private isRecalled = false;

  constructor(preflight: Preflight, pose: readonly number[], { trackingError }: Vehicle) {
    ({ session: this.session, stream: this.stream, frame: this.frame } = preflight);
    this.custody = new Custody(this.session, this.stream, preflight.settings.lossTime);
    this.hover = Math.min(HOVER, trackingError / 2);
    this.setpoint.pose.set(pose);
  }

  /** Rejects with a `RobotFault`. */
  async arm(): Promise<void> {
    const { session, custody } = this;
    await this.stream.start();
    await demandParked(session);
    await chooseMode(session, "offboard");
    if (this.isEnded) throw new RobotFault(custody.loss?.reason ?? "the flight was called off");
    this.frame.ground(localOf(session));
    this.mayBeArmed = true;
    await setArmed(session, true);
    custody.armed = session.clock.now();
  }

  /** Its motors take seconds to come up, in which a plan would leave it behind. */
  async lift(): Promise<void> {
    const { session, custody } = this;
    const began = session.clock.now();
    this.phase = "lifting";
    await session.until(() => !custody.isLanded || this.isEnded, LIFT_OFF);
    if (custody.isLanded) {
      throw new RobotFault(
        custody.loss?.reason ?? `it does not lift off${session.words.quote(began)}`,
      );
    }
    this.phase = "lifted";
  }

  /** Follows its commands until it is recalled or lost, and leaves it disarmed if it can. */
  async serve(): Promise<void> {
    const { session, custody } = this;
    try {
      for (;;) {
        await session.until(() => this.phase === "parked" || this.isComingDown, Infinity);
        if (this.mayBeArmed) await this.land();
        await session.until(() => this.isWantedUp || this.isEnded, Infinity);
        if (this.isEnded) return;
        await this.arm();
        await this.lift();
      }
    } catch (error) {
      if (!(error instanceof RobotFault)) throw error;
      const isOwn = !custody.loss && custody.isLanded && this.mayBeArmed;
      custody.giveUp(error.message);
      if (isOwn) await this.disarm().catch(() => {});
    }
  }

  /** It is to land where it is, and stay there. */
  recall(): void {
    this.isRecalled = true;
  }

  take({ setpoint, abandoned }: Command): void {
    this.setpoint.pose.set(setpoint.pose);
    this.setpoint.velocity.set(setpoint.velocity);
    this.setpoint.acceleration.set(setpoint.acceleration);
    if (abandoned) this.recall();
    if (this.phase === "lifted" && setpoint.pose[2] > LANDED) this.phase = "flying";
    this.custody.watch();
    this.stream.send(this.target);
  }

  turn(): void {
    this.custody.watch();
    this.stream.keepUp(() => this.target);
  }

  /** `origin` is the clock's reading when the flight began. */
  report(robot: number, origin: number): Telemetry {
    const { session, custody } = this;
    const { LOCAL_POSITION_NED: motion, ATTITUDE: attitude, SYS_STATUS: health } = session.latest;
    const [x, y, z] = this.frame.toMap(localOf(session));
    const height = custody.isLanded ? 0 : Math.max(z, 2 * LANDED);
    const velocity = swapAxes([motion!.vx, motion!.vy, motion!.vz]);
    custody.watch();
    const { status = "active", reason } = custody.loss ?? {};
    return {
      // One that is heard again is still not flown.
      status: status === "lost" && !custody.isSilent ? "failed" : status,
      reason,
      state: {
        robot,
        measured: motion!.time - session.pings.roundTrip / 2 - origin,
        pose: Float64Array.of(x, y, height, swapYaw(attitude?.yaw ?? 0)),
        velocity: Float64Array.of(...velocity, 0 - (attitude?.yawspeed ?? 0)),
      },
      battery: health && health.batteryRemaining >= 0 ? health.batteryRemaining / 100 : undefined,
      sensed: NOTHING_SENSED,
      isStarting: this.isWantedUp && !this.isEnded && !this.isUp,
    };
  }

  private get isEnded(): boolean {
    return this.isRecalled || this.custody.loss !== undefined;
  }

  private get isUp(): boolean {
    return this.phase === "lifted" || this.phase === "flying";
  }

  /** A pause may have stopped its setpoints just off the floor. Ground that is high ends them early. */
  private get isWantedUp(): boolean {
    const [height, climb] = [this.setpoint.pose[2], this.setpoint.velocity[2]];
    return climb > STILL || (height > LANDED && climb >= -STILL);
  }

  private get isComingDown(): boolean {
    const isAtFloor = this.setpoint.pose[2] <= LANDED || this.custody.isLanded;
    return this.isEnded || (this.phase === "flying" && isAtFloor && !this.isWantedUp);
  }

  private get target(): Target {
    const { phase, setpoint, frame } = this;
    const place = positionOf(setpoint);
    if (this.isRecalled && place[2] > LANDED) return SINK;
    if (phase === "parked") return SINK;
    if (phase === "landing" || this.isRecalled) return targetOver(place, frame);
    if (phase === "lifting") return targetOver(place, frame, RISING);
    const isLeaving = place[2] < this.hover && (phase === "lifted" || this.isWantedUp);
    const pose = isLeaving ? setpoint.pose.with(2, this.hover) : setpoint.pose;
    return targetOf({ ...setpoint, pose }, frame);
  }

  private async land(): Promise<void> {
    const { session, custody } = this;
    this.phase = "landing";
    await session.until(() => custody.isLanded || custody.loss, Infinity);
    if (!custody.loss) await this.disarm();
  }

  private async disarm(): Promise<void> {
    this.custody.armed = undefined;
    this.phase = "parked";
    await setArmed(this.session, false);
    this.mayBeArmed = isArmed(this.session);
  }
}
