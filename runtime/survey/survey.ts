import type { Shape, Vector2 } from "../../compiler/ir/world.ts";
import type { FreeSpace } from "../geometry/free-space.ts";
import type { Position } from "../geometry/vector.ts";
import type { Route } from "../planners/planner.ts";

export interface Surveyor {
  /** A plane, at the robot's height. */
  space: FreeSpace;
  from: Position;
  speed: number;
  acceleration: number;
}

export interface Survey {
  /** A box, cylinder or prism, whose footprint is to be covered. */
  area: Shape;
  swath: number;
  surveyors: readonly Surveyor[];
  findRoute: (space: FreeSpace, from: Position, to: Position) => Route | undefined;
  /** How far each robot's start and end should be from the others' routes. */
  keepOut?: number;
}

export interface SurveyRoute {
  /** From the robot's start. With nothing to do, that is its only point. */
  route: Route;
  /** The indices of the points that cannot be rounded without leaving something uncovered. */
  waypoints: Set<number>;
}

export interface Coverage {
  /** One for each surveyor, in their order. */
  routes: SurveyRoute[];
  /** The share of the reachable area that is within half a swath of a route: 1 if there is none. */
  covered: number;
  /** The share of the area that is outside obstacles and that a robot can get half a swath from. */
  reachable: number;
}

/** The swath is too narrow for so large or so broken an area. */
export interface CoverageRefusal {
  refused: true;
  /** About the narrowest that would be planned. */
  leastSwath: number;
}

/** A lane or an extra pass, which may be flown either way. Its points are in the lanes' frame. */
export interface Stroke {
  points: Vector2[];
  kind: "lane" | "pass";
  /** The number of the lane that it is on, or beside. */
  band: number;
  /** The surveyors that can fly it. */
  robots: ReadonlySet<number>;
}

export function gap(a: Vector2, b: Vector2): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
}

export function strokeLength({ points }: Pick<Stroke, "points">): number {
  return points.reduce((sum, point, at) => sum + (at > 0 ? gap(points[at - 1], point) : 0), 0);
}

export function gapToLine(
  [x, y]: Vector2 | Position,
  from: Vector2 | Position,
  to: Vector2 | Position,
): number {
  const [dx, dy, px, py] = [to[0] - from[0], to[1] - from[1], x - from[0], y - from[1]];
  const share = Math.min(1, Math.max(0, (px * dx + py * dy) / (dx * dx + dy * dy || 1)));
  return Math.sqrt((px - share * dx) ** 2 + (py - share * dy) ** 2);
}
