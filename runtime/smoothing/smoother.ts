import type { Piece } from "../../compiler/ir/piece.ts";
import type { FreeSpace } from "../geometry/free-space.ts";
import type { Route } from "../planners/planner.ts";
import type { Rates } from "../proof/rates.ts";

export interface SmoothingProblem {
  /** Clear in the space, with at least two points and none the same as the one before. */
  route: Route;
  space: FreeSpace;
  limits: Rates;
  /** The indices of the route's points that the curve must pass through. It may round the rest. */
  waypoints: ReadonlySet<number>;
  /** How far the curve may stray from the route, in metres. */
  leeway: number;
}

/** Turns straight lines into motion. */
export interface Smoother {
  /** From rest to rest, clear in the space and within the limits. Its yaw is left at zero. */
  smooth(problem: SmoothingProblem): Piece[];
  /** The degree of the spline that rounds a group's schedule. At 1, robots stop at each corner. */
  degree: 1 | 3 | 5 | 7;
}
