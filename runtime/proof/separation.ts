import type { KeepOut } from "../../compiler/ir/vehicle.ts";
import type { Vector3 } from "../../compiler/ir/world.ts";
import { gapAlong } from "./boxes.ts";
import { sweepPairs } from "./broad-phase.ts";
import { Curve } from "./curve.ts";
import { Minimum } from "./minimum.ts";
import { Length } from "./objectives.ts";
import { PLANNING_TOLERANCE } from "./tolerance.ts";
import { type Track, timeAt } from "./track.ts";

export interface Conflict {
  first: number;
  second: number;
  time: number;
}

/** Takes one track's offset from another between two times, and says whether to go on. */
export type OffsetVisitor = (offset: Curve, from: number, to: number) => boolean;

const offset = new Curve();
const other = new Curve();
const minimum = new Minimum();
const distance = new Length(1);
const ratio = new Length(1);

/**
 * A time in [from, to] at which the two are, or cannot be shown not to be, inside the keep-out;
 * undefined if they are proven apart. It lies in the earliest pair of pieces that has one.
 */
export function findConflict(
  first: Track,
  second: Track,
  keepOut: KeepOut,
  from: number,
  to: number,
): number | undefined {
  if (from > to || areApart(first.extent, 0, second.extent, 0, keepOut)) return undefined;
  let time: number | undefined;
  visitOffsets(first, second, keepOut, from, to, (curve, start, end) => {
    const apart = isOffsetClear(curve, keepOut);
    if (!apart) time = timeAt(start, end, minimum.share);
    return apart;
  });
  return time;
}

/** Whether one robot's offset from another is proven to stay outside their keep-out. */
export function isOffsetClear(curve: Curve, keepOut: KeepOut): boolean {
  const { downwash } = keepOut;
  const least = keepOut.distance - PLANNING_TOLERANCE;
  const leastRatio = 1 - PLANNING_TOLERANCE;
  return (
    minimum.search(curve, distance, least, -Infinity, least) &&
    (!downwash || minimum.search(curve, ratio.scaleTo(downwash), leastRatio, -Infinity, leastRatio))
  );
}

/**
 * The pairs in conflict, each once with `first` below `second`, in order of time. `reach` is the
 * largest extent of any keep-out. The search runs forward in time, and stops after `most` pairs.
 */
export function findConflicts(
  tracks: readonly Track[],
  keepOutOf: (first: number, second: number) => KeepOut,
  reach: Vector3,
  from: number,
  to: number,
  most: number,
): Conflict[] {
  if (from > to || most <= 0) return [];
  const conflicts = new Map<number, Conflict>();
  const paddingOf = (_: number, axis: number): number => reach[axis] / 2;
  sweepPairs(tracks, paddingOf, from, to, (first, second, start, end) => {
    const pair = first * tracks.length + second;
    if (conflicts.has(pair)) return true;
    const time = findConflict(tracks[first], tracks[second], keepOutOf(first, second), start, end);
    if (time !== undefined) conflicts.set(pair, { first, second, time });
    return conflicts.size < most;
  });
  return [...conflicts.values()].sort(
    (a, b) => a.time - b.time || a.first - b.first || a.second - b.second,
  );
}

/** Visits, in order, each span over which both keep to one segment and their boxes are not apart. */
export function visitOffsets(
  first: Track,
  second: Track,
  keepOut: KeepOut,
  from: number,
  to: number,
  visit: OffsetVisitor,
): void {
  let a = first.segmentAt(from);
  let b = second.segmentAt(from);
  for (let start = from; ;) {
    const endA = first.endOf(a);
    const endB = second.endOf(b);
    const end = Math.min(endA, endB, to);
    if (!areApart(first.boxes, 6 * a, second.boxes, 6 * b, keepOut)) {
      first.load(offset, a, start, end).subtract(second.load(other, b, start, end));
      if (!visit(offset, start, end)) return;
    }
    if (!(end < to)) return;
    if (endA === end) a++;
    if (endB === end) b++;
    start = end;
  }
}

function areApart(
  a: ArrayLike<number>,
  atA: number,
  b: ArrayLike<number>,
  atB: number,
  { distance: least, downwash }: KeepOut,
): boolean {
  const x = gapAlong(0, a, atA, b, atB);
  const y = gapAlong(1, a, atA, b, atB);
  const z = gapAlong(2, a, atA, b, atB);
  return (
    x * x + y * y + z * z >= least * least &&
    (!downwash || (x / downwash[0]) ** 2 + (y / downwash[1]) ** 2 + (z / downwash[2]) ** 2 >= 1)
  );
}
