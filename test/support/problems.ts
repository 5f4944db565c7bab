// Spaces for the path planners' tests and benchmarks.
import type { Shape, Vector2, Vector3 } from "../../compiler/ir/world.ts";
import { FreeSpace, type Parked } from "../../runtime/geometry/free-space.ts";
import { Solids } from "../../runtime/geometry/solids.ts";
import { Budget } from "../../runtime/planners/budget.ts";
import type { PathProblem, Search } from "../../runtime/planners/planner.ts";
import { seededRandom } from "../../runtime/planners/random.ts";

/** A Crazyflie's radius and tracking error. */
export const CLEARANCE = 0.095;

const span = { file: "test", line: 1, column: 1, endLine: 1, endColumn: 1 };

export function spaceOf(
  shapes: Shape[],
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
export function room(shapes: Shape[], planar: boolean) {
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

/** A problem of the benchmark file, whose robot must lie wholly inside the bounds. */
export function benchmarkProblem(listed: BenchmarkProblem): PathProblem {
  const { bounds, robotRadius, boxes, cylinders } = listed;
  const place = ([x, y, z]: number[], inset = 0): Vector3 => [
    x + inset,
    y + inset,
    z === undefined ? 0 : z + inset,
  ];
  const shapes = [
    ...boxes.map(({ min, max }) => box(min, max)),
    ...cylinders.map(({ center, radius }): Shape => ({ kind: "cylinder", centre: center, radius })),
  ];
  const space = spaceOf(
    shapes,
    place(bounds.min, robotRadius),
    place(bounds.max, -robotRadius),
    robotRadius,
  );
  return { space, from: place(listed.start), to: place(listed.goal) };
}

export interface BenchmarkProblem {
  name: string;
  bounds: { min: number[]; max: number[] };
  robotRadius: number;
  start: number[];
  goal: number[];
  boxes: { min: Vector2; max: Vector2 }[];
  cylinders: { center: Vector2; radius: number }[];
  optimalLength: number;
}

/** A planner's search, with its numeric arguments by name. */
export function searchOf(given: Record<string, number> = {}, seed = 1, work = 2_000_000): Search {
  const quantities = Object.entries(given).map(([name, value]) => [
    name,
    { value: { type: "quantity", value, unit: "" } },
  ]);
  return {
    arguments: Object.fromEntries(quantities),
    random: seededRandom(seed),
    budget: new Budget(work),
  };
}

/** The arguments that the stdlib fills in. */
export const DEFAULTS = {
  shortest: {},
  astar: { paths: 1, penalty: 1 },
  rrt: { iterations: 20_000, goal_bias: 0.1 },
  rrt_star: { iterations: 4000, goal_bias: 0.05 },
};
