import type { Leg, Plan } from "../../../compiler/ir/plan.ts";
import { TICK_RATE } from "../../executor/clock.ts";
import type { Command } from "../../executor/driver.ts";
import { POSE_SIZE, type Trace } from "../../executor/trace.ts";
import type { RobotReport } from "./report.ts";
import type { SimulatedDriver } from "./simulated-driver.ts";
import { distanceBetween, type Sweep } from "./truth.ts";

/** The trace is held in memory, and this many poses take 2 GB. */
export const MOST_POSES = 100_000_000;
/** A trace of more poses than this is kept in single precision, at half the memory. */
const MOST_DOUBLE_POSES = 20_000_000;
const GROWTH = 1.5;
/** Metres. The errors at each tick are kept in single precision. */
const NEGLIGIBLE = 1e-5;

/** The most ticks that flying a plan takes, if nothing keeps it waiting or takes it off the plan. */
export function mostTicks(plan: Plan): number {
  const actionTimes = new Set(plan.actions.map(({ time }) => time));
  return Math.ceil(plan.duration * TICK_RATE) + 1 + actionTimes.size + plan.mission.body.length;
}

/** Thrown when a flight outlasts what can be recorded. */
export class RecorderFull extends Error {
  override name = "RecorderFull";
}

/** Keeps the true poses at each tick, and each robot's running figures. */
export class Recorder {
  private readonly names: string[];
  private readonly driver: SimulatedDriver;
  private times = new Float64Array(0);
  private poses: Float32Array | Float64Array = new Float64Array(0);
  private errors = new Float32Array(0);
  private ticks = 0;
  private readonly sweep: Sweep;
  private readonly distances: Float64Array;
  private readonly worstErrors: Float64Array;
  /** From what each robot itself aimed for. */
  private readonly worstOwnErrors: Float64Array;
  /** Summed over the ticks, for each robot along each axis. */
  private readonly squaredErrors: Float64Array;
  private readonly pose = new Float64Array(POSE_SIZE);

  constructor(plan: Plan, driver: SimulatedDriver) {
    const count = plan.robots.length;
    this.names = plan.robots.map(({ name }) => name);
    this.driver = driver;
    this.sweep = {
      start: 0,
      end: 0,
      from: new Float64Array(count * POSE_SIZE),
      to: new Float64Array(count * POSE_SIZE),
      travel: new Float64Array(count),
      bow: 0,
    };
    this.distances = new Float64Array(count);
    this.worstErrors = new Float64Array(count);
    this.worstOwnErrors = new Float64Array(count);
    this.squaredErrors = new Float64Array(count * 3);
    this.reserve(mostTicks(plan));
  }

  /** Gives the motion since the last tick, in an object that the next call reuses. */
  record(now: number, commands: readonly Command[]): Sweep {
    const { sweep, pose } = this;
    const { to: from, from: to } = sweep;
    if (this.ticks === this.times.length) this.reserve(Math.ceil(GROWTH * this.ticks));
    const bow = (this.driver.agility * (now - sweep.end) ** 2) / 8;
    Object.assign(sweep, { start: sweep.end, end: now, from, to, bow });
    for (const command of commands) {
      const { robot } = command;
      const offset = robot * POSE_SIZE;
      this.driver.locate(robot, now, pose);
      for (let axis = 0; axis < POSE_SIZE; axis++) to[offset + axis] = pose[axis];
      if (this.ticks === 0) from.set(pose, offset);
      sweep.travel[robot] = distanceBetween(from, offset, to, offset);
      this.distances[robot] += sweep.travel[robot];
      this.recordError(robot, this.driver.dueOf(command));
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
      errors: this.errors.subarray(0, this.ticks * robots),
    };
  }

  /** `guarded` are the legs, as flown, over which the guard allowed for commands that were missed. */
  robotReports(guarded: readonly Leg[]): RobotReport[] {
    const unguarded = this.worstErrorsOutside(guarded);
    return this.names.map((name, robot) => {
      const rmsAlong = (axis: number): number =>
        Math.sqrt(this.squaredErrors[3 * robot + axis] / this.ticks);
      const [x, y, z] = [rmsAlong(0), rmsAlong(1), rmsAlong(2)];
      const max = this.worstErrors[robot];
      const counted = Math.max(this.worstOwnErrors[robot], unguarded[robot]);
      const excuse = counted < max - NEGLIGIBLE ? { counted } : {};
      return {
        name,
        distance: this.distances[robot],
        trackingError: { max, rms: Math.hypot(x, y, z), axes: [x, y, z], ...excuse },
        battery: this.driver.batteryOf(robot),
      };
    });
  }

  private worstErrorsOutside(legs: readonly Leg[]): Float64Array {
    if (legs.length === 0) return this.worstErrors;
    const worst = new Float64Array(this.names.length);
    for (let tick = 0; tick < this.ticks; tick++) {
      const time = this.times[tick];
      if (legs.some(({ start, end }) => start <= time && time <= end)) continue;
      for (let robot = 0; robot < worst.length; robot++) {
        worst[robot] = Math.max(worst[robot], this.errors[tick * worst.length + robot]);
      }
    }
    return worst;
  }

  private recordError(robot: number, due: Float64Array): void {
    const { pose } = this;
    const error = distanceBetween(pose, 0, due, 0);
    this.errors[this.ticks * this.names.length + robot] = error;
    this.worstErrors[robot] = Math.max(this.worstErrors[robot], error);
    const own = distanceBetween(pose, 0, this.driver.aimOf(robot), 0);
    this.worstOwnErrors[robot] = Math.max(this.worstOwnErrors[robot], own);
    for (let axis = 0; axis < 3; axis++) {
      this.squaredErrors[3 * robot + axis] += (pose[axis] - due[axis]) ** 2;
    }
  }

  private reserve(wanted: number): void {
    const { times, poses, errors } = this;
    const count = this.names.length;
    const ticks = Math.min(wanted, Math.floor(MOST_POSES / count));
    if (ticks <= this.ticks) throw new RecorderFull();
    const Poses = ticks * count > MOST_DOUBLE_POSES ? Float32Array : Float64Array;
    (this.times = new Float64Array(ticks)).set(times);
    (this.poses = new Poses(ticks * count * POSE_SIZE)).set(poses);
    (this.errors = new Float32Array(ticks * count)).set(errors);
  }
}
