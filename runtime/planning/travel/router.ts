import { type FreeSpace, ROUNDING } from "../../geometry/free-space.ts";
import { distance, lengthOf, type Position } from "../../geometry/vector.ts";
import { Budget } from "../../planners/budget.ts";
import type { Driven, PathPlanner, Route } from "../../planners/planner.ts";
import { widen } from "../../planners/route/shaping.ts";
import { shortest } from "../../planners/route/shortest.ts";
import { turnOnArrival } from "../heading.ts";
import type { Manoeuvre } from "../manoeuvre.ts";
import type { Chosen } from "./team.ts";

export const DEFAULT_PLANNER: Chosen<PathPlanner> = {
  name: "shortest",
  implementation: shortest,
  arguments: {},
};

const ROUTE_WORK = 2_000_000;
/** A level route may be this many times the straight line before going over or under is tried. */
const LEVEL_ENOUGH = 1.2;
/** Leaving the level must bring the length down to this share. */
const WORTH_CLIMBING = 0.9;
/** The share of its clearance that a route keeps besides, where there is room. */
const SPARE = 0.25;

const levels = new WeakMap<FreeSpace, Map<number, FreeSpace>>();

/** The plane of a space at one height: the same object each time, which planners' caches rely on. */
export function levelOf(space: FreeSpace, z: number): FreeSpace {
  if (space.planar) return space;
  const known = levels.get(space) ?? new Map<number, FreeSpace>();
  levels.set(space, known);
  if (!known.has(z)) known.set(z, space.level(z));
  return known.get(z)!;
}

/** Whether a space's solids are the same at every height, so that there is no going over them. */
function isUpright({ solids, region }: FreeSpace): boolean {
  const { extents, obstacles } = solids;
  if (obstacles.some(({ shape }) => shape.kind === "sphere")) return false;
  for (let at = 0; at < extents.length; at += 6) {
    if (extents[at + 2] > region.min[2] || extents[at + 5] < region.max[2]) return false;
  }
  return true;
}

/** Asks a path planner for routes: on the level where that serves, else through the whole space. */
export class Router {
  readonly planner: Chosen<PathPlanner>;
  private readonly manoeuvre: Manoeuvre;
  private readonly budget: Budget | undefined;

  /** Its searches share the `budget`. With none, each has an ample one of its own. */
  constructor(manoeuvre: Manoeuvre, planner = DEFAULT_PLANNER, budget?: Budget) {
    this.budget = budget;
    this.manoeuvre = manoeuvre;
    this.planner = planner;
  }

  /** The best first, eased away from what they graze. */
  findRoutes(space: FreeSpace, from: Position, to: Position): Route[] {
    if (distance(from, to) <= ROUNDING) return [[from, to]];
    if (Math.abs(to[2] - from[2]) > ROUNDING) return this.search(space, from, to);
    const level = this.findLevel(space, from, to);
    const definite = (level.length > 0 || space.parked.length === 0) && isUpright(space);
    const length = level[0] ? lengthOf(level[0]) : Infinity;
    if (space.planar || definite || length <= LEVEL_ENOUGH * distance(from, to)) return level;
    const spatial = this.search(space, from, to);
    return spatial[0] && lengthOf(spatial[0]) < WORTH_CLIMBING * length ? spatial : level;
  }

  /** A robot's whole motion from where it is, by a planner that has `findMotion`. */
  findMotion(space: FreeSpace, robot: number, to: Position): Driven | undefined {
    const { manoeuvre, planner, budget = new Budget(ROUTE_WORK) } = this;
    const { position: from, yaw } = manoeuvre.timeline.poseOf(robot);
    const problem = { space, from, to, yaw, limits: manoeuvre.limitsOf(robot) };
    const search = { arguments: planner.arguments, random: manoeuvre.random, budget };
    const driven = planner.implementation.findMotion!(problem, search);
    return (
      driven && {
        ...driven,
        pieces: [...driven.pieces, ...turnOnArrival(manoeuvre, robot, driven.pieces)],
      }
    );
  }

  private findLevel(space: FreeSpace, from: Position, [x, y]: Position): Route[] {
    const plane = levelOf(space, from[2]);
    const to: Position = [x, y, from[2]];
    // A planner that samples takes long to give up on a plane that has no way.
    const doubtful = !space.planar && this.planner.implementation !== shortest;
    if (doubtful && this.search(plane, from, to, DEFAULT_PLANNER).length === 0) return [];
    return this.search(plane, from, to);
  }

  private search(space: FreeSpace, from: Position, to: Position, planner = this.planner): Route[] {
    const { implementation, arguments: given } = planner;
    const { manoeuvre, budget = new Budget(ROUTE_WORK) } = this;
    if (budget.spent) return [];
    const search = { arguments: given, random: manoeuvre.random, budget };
    const routes = implementation.findRoutes({ space, from, to }, search);
    return routes.map((route) => widen(route, space, SPARE * space.clearance));
  }
}
