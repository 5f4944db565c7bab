// Spaces for the path planners' tests and benchmarks.
import type { Shape, Vector2, Vector3 } from "../../compiler/ir/world.ts";
import { FreeSpace, type Parked } from "../../runtime/geometry/free-space.ts";
import { Solids } from "../../runtime/geometry/solids.ts";
import type { PathProblem } from "../../runtime/planners/planner.ts";

/** A Crazyflie's radius and tracking error. */
export const CLEARANCE = 0.095;

const span = { file: "test", line: 1, column: 1, endLine: 1, endColumn: 1 };

export function spaceOf(
  shapes,
  min: Vector3,
  max: Vector3,
  clearance = CLEARANCE,
  parked: Parked[] = [],
) {
  const solids = new Solids(shapes.map((shape) => ({ shape, span })));
  return new FreeSpace({ region: { min, max }, solids, clearance, parked });
}

export function box(min: Vector2, max: Vector2, heights?: Vector2): Shape {
  return { kind: "box", min, max, heights };
}

/** A 5 m room: the plane 1 m up, or all of its height. */
export function room(shapes, planar: boolean) {
  return spaceOf(shapes, [0, 0, planar ? 1 : 0.1], [5, 5, planar ? 1 : 2.5]);
}

/** A wall half a metre thick, with one gap that lies off the straight line. */
export function passage(gap = 0.3, planar = true): PathProblem {
  const walls = [box([2.25, -1], [2.75, 3.6]), box([2.25, 3.6 + gap], [2.75, 6])];
  return { space: room(walls, planar), from: [0.5, 1, 1], to: [4.5, 1.5, 1] };
}

/** The start is in a pen whose only way out is a neck that points inwards, away from the goal. */
export function bugTrap(planar = true): PathProblem {
  const walls = [
    box([1, 1], [3.5, 1.1]),
    box([1, 3.9], [3.5, 4]),
    box([3.4, 1], [3.5, 4]),
    box([1, 1], [1.1, 2.35]),
    box([1, 2.65], [1.1, 4]),
    box([1, 2.25], [2.2, 2.35]),
    box([1, 2.65], [2.2, 2.75]),
  ];
  return { space: room(walls, planar), from: [1.6, 1.6, 1], to: [4.5, 2.5, 1] };
}

/** A wall with one square window, above and beside the straight line. */
export function window(side = 0.4): PathProblem {
  const walls = [
    box([2.4, -1], [2.6, 3.3]),
    box([2.4, 3.3 + side], [2.6, 6]),
    box([2.4, 3.3], [2.6, 3.3 + side], [0, 1.7]),
    box([2.4, 3.3], [2.6, 3.3 + side], [1.7 + side, 3]),
  ];
  return { space: room(walls, false), from: [0.5, 1, 0.5], to: [4.5, 1.5, 0.8] };
}
