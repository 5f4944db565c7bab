import { type Mission, vehicleOf } from "../../compiler/ir/mission.ts";
import { marginOf } from "../../compiler/ir/vehicle.ts";
import type { Allowances } from "../guard/contract.ts";
import { TICK_RATE } from "./clock.ts";
import type { Command, RobotState } from "./driver.ts";

/** How many fixes in a row must be astray. One alone may be a glitch of the position system. */
const FIXES = 3;
/** Seconds by which a robot may be ahead of its commands or behind them, besides an outage. */
const SKEW = 0.1;
/** A fix may be off by this many standard deviations, in all. */
const DEVIATIONS = 4;
/** Seconds of commands that are kept beyond the latency. An older fix is not judged. */
const MEMORY = 1;

/**
 * Tells when a robot has left the path that it was commanded along: by more than its margin, at
 * which its body is clear of the space that was kept for its centre.
 */
export class PathWatch {
  private readonly limits: Float64Array;
  private readonly slack: number;
  private readonly size: number;
  /** A ring of the last ticks: their times, and x, y and z for each robot at each. */
  private readonly times: Float64Array;
  private readonly places: Float64Array;
  private ticks = 0;
  private readonly judged: Float64Array;
  private readonly strikes: Uint8Array;

  constructor(mission: Mission, { latency, noise, outage }: Allowances) {
    const count = mission.robots.length;
    this.limits = Float64Array.from(
      mission.robots,
      (_, robot) => marginOf(vehicleOf(mission, robot)) + DEVIATIONS * noise,
    );
    this.slack = SKEW + outage;
    this.size = Math.ceil((latency + this.slack + MEMORY) * TICK_RATE);
    this.times = new Float64Array(this.size);
    this.places = new Float64Array(3 * count * this.size);
    this.judged = new Float64Array(count).fill(-Infinity);
    this.strikes = new Uint8Array(count);
  }

  note(time: number, commands: readonly Command[]): void {
    const slot = this.ticks++ % this.size;
    this.times[slot] = time;
    for (const { robot, setpoint } of commands) {
      const at = 3 * (slot * commands.length + robot);
      for (let axis = 0; axis < 3; axis++) this.places[at + axis] = setpoint.pose[axis];
    }
  }

  forgive(robot: number): void {
    this.strikes[robot] = 0;
  }

  /** How far the robot is from its path, if it has left it. */
  strayOf({ robot, measured, pose }: RobotState): number | undefined {
    if (measured <= this.judged[robot]) return undefined;
    const offset = this.offsetOf(robot, measured, pose);
    if (offset === undefined) return undefined;
    this.judged[robot] = measured;
    this.strikes[robot] = offset > this.limits[robot] ? this.strikes[robot] + 1 : 0;
    return this.strikes[robot] >= FIXES ? offset : undefined;
  }

  /** From the stretch of the path about that time, or any figure within the limit. */
  private offsetOf(robot: number, time: number, pose: Float64Array): number | undefined {
    const { times, places, size, slack, limits } = this;
    let least: number | undefined;
    for (let tick = this.ticks - 1; tick > Math.max(0, this.ticks - size); tick--) {
      const [later, earlier] = [tick % size, (tick - 1) % size];
      if (times[earlier] > time + slack) continue;
      if (times[later] < time - slack) break;
      const [from, to] = [
        3 * (earlier * limits.length + robot),
        3 * (later * limits.length + robot),
      ];
      // A fix may be newer than the last command, so the last stride is carried on.
      const most =
        tick === this.ticks - 1 ? 1 + (time - times[later]) / (times[later] - times[earlier]) : 1;
      least = Math.min(
        least ?? Infinity,
        distanceToStride(pose, places, from, to, Math.max(1, most)),
      );
      if (least <= limits[robot]) break;
    }
    return least;
  }
}

/** To the line from one place towards another, for `most` times the way between them. */
function distanceToStride(
  point: Float64Array,
  places: Float64Array,
  from: number,
  to: number,
  most: number,
): number {
  let [along, length, squared] = [0, 0, 0];
  for (let axis = 0; axis < 3; axis++) {
    const [offset, stride] = [
      point[axis] - places[from + axis],
      places[to + axis] - places[from + axis],
    ];
    along += offset * stride;
    length += stride * stride;
    squared += offset * offset;
  }
  const share = length > 0 ? Math.min(most, Math.max(0, along / length)) : 0;
  return Math.sqrt(Math.max(0, squared - 2 * share * along + share * share * length));
}
