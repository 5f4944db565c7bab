import { TICK_RATE } from "../../executor/clock.ts";
import type { Plan } from "../../../compiler/ir/plan.ts";
import type { Command } from "../../executor/driver.ts";
import { POSE_SIZE, type Trace } from "../../executor/trace.ts";
import type { RobotReport } from "./report.ts";
import { distanceBetween, type Sweep, type Truth } from "./truth.ts";

/** A trace of more poses than this is kept in single precision, at half the memory. */
const MOST_DOUBLE_POSES = 20_000_000;

/** The most ticks that flying a plan takes, if nobody keeps it waiting. */
export function mostTicks(plan: Plan): number {
  const actionTimes = new Set(plan.actions.map(({ time }) => time));
  return Math.ceil(plan.duration * TICK_RATE) + 1 + actionTimes.size + plan.mission.body.length;
}

/** Keeps the true poses at each tick, and each robot's running figures. */
export class Recorder {
  private readonly names: string[];
  private readonly truth: Truth;
  private readonly times: Float64Array;
  private readonly poses: Float32Array | Float64Array;
  private ticks = 0;
  private readonly sweep: Sweep;
  private readonly distances: Float64Array;
  private readonly worstErrors: Float64Array;
  private readonly squaredErrors: Float64Array;
  private readonly pose = new Float64Array(POSE_SIZE);

  constructor(plan: Plan, truth: Truth) {
    const count = plan.robots.length;
    const ticks = mostTicks(plan);
    const Poses = ticks * count > MOST_DOUBLE_POSES ? Float32Array : Float64Array;
    this.names = plan.robots.map(({ name }) => name);
    this.truth = truth;
    this.times = new Float64Array(ticks);
    this.poses = new Poses(ticks * count * POSE_SIZE);
    this.sweep = {
      start: 0,
      end: 0,
      from: new Float64Array(count * POSE_SIZE),
      to: new Float64Array(count * POSE_SIZE),
      travel: new Float64Array(count),
    };
    this.distances = new Float64Array(count);
    this.worstErrors = new Float64Array(count);
    this.squaredErrors = new Float64Array(count);
  }

  /** Gives the motion since the last tick, in an object that the next call reuses. */
  record(now: number, commands: readonly Command[]): Sweep {
    const { sweep, pose } = this;
    const { to: from, from: to } = sweep;
    Object.assign(sweep, { start: sweep.end, end: now, from, to });
    for (const { robot, setpoint } of commands) {
      const offset = robot * POSE_SIZE;
      this.truth.locate(robot, now, pose);
      for (let axis = 0; axis < POSE_SIZE; axis++) to[offset + axis] = pose[axis];
      if (this.ticks === 0) from.set(pose, offset);
      sweep.travel[robot] = distanceBetween(from, offset, to, offset);
      this.distances[robot] += sweep.travel[robot];
      const error = distanceBetween(pose, 0, setpoint.pose, 0);
      this.worstErrors[robot] = Math.max(this.worstErrors[robot], error);
      this.squaredErrors[robot] += error * error;
    }
    this.poses.set(to, this.ticks * to.length);
    this.times[this.ticks++] = now;
    return sweep;
  }

  trace(): Trace {
    const robots = this.names.length;
    return {
      robots,
      times: this.times.subarray(0, this.ticks),
      poses: this.poses.subarray(0, this.ticks * robots * POSE_SIZE),
    };
  }

  robotReports(): RobotReport[] {
    return this.names.map((name, robot) => ({
      name,
      distance: this.distances[robot],
      trackingError: {
        max: this.worstErrors[robot],
        rms: Math.sqrt(this.squaredErrors[robot] / this.ticks),
      },
    }));
  }
}
