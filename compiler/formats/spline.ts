// An interpolating cubic spline whose velocities are held within bounds that keep it from ringing.
// The bound for a monotone cubic is from Fritsch and Carlson, "Monotone Piecewise Cubic
// Interpolation", 1980.
import type { Piece, Polynomial } from "../ir/piece.ts";

/** Two samples or more, at rising times. */
export interface Samples {
  times: Float64Array;
  x: Float64Array;
  y: Float64Array;
  z: Float64Array;
  yaw: Float64Array;
}

/** One coordinate. Interval i runs from sample i to the next. */
interface Track {
  values: Float64Array;
  durations: Float64Array;
  /** The mean velocity over each interval. */
  slopes: Float64Array;
}

/** What the coordinates show together. */
interface Motion {
  startsMoving: boolean;
  endsMoving: boolean;
  isStill: (interval: number) => boolean;
}

/** The least and the most velocity at each sample. Zero always lies between them. */
interface Range {
  low: Float64Array;
  high: Float64Array;
}

/** Each pass spreads out the kinks that the last one's bounds left. Any number gives a valid curve. */
const PASSES = 4;
/** With fewer, the acceleration at a moving end comes out several per cent too high. */
const END_INTERVALS = 4;

/**
 * A cubic for each interval, through the samples. Velocity is continuous, and so is acceleration
 * except at a sample where the velocity was bounded.
 */
export function interpolate({ times, x, y, z, yaw }: Samples): Piece[] {
  const durations = times.subarray(1).map((time, index) => time - times[index]);
  const [east, north, up, turn] = [x, y, z, yaw].map((values): Track => {
    const slopes = durations.map(
      (duration, index) => (values[index + 1] - values[index]) / duration,
    );
    return { values, durations, slopes };
  });
  const motion = motionOf([east, north, up]);
  const [cubicX, cubicY] = [east, north].map((track) => fit(track, motion));
  const cubicZ = fit(up, motion, 0);
  const cubicYaw = fit(turn, motionOf([turn]));
  return Array.from(durations, (duration, index) => ({
    duration,
    x: cubicX(index),
    y: cubicY(index),
    z: cubicZ(index),
    yaw: cubicYaw(index),
  }));
}

/** An end is at rest unless the two intervals next to it agree on a velocity, to within half. */
function motionOf(tracks: Track[]): Motion {
  const last = tracks[0].slopes.length - 1;
  const isSteady = (outer: number, inner: number): boolean =>
    last > 0 &&
    Math.hypot(...tracks.map(({ slopes }) => slopes[inner] - slopes[outer])) <
      Math.hypot(...tracks.map(({ slopes }) => slopes[outer])) / 2;
  return {
    startsMoving: isSteady(0, 1),
    endsMoving: isSteady(last, last - 1),
    isStill: (interval) => tracks.every(({ slopes }) => slopes[interval] === 0),
  };
}

function fit(track: Track, motion: Motion, floor = -Infinity): (interval: number) => Polynomial {
  const { values, durations, slopes } = track;
  const { low, high } = rangeOf(track, motion, floor);
  const velocities = new Float64Array(values.length);
  const bound = (velocity: number, index: number): number =>
    Math.min(high[index], Math.max(low[index], velocity));
  const last = slopes.length;
  velocities[0] = bound(endVelocity(durations, slopes), 0);
  velocities[last] = bound(endVelocity(durations.toReversed(), slopes.toReversed()), last);
  const fixed = Uint8Array.from(low, (least, index) => Number(least === high[index]));
  for (let pass = 0, settled = false; pass < PASSES && !settled; pass++) {
    solve(track, fixed, velocities);
    settled = true;
    for (let index = 0; index < velocities.length; index++) {
      const bounded = bound(velocities[index], index);
      if (bounded === velocities[index]) continue;
      velocities[index] = bounded;
      fixed[index] = 1;
      settled = false;
    }
  }
  return (interval) => {
    const [duration, slope] = [durations[interval], slopes[interval]];
    const [from, to] = [velocities[interval], velocities[interval + 1]];
    if (slope === 0 && from === 0 && to === 0) return [values[interval]];
    const square = (3 * slope - 2 * from - to) / duration;
    const cube = (from + to - 2 * slope) / duration ** 2;
    return [values[interval], from + 0, square + 0, cube + 0];
  };
}

/** Keeps an interval between its two samples, unless it is on a steady bend, and above the floor. */
function rangeOf(track: Track, motion: Motion, floor: number): Range {
  const { values, durations, slopes } = track;
  const low = new Float64Array(values.length).fill(-Infinity);
  const high = new Float64Array(values.length).fill(Infinity);
  const narrow = (index: number, least: number, most: number): void => {
    low[index] = Math.max(low[index], least);
    high[index] = Math.min(high[index], most);
  };
  slopes.forEach((slope, interval) => {
    const duration = durations[interval];
    const slack = motion.isStill(interval) ? 0 : steadyBend(track, motion, interval) * duration;
    const [least, most] = [
      Math.min(0, 3 * slope, slope - slack),
      Math.max(0, 3 * slope, slope + slack),
    ];
    narrow(interval, least, most);
    narrow(interval + 1, least, most);
    const [from, to] = [values[interval] - floor, values[interval + 1] - floor];
    if (from < 0 || to < 0) return;
    // The cubic's inner Bézier points, and so the whole of it, stay above the floor.
    narrow(interval, (-3 * from) / duration, Infinity);
    narrow(interval + 1, -Infinity, (3 * to) / duration);
  });
  if (!motion.startsMoving) narrow(0, 0, 0);
  if (!motion.endsMoving) narrow(slopes.length, 0, 0);
  return { low, high };
}

/**
 * The largest acceleration at the four samples around an interval, if all four have one sign and
 * lie within a factor of two; otherwise 0. A turning point there may lie between two samples.
 */
function steadyBend({ durations, slopes }: Track, motion: Motion, interval: number): number {
  const lastFirst = slopes.length - 4;
  let first = interval - 1;
  if (motion.startsMoving) first = Math.max(first, 1);
  if (motion.endsMoving) first = Math.min(first, lastFirst);
  if (first < 1 || first > lastFirst) return 0;
  let [least, most] = [Infinity, -Infinity];
  for (let index = first; index < first + 4; index++) {
    const bend =
      (2 * (slopes[index] - slopes[index - 1])) / (durations[index] + durations[index - 1]);
    least = Math.min(least, bend);
    most = Math.max(most, bend);
  }
  if (least > 0) return most <= 2 * least ? most : 0;
  return most < 0 && least >= 2 * most ? -least : 0;
}

/** The velocity at an end, by Newton's polynomial through the nearest samples. */
function endVelocity(durations: Float64Array, slopes: Float64Array): number {
  const times = [0];
  for (const duration of durations.subarray(0, END_INTERVALS))
    times.push(times[times.length - 1] + duration);
  let differences = slopes.subarray(0, END_INTERVALS);
  let [velocity, factor] = [0, 1];
  for (let order = 1; order < times.length; order++) {
    velocity += factor * differences[0];
    factor *= -times[order];
    const lower = differences;
    differences = lower
      .subarray(1)
      .map((next, at) => (next - lower[at]) / (times[at + order + 1] - times[at]));
  }
  return velocity;
}

/** Sets the velocities that are not fixed so that acceleration is continuous: a tridiagonal system. */
function solve({ durations, slopes }: Track, fixed: Uint8Array, velocities: Float64Array): void {
  const upper = new Float64Array(slopes.length);
  for (let index = 1; index < slopes.length; index++) {
    if (fixed[index]) continue;
    const before = durations[index] / (durations[index - 1] + durations[index]);
    const sum = 3 * (before * slopes[index - 1] + (1 - before) * slopes[index]);
    const pivot = 2 - before * upper[index - 1];
    upper[index] = (1 - before) / pivot;
    velocities[index] = (sum - before * velocities[index - 1]) / pivot;
  }
  for (let index = slopes.length - 1; index > 0; index--)
    velocities[index] -= upper[index] * velocities[index + 1];
}
