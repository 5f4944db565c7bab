// The coordination space of two robots with real size: Roger (2020), sections 3.3 and 3.4.
import { type KeepOut, keepOutExtent } from "../../../compiler/ir/vehicle.ts";
import type { Bounds } from "../../../compiler/ir/world.ts";
import { boxAround, type Position } from "../../geometry/vector.ts";
import type { Budget } from "../budget.ts";
import type { Route } from "../planner.ts";
import { closestSquared, cutRoute } from "../route/tube.ts";

/** A robot's route, cut into the steps that it takes. */
export interface Course {
  robot: number;
  /** One more than there are steps. */
  points: readonly Position[];
  steps: number;
  box: Bounds;
}

export function courseOf(robot: number, route: Route, step: number): Course {
  const points = cutRoute(route, step);
  return { robot, points, steps: points.length - 1, box: boxAround(route) };
}

/** The moves from a cell, as bits: the first robot takes a step, the second does, or both do. */
export const [ACROSS, UP, BOTH] = [1, 2, 4];
const EVERY = ACROSS | UP | BOTH;
/** Robots that start exactly a keep-out apart are not in conflict through rounding. */
const TOUCHING = 1 - 1e-9;

/**
 * A cell is a point on each of two courses. Only the window that holds every conflict is stored,
 * with a free border where the courses go on beyond it.
 */
export interface Projection {
  left: number;
  bottom: number;
  columns: number;
  rows: number;
  /** The moves that are clear, and lie on some way from the first cell to the last. */
  moves: Uint8Array;
}

/** Undefined where the two never come within the keep-out, whatever their timing. */
export function project(
  first: Course,
  second: Course,
  keepOut: KeepOut,
  budget: Budget,
): Projection | undefined {
  const blocked = blockedMoves(first, second, keepOut, budget);
  if (blocked.length === 0) return undefined;
  let [left, bottom, right, top] = [Infinity, Infinity, 0, 0];
  for (let at = 0; at < blocked.length; at += 3) {
    left = Math.min(left, Math.max(0, blocked[at] - 1));
    right = Math.max(right, Math.min(first.steps, blocked[at] + 1));
    bottom = Math.min(bottom, Math.max(0, blocked[at + 1] - 1));
    top = Math.max(top, Math.min(second.steps, blocked[at + 1] + 1));
  }
  const [columns, rows] = [right - left + 1, top - bottom + 1];
  const moves = new Uint8Array(columns * rows).fill(EVERY);
  for (let at = 0; at < blocked.length; at += 3) {
    moves[(blocked[at + 1] - bottom) * columns + blocked[at] - left] &= ~blocked[at + 2];
  }
  budget.spend(2 * moves.length);
  convexify(moves, columns, rows);
  return { left, bottom, columns, rows, moves };
}

export function isPassable({ moves }: Projection): boolean {
  return moves[0] !== 0;
}

/** Whether the two may go from a cell by so many steps, 0 or 1, each. */
export function allows(
  { left, bottom, columns, rows, moves }: Projection,
  across: number,
  up: number,
  stepAcross: number,
  stepUp: number,
): boolean {
  const column = Math.max(0, Math.min(columns - 1, across - left));
  const row = Math.max(0, Math.min(rows - 1, up - bottom));
  const goesAcross = stepAcross > 0 && across >= left && column < columns - 1;
  const goesUp = stepUp > 0 && up >= bottom && row < rows - 1;
  if (!goesAcross && !goesUp) return true;
  return (moves[row * columns + column] & (goesUp ? (goesAcross ? BOTH : UP) : ACROSS)) !== 0;
}

/** Three numbers for each cell with moves that enter the keep-out: its column, row and those moves. */
function blockedMoves(first: Course, second: Course, keepOut: KeepOut, budget: Budget): number[] {
  const blocked: number[] = [];
  const reach = keepOutExtent(keepOut);
  const isApart = (axis: number): boolean =>
    first.box.min[axis] - second.box.max[axis] >= reach[axis] ||
    second.box.min[axis] - first.box.max[axis] >= reach[axis];
  budget.spend(4);
  if ([0, 1, 2].some(isApart)) return blocked;

  // Measured in reaches, the keep-out lies within 1, and far cells can be passed over in strides.
  const [strideAcross, strideUp] = [first, second].map((course) => longestStep(course, reach));
  let looks = first.steps + second.steps;
  for (let across = 0; across <= first.steps; across++) {
    const here = first.points[across];
    const next = first.points[across + 1];
    for (let up = 0; up <= second.steps; up++) {
      const there = second.points[up];
      const spare = reachesBetween(here, there, reach) - 1 - strideAcross - strideUp;
      looks++;
      if (spare > 0) {
        up += Math.floor(Math.min(second.steps, spare / strideUp));
        continue;
      }
      const beyond = second.points[up + 1];
      let moves = 0;
      if (next && meet(here, next, there, there, keepOut)) moves |= ACROSS;
      if (beyond && meet(here, here, there, beyond, keepOut)) moves |= UP;
      if (next && beyond && meet(here, next, there, beyond, keepOut)) moves |= BOTH;
      if (moves !== 0) blocked.push(across, up, moves);
      looks += 2;
    }
  }
  budget.spend(looks);
  return blocked;
}

function longestStep({ points, steps }: Course, reach: Position): number {
  let longest = 0;
  for (let at = 0; at < steps; at++) {
    longest = Math.max(longest, reachesBetween(points[at], points[at + 1], reach));
  }
  return longest;
}

function reachesBetween(a: Position, b: Position, reach: Position): number {
  const x = (a[0] - b[0]) / reach[0];
  const y = (a[1] - b[1]) / reach[1];
  const z = (a[2] - b[2]) / reach[2];
  return Math.sqrt(x * x + y * y + z * z);
}

/** Whether two robots, each going steadily from one point to another, come within the keep-out. */
function meet(
  from: Position,
  to: Position,
  otherFrom: Position,
  otherTo: Position,
  { distance, downwash }: KeepOut,
): boolean {
  const x = from[0] - otherFrom[0];
  const y = from[1] - otherFrom[1];
  const z = from[2] - otherFrom[2];
  const dx = to[0] - otherTo[0] - x;
  const dy = to[1] - otherTo[1] - y;
  const dz = to[2] - otherTo[2] - z;
  if (closestSquared(x, y, z, dx, dy, dz) < TOUCHING * distance * distance) return true;
  if (!downwash) return false;
  const a = downwash[0];
  const b = downwash[1];
  const c = downwash[2];
  return closestSquared(x / a, y / b, z / c, dx / a, dy / b, dz / c) < TOUCHING;
}

/** Shuts every move that leads only to a dead end, and every one that cannot be come to. */
function convexify(moves: Uint8Array, columns: number, rows: number): void {
  const last = moves.length - 1;
  const leadsOn = (cell: number): boolean => cell === last || moves[cell] !== 0;
  for (let row = rows - 1, cell = last; row >= 0; row--) {
    for (let column = columns - 1; column >= 0; column--, cell--) {
      let open = 0;
      if (column < columns - 1 && leadsOn(cell + 1)) open |= ACROSS;
      if (row < rows - 1 && leadsOn(cell + columns)) open |= UP;
      if (column < columns - 1 && row < rows - 1 && leadsOn(cell + columns + 1)) open |= BOTH;
      moves[cell] &= open;
    }
  }
  // No move leaves the last column sideways, so an index that wraps round finds none.
  for (let cell = 1; cell < last; cell++) {
    const reached =
      moves[cell - 1] & ACROSS ||
      (cell >= columns && moves[cell - columns] & UP) ||
      (cell > columns && moves[cell - columns - 1] & BOTH);
    if (!reached) moves[cell] = 0;
  }
}
