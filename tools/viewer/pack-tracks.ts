import type { Vector2 } from "../../compiler/ir/world.ts";
import { POSE_SIZE, type Trace } from "../../runtime/executor/trace.ts";
import type { PackedTracks } from "./replay.ts";
import { TIME_UNIT, unitsOf } from "./tracks.ts";
import { VarintWriter } from "./varint.ts";

/** In metres. */
const FINEST_TOLERANCE = 0.001;
/** A key takes about 9 characters of the page. */
const MOST_KEYS = 1_500_000;
/** Rounding to a unit takes a quarter of the tolerance, which leaves this many units for chords. */
const CHORD_UNITS = 1.5;

/** Thins a trace to key poses, as finely as `mostKeys` allows. `Tracks` reads the result. */
export function packTracks(trace: Trace, offset: Vector2, mostKeys = MOST_KEYS): PackedTracks {
  // Every robot keeps its two ends, however coarse the tolerance.
  const budget = Math.max(mostKeys, 4 * trace.robots);
  let packed: PackedTracks | undefined;
  for (let tolerance = FINEST_TOLERANCE; !packed; tolerance *= 2) {
    packed = packWithin(trace, offset, tolerance, budget);
  }
  return packed;
}

function packWithin(
  trace: Trace,
  offset: Vector2,
  tolerance: number,
  budget: number,
): PackedTracks | undefined {
  const { robots, times } = trace;
  const writer = new VarintWriter();
  writeTimes(writer, times);

  const units = unitsOf(tolerance);
  const track = new Float64Array(times.length * POSE_SIZE);
  let total = 0;
  for (let robot = 0; robot < robots; robot++) {
    readTrack(trace, robot, offset, units, track);
    const keys = keysOf(times, track);
    total += keys.length;
    // The robots so far stand for the rest, so that a tolerance that is too fine is dropped early.
    if (total > budget * Math.min(1, 0.1 + (robot + 1) / robots)) return undefined;
    writer.write(keys.length);
    keys.forEach((tick, index) => {
      writer.write(tick - (index > 0 ? keys[index - 1] : 0));
      for (let axis = 0; axis < POSE_SIZE; axis++) {
        const before = index > 0 ? Math.round(track[keys[index - 1] * POSE_SIZE + axis]) : 0;
        writer.write(Math.round(track[tick * POSE_SIZE + axis]) - before);
      }
    });
  }
  return { robots, tolerance, keys: total, bytes: Buffer.from(writer.bytes()).toString("base64") };
}

function writeTimes(writer: VarintWriter, times: Float64Array): void {
  writer.write(times.length);
  let [last, interval] = [0, 0];
  for (const time of times) {
    const count = Math.round(time / TIME_UNIT);
    writer.write(count - last - interval);
    [last, interval] = [count, count - last];
  }
}

/** One robot's poses in units. Yaw is unwrapped, so that it never spins back between two keys. */
function readTrack(
  { robots, times, poses }: Trace,
  robot: number,
  offset: Vector2,
  units: Float64Array,
  track: Float64Array,
): void {
  let yaw = 0;
  for (let tick = 0; tick < times.length; tick++) {
    const from = (tick * robots + robot) * POSE_SIZE;
    const turn = poses[from + 3] - yaw;
    yaw += Math.abs(turn) > Math.PI ? turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI)) : turn;
    if (!Number.isFinite(poses[from] + poses[from + 1] + poses[from + 2] + yaw)) {
      throw new RangeError(`the trace has no pose for robot ${robot} at ${times[tick]} s`);
    }
    track[tick * POSE_SIZE] = (poses[from] - offset[0]) / units[0];
    track[tick * POSE_SIZE + 1] = (poses[from + 1] - offset[1]) / units[1];
    track[tick * POSE_SIZE + 2] = poses[from + 2] / units[2];
    track[tick * POSE_SIZE + 3] = yaw / units[3];
  }
}

/**
 * The ticks to keep, in one pass. Each tick narrows the fan of slopes from the last key that pass
 * near all ticks since, and the chord ends before the first tick that lies outside the fan.
 */
function keysOf(times: Float64Array, track: Float64Array): number[] {
  const keys = [0];
  const least = new Float64Array(POSE_SIZE).fill(-Infinity);
  const most = new Float64Array(POSE_SIZE).fill(Infinity);
  let key = 0;
  for (let tick = 1; tick < times.length; tick++) {
    const rate = 1 / (times[tick] - times[key]);
    let fits = true;
    for (let axis = 0; axis < POSE_SIZE; axis++) {
      const slope = (track[tick * POSE_SIZE + axis] - track[key * POSE_SIZE + axis]) * rate;
      if (slope < least[axis] || slope > most[axis]) fits = false;
      least[axis] = Math.max(least[axis], slope - CHORD_UNITS * rate);
      most[axis] = Math.min(most[axis], slope + CHORD_UNITS * rate);
    }
    if (fits) continue;
    // The tick before becomes a key, and this one is tried again from there.
    key = --tick;
    keys.push(key);
    least.fill(-Infinity);
    most.fill(Infinity);
  }
  if (times.length > 1) keys.push(times.length - 1);
  return keys;
}
