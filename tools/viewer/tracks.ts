import { POSE_SIZE } from "../../runtime/executor/trace.ts";
import type { PackedTracks } from "./replay.ts";
import { decodeBase64, VarintReader } from "./varint.ts";

/** Ticks' times are kept to this many seconds. */
export const TIME_UNIT = 1e-6;
/** The tolerance of yaw, in radians, for each metre of the tolerance of position. */
const YAW_PER_METRE = 10;
const MOST_YAW_TOLERANCE = 0.1;

/** The units in which x, y, z and yaw are counted: half their tolerances. */
export function unitsOf(tolerance: number): Float64Array {
  const yaw = Math.min(tolerance * YAW_PER_METRE, MOST_YAW_TOLERANCE);
  return Float64Array.of(tolerance, tolerance, tolerance, yaw).map((value) => value / 2);
}

/**
 * Each robot's motion as key poses, with straight lines between them. The bytes are varints: the
 * number of ticks and the change in each one's length; then, for each robot, its number of keys
 * and each key's change in tick, x, y, z and yaw.
 */
export class Tracks {
  /** The trace's ticks. */
  readonly ticks: Float64Array;
  /** Robot `i` has the keys from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Uint32Array;
  readonly poses: Float32Array;
  private readonly keyTicks: Uint32Array;

  constructor({ robots, tolerance, keys, bytes }: PackedTracks) {
    const reader = new VarintReader(decodeBase64(bytes));
    this.ticks = new Float64Array(reader.read());
    for (let tick = 0, time = 0, interval = 0; tick < this.ticks.length; tick++) {
      interval += reader.read();
      time += interval;
      this.ticks[tick] = time * TIME_UNIT;
    }

    this.starts = new Uint32Array(robots + 1);
    this.keyTicks = new Uint32Array(keys);
    this.poses = new Float32Array(keys * POSE_SIZE);
    const units = unitsOf(tolerance);
    const counts = new Float64Array(POSE_SIZE);
    for (let robot = 0; robot < robots; robot++) {
      const end = this.starts[robot] + reader.read();
      this.starts[robot + 1] = end;
      counts.fill(0);
      for (let key = this.starts[robot], tick = 0; key < end; key++) {
        tick += reader.read();
        this.keyTicks[key] = tick;
        for (let axis = 0; axis < POSE_SIZE; axis++) {
          counts[axis] += reader.read();
          this.poses[key * POSE_SIZE + axis] = counts[axis] * units[axis];
        }
      }
    }
  }

  timeOf(key: number): number {
    return this.ticks[this.keyTicks[key]];
  }

  /** The robot's last key that is not after `time`, or its first. */
  keyAt(robot: number, time: number): number {
    let [low, high] = [this.starts[robot], this.starts[robot + 1] - 1];
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (this.timeOf(middle) <= time) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** The length of the robot's way between two times. */
  travelled(robot: number, start: number, end: number): number {
    const [from, to] = [new Float64Array(POSE_SIZE), new Float64Array(POSE_SIZE)];
    this.sample(robot, start, from);
    const last = this.keyAt(robot, end);
    let length = 0;
    for (let key = this.keyAt(robot, start); key <= last; key++) {
      this.sample(robot, key < last ? this.timeOf(key + 1) : end, to);
      length += Math.hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]);
      from.set(to);
    }
    return length;
  }

  /** Writes x, y, z and yaw at `offset`. */
  sample(robot: number, time: number, out: Float64Array, offset = 0): void {
    const key = this.keyAt(robot, time);
    const next = Math.min(key + 1, this.starts[robot + 1] - 1);
    const span = this.timeOf(next) - this.timeOf(key);
    const share = span > 0 ? Math.max(0, time - this.timeOf(key)) / span : 0;
    for (let axis = 0; axis < POSE_SIZE; axis++) {
      const from = this.poses[key * POSE_SIZE + axis];
      out[offset + axis] = from + share * (this.poses[next * POSE_SIZE + axis] - from);
    }
  }
}
