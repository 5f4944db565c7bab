// Robots that stand between a lattice's points get in each other's way at every step. A crowd moves
// far better if it first goes onto the lattice in one motion, spreading out as much as that takes.
import type { Piece } from "../../../compiler/ir/piece.ts";
import { keepOutExtent } from "../../../compiler/ir/vehicle.ts";
import type { Vector3 } from "../../../compiler/ir/world.ts";
import { boxAround, centroid, mix, type Position } from "../../geometry/vector.ts";
import { findConflicts } from "../../proof/separation.ts";
import { Track } from "../../proof/track.ts";
import type { GroupProblem, Route } from "../planner.ts";
import type { Roadmap } from "./roadmap.ts";

/** Beyond the spread that parts the closest two by a pitch, which is enough for rows and columns. */
const SPREADS = [1, 1.2, 1.45];
/** How many robots are looked at to find the closest two. */
const SAMPLE = 300;

/** Routes in lockstep from some ends to points of the lattice. If there are none, the ends alone. */
export function dock(problem: GroupProblem, roadmap: Roadmap, ends: readonly Position[]): Route[] {
  if (ends.every((end) => roadmap.hasPointAt(end))) return ends.map((end) => [end]);
  const stepsTo = (places: readonly Position[]): number =>
    ends.reduce((most, end, at) => Math.max(most, roadmap.stepsBetween(end, places[at])), 0);
  for (const spread of spreadsOf(roadmap, ends)) {
    const places = spread.map((point) => snap(roadmap, point));
    const steps = stepsTo(places);
    if (steps < 1e-9) break;
    if (steps > 2 + Math.sqrt(ends.length) || !isSafe(problem, ends, places)) continue;
    const count = Math.ceil(steps);
    return ends.map((end, at) => [
      ...Array.from({ length: count }, (_, step) => mix(end, places[at], step / count)),
      places[at],
    ]);
  }
  return ends.map((end) => [end]);
}

/** The ends as they are, then ever more widely spread, about their middle or away from a corner. */
function* spreadsOf(roadmap: Roadmap, ends: readonly Position[]): Generator<readonly Position[]> {
  yield ends;
  let closest = 1;
  ends.slice(0, SAMPLE).forEach((end, at) => {
    for (let other = at + 1; other < ends.length; other++) {
      closest = Math.min(closest, roadmap.stepsBetween(end, ends[other]));
    }
  });
  const { min, max } = boxAround(ends);
  const corners = [min, max].flatMap(([x]) => [min, max].map(([, y]): Position => [x, y, min[2]]));
  for (const spread of SPREADS) {
    for (const centre of [centroid(ends), ...corners]) {
      yield ends.map((end) => mix(centre, end, spread / closest));
    }
  }
}

function snap({ lattice: { origin, pitch, size } }: Roadmap, point: Position): Position {
  return point.map((value, axis) => {
    // A row that lies midway between two lines must go to one of them as a whole.
    const place = Math.round((value - origin[axis]) / pitch[axis] + 1e-6);
    return origin[axis] + Math.min(size[axis] - 1, Math.max(0, place)) * pitch[axis];
  }) as Vector3;
}

function isSafe(
  { space, keepOut }: GroupProblem,
  ends: readonly Position[],
  places: readonly Position[],
): boolean {
  if (!ends.every((end, at) => space.isClear(end, places[at]))) return false;
  const tracks = ends.map((end, at) => {
    const [x, y, z] = end.map((value, axis) => [value, places[at][axis] - value]);
    const piece: Piece = { duration: 1, x, y, z, yaw: [0] };
    return new Track([piece]);
  });
  return findConflicts(tracks, () => keepOut, keepOutExtent(keepOut), 0, 1, 1).length === 0;
}
