import type { Arguments } from "../../../../compiler/ir/value.ts";
import type { KeepOut } from "../../../../compiler/ir/vehicle.ts";
import type { Shape, Vector3 } from "../../../../compiler/ir/world.ts";
import type { FreeSpace } from "../../../../runtime/geometry/free-space.ts";
import { Budget } from "../../../../runtime/planners/budget.ts";
import type { GroupProblem, Search } from "../../../../runtime/planners/planner.ts";
import { type Random, seededRandom } from "../../../../runtime/planners/random.ts";
import { box, CLEARANCE, spaceOf } from "../../../support/problems.ts";

/** That of a Crazyflie. */
export const KEEP_OUT: KeepOut = { distance: 0.19, downwash: [0.24, 0.24, 0.6] };

/** A room with one corner at the origin. */
export function room(size: Vector3, shapes: Shape[] = []): FreeSpace {
  const max = size.map((side) => side - CLEARANCE) as Vector3;
  return spaceOf(shapes, [CLEARANCE, CLEARANCE, CLEARANCE], max);
}

const SIZE: Vector3 = [6, 4, 2];
export const OPEN = room(SIZE);
export const PASSAGE = room(SIZE, [box([2.8, 0], [3.2, 1.85]), box([2.8, 2.15], [3.2, 4])]);
export const BUG_TRAP = room(SIZE, [
  box([2.4, 0.8], [2.5, 3.2]),
  box([0.5, 0.8], [2.5, 0.9]),
  box([0.5, 3.1], [2.5, 3.2]),
  box([0.5, 0.8], [0.6, 1.8]),
  box([0.5, 2.2], [0.6, 3.2]),
]);
export const WINDOW = room(SIZE, [
  box([2.9, 0], [3.1, 2.6]),
  box([2.9, 3], [3.1, 4]),
  box([2.9, 2.6], [3.1, 3], [0, 1.3]),
  box([2.9, 2.6], [3.1, 3], [1.7, 2]),
]);

export function group(space: FreeSpace, starts: Vector3[], goals: Vector3[]): GroupProblem {
  return { space, keepOut: KEEP_OUT, starts, goals };
}

export function column(count: number, x: number, spacing = 0.3): Vector3[] {
  return Array.from({ length: count }, (_, at) => [x, 2 + (at - (count - 1) / 2) * spacing, 1]);
}

/** Robots about a circle, each bound for the far side. `random` shifts them a little along it. */
export function antipodal(count: number, space: FreeSpace, random: Random): GroupProblem {
  const angles = Array.from(
    { length: count },
    (_, at) => (2 * Math.PI * (at + 0.3 * random())) / count,
  );
  const on = (radius: number): Vector3[] =>
    angles.map((angle) => [3 + radius * Math.cos(angle), 2 + radius * Math.sin(angle), 1]);
  return group(space, on(1.5), on(-1.5));
}

/** Level places that are clear and well apart, within a rectangle. */
export function scatter(
  count: number,
  space: FreeSpace,
  [x0, y0, x1, y1]: number[],
  random: Random,
): Vector3[] {
  const places: Vector3[] = [];
  while (places.length < count) {
    const place: Vector3 = [x0 + (x1 - x0) * random(), y0 + (y1 - y0) * random(), 1];
    const apart = places.every(([x, y]) => Math.hypot(x - place[0], y - place[1]) > 0.3);
    if (apart && space.isClear(place, place)) places.push(place);
  }
  return places;
}

/** The planner's arguments, with the stdlib's defaults. */
export function searchWith(changes: Record<string, number | string> = {}, work = 50e6): Search {
  const given: Arguments = {};
  const values = { paths: 4, penalty: 1, traversal: "astar", ...changes };
  for (const [name, value] of Object.entries(values)) {
    given[name] = {
      value:
        typeof value === "string"
          ? { type: "choice", value }
          : { type: "quantity", value, unit: "" },
    };
  }
  return { arguments: given, random: seededRandom(1), budget: new Budget(work) };
}
