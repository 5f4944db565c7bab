import type { Piece } from "../../compiler/ir/piece.ts";
import type { Coordination } from "../../compiler/ir/plan.ts";
import type { Arguments } from "../../compiler/ir/value.ts";
import type { KeepOut } from "../../compiler/ir/vehicle.ts";
import type { FreeSpace } from "../geometry/free-space.ts";
import type { Position } from "../geometry/vector.ts";
import type { Rates } from "../proof/rates.ts";
import type { Budget, Stopwatch } from "./budget.ts";
import type { Random } from "./random.ts";

/** Straight lines from each point to the next. */
export type Route = readonly Position[];

/** What every search is handed besides its problem. */
export interface Search {
  /** The planner's own, as the mission gives them, with defaults filled in. */
  arguments: Arguments;
  random: Random;
  /** A unit is about one look at a cell or an edge. A search gives up when it is spent. */
  budget: Budget;
  /** Only for a planner that the mission has given a `budget` of time. */
  clock?: Stopwatch;
  /** The mission was refused with the first results, so a planner that has another way is to take it. */
  isSecond?: boolean;
}

/** One robot's way among things that stand still. Both ends are in the space. */
export interface PathProblem {
  space: FreeSpace;
  from: Position;
  to: Position;
}

/** Routes one robot at a time. For a group, the routes are then coordinated in time. */
export interface PathPlanner {
  kind: "path";
  /** Clear routes from end to end, the best first. None, if it finds no way. */
  findRoutes(problem: PathProblem, search: Search): Route[];
  /** For a planner that times a unicycle's motion itself, so that its routes are not to be smoothed. */
  findMotion?(
    problem: PathProblem & { yaw: number; limits: Rates },
    search: Search,
  ): Driven | undefined;
}

export interface Driven {
  route: Route;
  /** From rest to rest, with their yaw. */
  pieces: Piece[];
  /** What the leg is to say of it. */
  figures: Record<string, number>;
}

/** Robots of one vehicle, each sent to its own goal. Starts, and goals, are a keep-out apart. */
export interface GroupProblem {
  space: FreeSpace;
  keepOut: KeepOut;
  starts: readonly Position[];
  goals: readonly Position[];
}

/**
 * Motion in lockstep: every route has the same number of points, and all robots go from one point
 * to the next together, in straight lines, clear of the obstacles and of each other. A robot waits
 * by repeating a point. Steps of about one length give the fastest flight.
 */
export interface Schedule {
  routes: Route[];
  /** Its `robots` are indices into the problem's starts. */
  coordination?: Coordination;
  /** What the leg is to say of it. */
  figures?: Record<string, number>;
}

/** Searches for all of a group's robots at once. */
export interface GroupPlanner {
  kind: "group";
  findSchedule(problem: GroupProblem, search: Search): Schedule | undefined;
}

export type Planner = PathPlanner | GroupPlanner;
