// Which of a trace's ticks to differentiate. A difference of order k magnifies the rounding of a
// position by (2 / interval)^k, so ticks that are close together must not both be taken.
import { TICK_RATE } from "../executor/clock.ts";
import { POSE_SIZE, type Trace } from "../executor/trace.ts";

/** Lets every regular tick pass, and none of those that an action puts just after one. */
const FINEST_INTERVAL = 0.8 / TICK_RATE;
/** The most, in m/s^4, that rounding may add to the snap along an axis. */
const SNAP_NOISE = 0.05;
const SINGLE_ROUNDING = 2 ** -24;
/** Seconds by which a leg's end may miss its tick. */
const INSTANT = 1e-6;

/** The least time between two samples at which the trace's precision bears four differences. */
export function intervalOf({ poses }: Trace): number {
  if (poses instanceof Float64Array) return FINEST_INTERVAL;
  let furthest = 0;
  for (let at = 0; at < poses.length; at += POSE_SIZE) {
    const reach = Math.max(Math.abs(poses[at]), Math.abs(poses[at + 1]), poses[at + 2]);
    if (reach > furthest) furthest = reach;
  }
  return Math.max(FINEST_INTERVAL, 2 * ((furthest * SINGLE_ROUNDING) / SNAP_NOISE) ** 0.25);
}

/** Ticks that cover a stretch from end to end, and are `interval` apart unless there are only two. */
export function ticksOver(
  times: Float64Array,
  { start, end }: { start: number; end: number },
  interval: number,
): number[] {
  const first = Math.max(0, countUpTo(times, start + INSTANT) - 1);
  const last = Math.min(times.length - 1, countUpTo(times, end - INSTANT));
  const ticks = [first];
  for (let tick = first + 1; tick < last && times[last] - times[tick] >= interval; tick++) {
    if (times[tick] - times[ticks[ticks.length - 1]] >= interval) ticks.push(tick);
  }
  if (times[last] > times[first]) ticks.push(last);
  return ticks;
}

/** How many of some rising times are not after one. */
export function countUpTo(times: ArrayLike<number>, time: number): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Writes x, y and z of each of some robots at a tick. */
export function gather(
  { robots: count, poses }: Trace,
  tick: number,
  robots: readonly number[],
  points: Float64Array,
): void {
  for (let place = 0; place < robots.length; place++) {
    const from = (tick * count + robots[place]) * POSE_SIZE;
    for (let axis = 0; axis < 3; axis++) points[3 * place + axis] = poses[from + axis];
  }
}
