// The executor's latest command to one drone, and what follows from it between ticks.
import {
  type Command,
  createSetpoint,
  type Setpoint,
  type Tick,
} from "../../../executor/driver.ts";
import { TICK } from "../../../executor/model.ts";
import { wrapAngle } from "../../../geometry/vector.ts";
import { isGrounded, STILL } from "../course.ts";

/** Seconds for which a command is carried forward. If the next is later still, the drone is held. */
const HORIZON = 4 * TICK;
/** Radians, and metres or radians a second, that are no motion. */
const [STEADY, SLOW] = [0.02, 0.02];

export class Reference {
  tick: Tick = { now: 0, time: 0, waiting: true, until: 0 };
  onPlan = true;
  readonly setpoint = createSetpoint();
  /** On the driver's clock: the tick, and since when it has been at one pose, and on the floor. */
  private time = 0;
  private still = { since: Infinity, pose: new Float64Array(4) };
  private groundedSince = -Infinity;

  get isGrounded(): boolean {
    return this.groundedSince < Infinity;
  }

  /** The plan's clock is running, at its own pace. */
  get isPlaying(): boolean {
    return this.onPlan && !this.tick.waiting;
  }

  take(time: number, tick: Tick, { setpoint, onPlan }: Command): void {
    const { pose, velocity, acceleration } = setpoint;
    // A strategy's NaN must not reach a drone, where it would read as the origin.
    if (![pose, velocity, acceleration].every((part) => part.every(Number.isFinite))) return;
    [this.time, this.tick, this.onPlan] = [time, tick, onPlan];
    this.setpoint.pose.set(pose);
    this.setpoint.velocity.set(velocity);
    this.setpoint.acceleration.set(acceleration);
    if (this.still.since === Infinity || !this.restsAt(this.still.pose)) {
      this.still = { since: this.restsAt(pose) ? time : Infinity, pose: pose.slice() };
    }
    this.groundedSince = isGrounded(pose[2], velocity[2])
      ? Math.min(this.groundedSince, time)
      : Infinity;
  }

  /** The place in the plan. */
  timeAt(now: number): number {
    const { time, until } = this.tick;
    return this.isPlaying ? Math.min(until, time + now - this.time) : time;
  }

  stillFor(now: number): number {
    return now - this.still.since;
  }

  groundedFor(now: number): number {
    return now - this.groundedSince;
  }

  restsAt(other: Float64Array): boolean {
    const { pose, velocity } = this.setpoint;
    return (
      Math.hypot(pose[0] - other[0], pose[1] - other[1], pose[2] - other[2]) <= STILL &&
      Math.abs(wrapAngle(pose[3] - other[3])) <= STEADY &&
      velocity.every((rate) => Math.abs(rate) <= SLOW)
    );
  }

  /** The drone holds each setpoint until the next, so each is carried to its own moment. */
  at(time: number): Setpoint {
    const { pose, velocity, acceleration } = this.setpoint;
    const [ahead, aim] = [Math.min(time - this.time, HORIZON), createSetpoint()];
    for (let axis = 0; axis < 4; axis++) {
      aim.pose[axis] = pose[axis] + (velocity[axis] + (acceleration[axis] * ahead) / 2) * ahead;
      if (ahead === HORIZON) continue;
      aim.velocity[axis] = velocity[axis] + acceleration[axis] * ahead;
      aim.acceleration[axis] = acceleration[axis];
    }
    aim.pose[2] = Math.max(0, aim.pose[2]);
    return aim;
  }
}
