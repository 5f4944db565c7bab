// One drone from arming to disarming: all that is done for it between ticks, and what is said of it.
import { formatTime } from "../../../../compiler/ir/format.ts";
import type { Telemetry } from "../../../executor/driver.ts";
import { wrapAngle } from "../../../geometry/vector.ts";
import { patienceOf } from "../../sim/conditions.ts";
import type { Course } from "../course.ts";
import type { Drone } from "../drone.ts";
import { ASKEW } from "../ground/checks.ts";
import { STATE, stopPlanner } from "../protocol/commands.ts";
import { Arming } from "./arming.ts";
import { Cues } from "./cues.ts";
import { LOW } from "./descent.ts";
import { Handling } from "./handling.ts";
import { Ring } from "./ring.ts";

/** Of the silence after which a drone is lost, the share that is allowed to one that is streamed. */
const HASTE = 0.7;
/** Seconds for which a drone that should be flying may say that it cannot. */
const GROUNDED = 1.5;
/** Seconds after the plan's take-off for which a drone that is still parked is kept armed. */
const GRACE = 0.1;
/** Seconds for which a drone is told that no stream has it, before it is armed. */
const CLEARING = 0.3;
const DISORIENTED =
  "its heading has drifted on the floor: land it facing as it started, or track its orientation";
const NOTHING: Telemetry["sensed"] = [];

export class Flyer {
  readonly drone: Drone;
  readonly handling: Handling;
  readonly arming: Arming;
  readonly cues: Cues;
  readonly ring: Ring;
  private readonly course: Course;
  /** Seconds of silence that loss alone does not explain. */
  private readonly patience: number;
  private lastAble = -Infinity;
  private lastParked = -Infinity;
  /** The yaw that it reported when it was parked. */
  private parkedYaw: number | undefined;
  private isDisoriented = false;

  /** `starts` are the times at which any drone starts a segment. */
  constructor(drone: Drone, course: Course, starts: readonly number[]) {
    this.drone = drone;
    this.course = course;
    this.handling = new Handling(drone, course);
    this.arming = new Arming(drone);
    this.cues = new Cues(drone, course, starts);
    this.ring = new Ring(drone);
    this.patience = patienceOf({ loss: 1 - drone.session.delivery });
  }

  /** Before arming: cues the first segments, while whatever the drone was last told is undone. */
  async clear(): Promise<void> {
    await this.drone.session.ask(stopPlanner());
    await Promise.all([this.cues.prepare(0), this.drone.session.pause(CLEARING)]);
  }

  /** Once the flight has begun. */
  maintain(now: number): void {
    const { handling, arming, drone } = this;
    const canFly = drone.is(STATE.canFly);
    if (handling.isParked) this.lastParked = now;
    if (canFly || handling.isParked) this.lastAble = now;
    if (canFly && !handling.isParked) arming.fly(now);
    this.ring.maintain();
    if (handling.isAbandoned || drone.fault) return;
    this.watchHeading(now);
    this.cues.maintain(handling.reference.timeAt(now));
    if (handling.isParked) arming.keepReady(now, this.waitForTakeoff(now));
    else if (drone.feed.motion!.position[2] < LOW && now - this.lastParked < GROUNDED) {
      arming.keepReady(now, 0);
    }
  }

  /**
   * On the floor the Kalman filter turns its yaw back to that of its last reset, unless something
   * measures it. A drone that took off so would push in the wrong direction.
   */
  private watchHeading(now: number): void {
    const { yaw } = this.drone.feed.status!;
    this.parkedYaw = this.handling.isParked ? (this.parkedYaw ?? yaw) : undefined;
    if (Math.abs(wrapAngle(yaw - (this.parkedYaw ?? yaw))) <= ASKEW) return;
    this.isDisoriented ||= this.waitForTakeoff(now) < Infinity;
  }

  private isLost(now: number): boolean {
    return now - this.drone.feed.heard > this.patience * (this.handling.needsLink ? HASTE : 1);
  }

  /** `origin` is the clock's reading when the flight began. */
  report(robot: number, now: number, origin: number): Telemetry {
    const { motion, status, gauge, heard } = this.drone.feed;
    const state = {
      robot,
      measured: Math.min(now, motion!.measured) - origin,
      pose: Float64Array.of(...motion!.position, status!.yaw),
      velocity: Float64Array.of(...motion!.velocity, 0),
    };
    const keepsToPlan = this.handling.keepsToPlan(now);
    const known = { state, sensed: NOTHING, battery: gauge.level, keepsToPlan };
    if (this.isLost(now)) {
      return { ...known, status: "lost", reason: `silent for ${formatTime(now - heard)}` };
    }
    const isUnable =
      this.arming.isRefused || (!this.handling.isParked && now - this.lastAble > GROUNDED);
    const reason =
      this.drone.fault ??
      (this.isDisoriented ? DISORIENTED : isUnable ? "it refuses to arm" : undefined);
    return reason ? { ...known, status: "failed", reason } : { ...known, status: "active" };
  }

  /** Seconds. Off the plan there is no telling, so any take-off that is left may come at once. */
  private waitForTakeoff(now: number): number {
    const { reference } = this.handling;
    const time = reference.timeAt(now);
    const next = this.course.takeoffs.find((takeoff) => takeoff > time - GRACE);
    if (next === undefined) return Infinity;
    return reference.onPlan ? next - time : 0;
  }
}
