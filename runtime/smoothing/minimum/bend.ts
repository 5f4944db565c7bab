import { advance, type Position, scale } from "../../geometry/vector.ts";
import type { Pace } from "./pace.ts";
import type { Spline } from "./spline.ts";

/**
 * A run of corners that one spline passes through. It has a piece for each leg between them, and
 * unless it starts or ends at rest there, one that leaves the line before and one that rejoins it.
 */
export interface Bend {
  first: number;
  last: number;
  /** The legs on which its first piece and its last lie. */
  firstLeg: number;
  lastLeg: number;
}

/** In the order flown. The legs between them are straight. */
export function* bendsOf(pace: Pace): Generator<Bend> {
  const { speeds } = pace;
  for (let first = 0; first < speeds.length - 1;) {
    let last = first;
    while ((last === first || speeds[last] > 0) && pace.isBent(last)) last++;
    const firstLeg = speeds[first] > 0 ? first - 1 : first;
    const lastLeg = speeds[last] > 0 ? last : last - 1;
    if (lastLeg >= firstLeg) yield { first, last, firstLeg, lastLeg };
    // The next bend may start from the stop that ended this one.
    first = last > first && speeds[last] === 0 ? last : last + 1;
  }
}

/** Leaves the bend's pieces in the spline, the first being that on its first leg. */
export function solveBend(
  { first, last, firstLeg, lastLeg }: Bend,
  pace: Pace,
  spline: Spline,
): void {
  const { points, directions, lengths, speeds, reaches } = pace;
  let count = 0;
  const pass = (point: Position): void => {
    for (let axis = 0; axis < 3; axis++) spline.points[3 * count + axis] = point[axis];
  };
  const fly = (length: number, from: number, to: number): void => {
    spline.durations[count++] = (2 * length) / (from + to);
  };

  if (firstLeg < first) {
    pass(advance(points[first], directions[firstLeg], -reaches[first]));
    fly(reaches[first], speeds[first], pace.apexSpeed(first));
  }
  for (let leg = first; leg < last; leg++) {
    pass(pace.apex(leg));
    fly(lengths[leg], pace.apexSpeed(leg), pace.apexSpeed(leg + 1));
  }
  pass(pace.apex(last));
  if (lastLeg === last) {
    fly(reaches[last], pace.apexSpeed(last), speeds[last]);
    pass(advance(points[last], directions[lastLeg], reaches[last]));
  }
  const entry = scale(directions[firstLeg], speeds[first]);
  spline.solve(count, entry, scale(directions[lastLeg], speeds[last]));
}
