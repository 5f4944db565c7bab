// Takes one vehicle from an open link to ready to arm.
import { formatLength } from "../../../../compiler/ir/format.ts";
import { toGeo } from "../../../../compiler/ir/geodesy.ts";
import { type Mission, vehicleOf } from "../../../../compiler/ir/mission.ts";
import type { Plan } from "../../../../compiler/ir/plan.ts";
import type { GeoOrigin } from "../../../../compiler/ir/world.ts";
import { distance, type Position, scale } from "../../../geometry/vector.ts";
import { type Checker, checkStart, judgeBattery, NO_POSE, RobotFault } from "../../checklist.ts";
import { type Course, courseOf } from "../course.ts";
import { describeFence, fenceItems, fenceOf } from "../fence.ts";
import { Stream } from "../flight/stream.ts";
import { FieldFrame, type Frame, ROOM } from "../frame.ts";
import { chooseMode, command } from "../link/requests.ts";
import type { Session } from "../link/session.ts";
import { store } from "../link/transfer.ts";
import { COMMAND, SYSTEM_STATUS } from "../protocol/numbers.ts";
import { fromWire } from "../protocol/places.ts";
import { demandHomeWithin, demandParked, localOf, locate, next } from "./identity.ts";
import { Settings } from "./settings.ts";

/** The most seconds: for a vehicle to become ready, and for its estimate to follow a tracker. */
const [READYING, SETTLING] = [15, 15];
/** Metres by which the estimate may differ from a tracker's pose. */
const AGREEMENT = 0.1;

/** Where a fleet stands. */
export interface Site {
  origin: GeoOrigin;
  /** Above the sea, by the middle one of its vehicles. */
  ground: number;
  /** Of the robot by which a map with no origin is placed. */
  anchor?: string;
}

/** `places` are by robot. There is at least one. */
export function siteOf(mission: Mission, places: ReadonlyMap<number, GeoOrigin>): Site {
  const altitudes = Array.from(places.values(), ({ altitude }) => altitude).sort((a, b) => a - b);
  const ground = altitudes[(altitudes.length - 1) >> 1];
  const { origin } = mission.world;
  if (origin) return { origin, ground };
  const [[robot, place]] = places;
  const { name, start } = mission.robots[robot];
  return { origin: toGeo(place, scale(start, -1)), ground, anchor: name };
}

export class Preflight {
  readonly session: Session;
  readonly course: Course;
  readonly settings: Settings;
  readonly stream: Stream;
  frame: Frame = ROOM;
  /** Absent under motion capture. */
  place: GeoOrigin | undefined;
  /** The tracker's latest. */
  fix: Position | undefined;
  private readonly mission: Mission;
  private readonly robot: number;

  constructor(plan: Plan, robot: number, session: Session) {
    [this.mission, this.robot, this.session] = [plan.mission, robot, session];
    this.course = courseOf(plan, robot);
    this.settings = new Settings(session);
    this.stream = new Stream(session);
  }

  /** The checks that need nothing of the other vehicles. Says whether the rest can be made. */
  async begin(check: Checker, mocap: boolean): Promise<boolean> {
    const hasEstimate = await check("estimate", async () => {
      await demandParked(this.session);
      if (mocap) return this.followTracker();
      this.place = await locate(this.session);
      return "it has a place on Earth, and an origin of its own";
    });
    return hasEstimate && check("state", () => this.checkState());
  }

  /** With no `site`, it is under motion capture. */
  async finish(check: Checker, site: Site | undefined): Promise<void> {
    const { session, settings, course } = this;
    const originOf = (): GeoOrigin => fromWire(session.latest.GPS_GLOBAL_ORIGIN!);
    if (site) this.frame = new FieldFrame(site.origin, originOf);
    await check("battery", () => this.checkBattery());
    const isPlaced = await check("position", () => this.checkPosition(site));
    await check("limits", () => settings.checkLimits(course));
    await check("failsafe", () => settings.checkFailsafe());
    if (isPlaced) await check("fence", () => this.uploadFence(site));
    if (course.photographs) await check("camera", () => settings.checkCamera());
  }

  /** What may have changed while the operator was asked. Rejects with a `RobotFault`. */
  async repeat(): Promise<void> {
    await demandParked(this.session);
    await this.checkBattery();
    await next(this.session, "LOCAL_POSITION_NED");
    this.checkPosition(undefined);
  }

  private async followTracker(): Promise<string> {
    const { session } = this;
    await this.settings.demandTracked();
    const gap = (): number =>
      this.fix && session.latest.LOCAL_POSITION_NED
        ? distance(ROOM.toMap(localOf(session)), this.fix)
        : Infinity;
    if (await session.until(() => gap() <= AGREEMENT, SETTLING)) return "it follows the tracker";
    if (!this.fix) {
      throw new RobotFault(NO_POSE);
    }
    const offset = gap() < Infinity ? `is ${formatLength(gap(), 2)} from` : "does not follow";
    throw new RobotFault(`it ${offset} the tracker's pose: set EKF2_GPS_CTRL to 0, and restart it`);
  }

  /** Readiness is of a mode, and the last flight may have left it in one that it cannot arm in. */
  private async checkState(): Promise<string> {
    const { session, stream } = this;
    const isReady = (): boolean => session.latest.HEARTBEAT?.systemStatus === SYSTEM_STATUS.ready;
    const began = session.clock.now();
    if (!isReady()) {
      await stream.start();
      await chooseMode(session, "offboard");
      await command(session, COMMAND.runChecks, []);
    }
    if (await session.until(isReady, READYING)) return "on the ground, and ready to arm";
    throw new RobotFault(`it is not ready to arm${session.words.quote(began)}`);
  }

  private async checkBattery(): Promise<string> {
    const { batteryRemaining, voltageBattery } = await next(this.session, "SYS_STATUS");
    if (batteryRemaining < 0)
      return "unknown: it has no battery monitor, so no battery failsafe can fire";
    const [level, volts] = [batteryRemaining / 100, voltageBattery / 1000];
    return judgeBattery(this.mission, this.robot, { level, volts, airtime: this.course.airtime });
  }

  private checkPosition(site: Site | undefined): string {
    const { mission, robot, frame, session, place } = this;
    frame.ground(localOf(session));
    const found = checkStart(mission, robot, frame.toMap(localOf(session)));
    if (!site) return found;
    const rise = place!.altitude - site.ground;
    if (Math.abs(rise) > vehicleOf(mission, robot).trackingError) {
      throw new RobotFault(
        `it stands ${formatLength(Math.abs(rise), 2)} ${rise > 0 ? "above" : "below"} the others, and the proof is of a level floor: move it, or raise its \`tracking_error\``,
      );
    }
    return site.anchor
      ? `${found}; the map has no \`origin\`, so it is placed by ${site.anchor}`
      : found;
  }

  private async uploadFence(site: Site | undefined): Promise<string> {
    const { mission, course } = this;
    if (!site) return "none: under motion capture it has no place on Earth";
    const fence = fenceOf(mission.world, course.track);
    const ceiling = await this.settings.checkCeiling(mission.world.bounds.max[2], course);
    await this.settings.demandRange(course);
    await demandHomeWithin(this.session, fence, site.origin);
    await store(this.session, "fence", fenceItems(fence, site.origin));
    return `${describeFence(fence)}; ${ceiling}`;
  }
}
