// A lattice misses a door that lies between its lines. The route planner does not, so its route is
// laid into the roadmap wherever the roadmap cannot follow it.
import { mix, type Position } from "../../geometry/vector.ts";
import type { GroupProblem, Route, Search } from "../planner.ts";
import { gridOf } from "../route/cell-search.ts";
import { widen } from "../route/shaping.ts";
import { shortest } from "../route/shortest.ts";
import type { Graph } from "./graph.ts";
import { HopTables, UNREACHED } from "./hop-tables.ts";
import { gridUnder } from "./lattice.ts";
import type { Roadmap } from "./roadmap.ts";

/** Nodes this few edges apart are joined well enough. */
const NEARBY = 5;
/** A way with more edges than this many times the pitches in the straight line may be missing a door. */
const ROUNDABOUT = 2;
/** How many such ways may turn out to have no shorter one before the rest are trusted. */
const MOST_FALSE_ALARMS = 4;

/** The middle of the tightest gap on one robot's way, where that is too tight to hit by chance. */
export function findDoor(
  { space, keepOut, starts, goals }: GroupProblem,
  search: Search,
): Position | undefined {
  if ((gridOf(space)?.cell ?? 0) >= keepOut.distance) return undefined;
  const robot = starts.findIndex((start, at) => !space.isClear(start, goals[at]));
  if (robot < 0) return undefined;
  const [route] = shortest.findRoutes({ space, from: starts[robot], to: goals[robot] }, search);
  const points = route ? widen(route, space, keepOut.distance) : [];
  const pinches = points.slice(1).flatMap((to, line) => {
    const pinch = space.pinchOn(points[line], to, keepOut.distance * 0.8);
    return pinch ? [{ ...pinch, point: mix(points[line], to, pinch.share) }] : [];
  });
  return pinches.sort((a, b) => a.slack - b.slack).at(0)?.point;
}

/** Each robot's hops to its goal, or nothing if the route planner finds one no way there. */
export function openDoors(
  roadmap: Roadmap,
  starts: Int32Array,
  goals: Int32Array,
  search: Search,
): HopTables | undefined {
  const { positions, space } = roadmap;
  const tables = new HopTables(roadmap, starts, goals);
  const size = positions.length;
  // A grid map's own cells lead through every door that it has.
  let falseAlarms = gridUnder(roadmap.lattice, space) ? MOST_FALSE_ALARMS : 0;
  for (let robot = 0; robot < starts.length; robot++) {
    const [from, to, before] = [
      positions[starts[robot]],
      positions[goals[robot]],
      positions.length,
    ];
    const hops =
      before === size
        ? tables.from(robot, starts[robot])
        : hopsAlone(roadmap, starts, goals, robot);
    const isSuspect =
      falseAlarms < MOST_FALSE_ALARMS &&
      hops > ROUNDABOUT * roadmap.stepsBetween(from, to) + NEARBY;
    if (hops !== UNREACHED && !isSuspect) continue;

    const [route] = shortest.findRoutes({ space, from, to }, search);
    if (!route && hops === UNREACHED) return undefined;
    const points = route ? subdivide(widen(route, space, space.clearance), roadmap) : [];
    if (route && hops > Math.SQRT2 * points.length + NEARBY) bridge(roadmap, points);
    if (positions.length === before) falseAlarms++;
  }
  return positions.length === size ? tables : new HopTables(roadmap, starts, goals);
}

function hopsAlone(roadmap: Roadmap, starts: Int32Array, goals: Int32Array, robot: number): number {
  const [start, goal] = [starts, goals].map((ends) => ends.subarray(robot, robot + 1));
  return new HopTables(roadmap, start, goal).from(0, start[0]);
}

/** Points along a route, at most one pitch apart, with no more of them than the bends need. */
function subdivide(route: Route, roadmap: Roadmap): Position[] {
  const fine = route.slice(1).flatMap((to, line) => {
    const parts = Math.max(1, Math.ceil(8 * roadmap.stepsBetween(route[line], to)));
    return Array.from({ length: parts }, (_, part) => mix(route[line], to, (part + 1) / parts));
  });
  const points = [route[0]];
  fine.forEach((point, at) => {
    const [last, next] = [points[points.length - 1], fine.at(at + 1)];
    const skips =
      next && roadmap.stepsBetween(last, next) <= 1 && roadmap.space.isClear(last, next);
    if (!skips) points.push(point);
  });
  return points;
}

/** Adds the ends of each step that the roadmap has no way beside. */
function bridge(roadmap: Roadmap, points: readonly Position[]): void {
  const { graph } = roadmap;
  const anchors = points.map((point) => roadmap.visibleFrom(point).at(0));
  for (let at = 1; at < points.length; at++) {
    const [from, to] = [anchors[at - 1], anchors[at]];
    if (from !== undefined && to !== undefined && areNearby(graph, from, to)) continue;
    roadmap.insert(points[at - 1]);
    roadmap.insert(points[at]);
  }
}

function areNearby({ offsets, targets }: Graph, from: number, to: number): boolean {
  const seen = new Set([from]);
  for (let hops = 0, edge = [from]; hops < NEARBY && !seen.has(to); hops++) {
    edge = edge
      .flatMap((node) => [...targets.subarray(offsets[node], offsets[node + 1])])
      .filter((node) => !seen.has(node) && seen.add(node));
  }
  return seen.has(to);
}
