import type { KeepOut } from "../../../../compiler/ir/vehicle.ts";
import type { Shape, Vector3 } from "../../../../compiler/ir/world.ts";
import { FreeSpace } from "../../../../runtime/geometry/free-space.ts";
import { Solids } from "../../../../runtime/geometry/solids.ts";
import type { GroupProblem } from "../../../../runtime/planners/planner.ts";
import type { Random } from "../../../../runtime/planners/random.ts";

/** Those of a Crazyflie. */
export const CLEARANCE = 0.095;
export const KEEP_OUT: KeepOut = { distance: 0.19, downwash: [0.24, 0.24, 0.6] };

export function box(x0: number, y0: number, x1: number, y1: number, ...heights: number[]): Shape {
  const shape: Shape = { kind: "box", min: [x0, y0], max: [x1, y1] };
  return heights.length > 0 ? { ...shape, heights: [heights[0], heights[1]] } : shape;
}

/** A room with one corner at the origin. */
export function room(size: Vector3, shapes: Shape[] = []): FreeSpace {
  const span = { file: "", line: 1, column: 1, endLine: 1, endColumn: 1 };
  return new FreeSpace({
    region: {
      min: [CLEARANCE, CLEARANCE, CLEARANCE],
      max: size.map((side) => side - CLEARANCE) as Vector3,
    },
    solids: new Solids(shapes.map((shape) => ({ shape, span }))),
    clearance: CLEARANCE,
    parked: [],
  });
}

const SIZE: Vector3 = [6, 4, 2];
export const OPEN = room(SIZE);
export const PASSAGE = room(SIZE, [box(2.8, 0, 3.2, 1.85), box(2.8, 2.15, 3.2, 4)]);
export const BUG_TRAP = room(SIZE, [
  box(2.4, 0.8, 2.5, 3.2),
  box(0.5, 0.8, 2.5, 0.9),
  box(0.5, 3.1, 2.5, 3.2),
  box(0.5, 0.8, 0.6, 1.8),
  box(0.5, 2.2, 0.6, 3.2),
]);
export const WINDOW = room(SIZE, [
  box(2.9, 0, 3.1, 2.6),
  box(2.9, 3, 3.1, 4),
  box(2.9, 2.6, 3.1, 3, 0, 1.3),
  box(2.9, 2.6, 3.1, 3, 1.7, 2),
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
