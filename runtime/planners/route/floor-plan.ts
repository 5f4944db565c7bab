import type { Obstacle } from "../../../compiler/ir/world.ts";
import type { FreeSpace } from "../../geometry/free-space.ts";
import { Solids } from "../../geometry/solids.ts";
import type { Position } from "../../geometry/vector.ts";
import type { PathProblem, Route } from "../planner.ts";
import { evenAlong } from "./shaping.ts";

const wallSets = new WeakMap<Solids, Map<string, Solids>>();

/**
 * Finds a route with a search that is quicker in a plane. In space, it first goes round only the
 * obstacles that are the same at every height. That asks less: if it finds no way there is none, and
 * if its route is clear when it climbs evenly, then height has nothing more to offer.
 */
export function tryFloorPlanFirst(
  problem: PathProblem,
  search: (problem: PathProblem) => Route | undefined,
): Route | undefined {
  const { space, from, to } = problem;
  if (space.isClear(from, to)) return [from, to];
  if (space.planar) return search(problem);
  const z = space.region.min[2];
  const floor = space.level(z).with({ solids: wallsOf(space), parked: [] });
  const [start, end] = [from, to].map(([x, y]): Position => [x, y, z]);
  if (floor.isClear(start, end)) return search(problem);
  const level = search({ space: floor, from: start, to: end });
  if (!level) return undefined;
  const route = evenAlong([from, ...level.slice(1, -1), to], 2);
  return space.isRouteClear(route) ? route : search(problem);
}

/** The obstacles that reach through the whole height of a space. */
function wallsOf({ solids, region }: FreeSpace): Solids {
  const [low, high] = [region.min[2], region.max[2]];
  const isWall = (obstacle: Obstacle): boolean => spans(obstacle, low, high);
  if (solids.obstacles.every(isWall)) return solids;
  const known = wallSets.get(solids) ?? new Map<string, Solids>();
  const key = solids.obstacles.map((obstacle) => Number(isWall(obstacle))).join("");
  const walls = known.get(key) ?? new Solids(solids.obstacles.filter(isWall));
  wallSets.set(solids, known.set(key, walls));
  return walls;
}

/** Whether an obstacle is the same at every height between two. */
export function spans({ shape }: Obstacle, low: number, high: number): boolean {
  if (shape.kind === "sphere") return false;
  if (shape.kind === "grid") return shape.size.length === 2;
  return !shape.heights || (shape.heights[0] <= low && shape.heights[1] >= high);
}
