// A* with a penalty on the routes found before it: Roger (2020), section 3.2.
import type { FreeSpace, Parked } from "../../geometry/free-space.ts";
import {
  advance,
  distance,
  dot,
  lengthOf,
  mix,
  type Position,
  subtract,
} from "../../geometry/vector.ts";
import { Budget } from "../budget.ts";
import type { PathProblem, Route } from "../planner.ts";
import { seededRandom } from "../random.ts";
import { searchCells } from "./cell-search.ts";
import { tighten } from "./shaping.ts";
import { shortest } from "./shortest.ts";
import { samplesOf, strays, type Tube, tubesFrom } from "./tube.ts";

export interface Variety {
  /** The most routes to give. */
  count: number;
  /** What a metre costs near an earlier route, over and above its length, for each such route. */
  penalty: number;
  /** How far to the side of a route counts as near it. By default, a little over two clearances. */
  width?: number;
  /** How far above or below it does. By default, the width. */
  height?: number;
}

const CLEARANCES_WIDE = 2.8;
/** The penalty is whole within the first of these many tubes, and fades out by the second. */
const [WHOLE, FADED] = [1.1, 1.6];
/** An alternative keeps this many tubes away where it can. Between two beads it loses a little. */
const BERTH = 1.05;
/** The beads taken off each end of a string, so that a route leaves and joins another gently. */
const TAPER = 5;
/** To be rid of a corner, an alternative may grow by this share of the width. */
const CORNER_WORTH = 0.15;
/** The places along a straight stretch that are tried for a bay. */
const MOST_BAYS = 64;
/** An alternative may take this much work, or four times what the shortest route took. */
const LEAST_WORK = 100_000;

/**
 * The shortest route, and then others in order of length. Of any two, one strays from the other by
 * the width somewhere, so that robots on them can pass.
 */
export function alternativeRoutes(problem: PathProblem, variety: Variety, budget: Budget): Route[] {
  const { space, from, to } = problem;
  const before = budget.left;
  const routes = shortest.findRoutes(problem, { arguments: {}, random: seededRandom(0), budget });
  if (routes.length === 0 || distance(from, to) === 0) return routes;

  const { count, penalty, width = CLEARANCES_WIDE * space.clearance, height = width } = variety;
  const tube = { width, height };
  const work = Math.max(LEAST_WORK, 4 * (before - budget.left));
  const isNew = (route: Route): boolean => routes.every((other) => strays(route, other, tube));
  while (routes.length < count && !budget.spent) {
    const allowed = Math.min(work, budget.left);
    const share = new Budget(allowed);
    const route = avoiding(problem, routes, penalty, tube, share);
    budget.spend(allowed - share.left);
    if (!route || !isNew(route)) break;
    routes.push(route);
  }
  // As Roger notes, no penalty pays for a short step aside, yet that may be the only way to pass.
  for (const route of sidesteps(routes[0], space, tube)) {
    if (routes.length >= count) break;
    if (isNew(route)) routes.push(route);
  }
  return routes.sort((a, b) => lengthOf(a) - lengthOf(b));
}

function avoiding(
  { space, from, to }: PathProblem,
  earlier: Route[],
  penalty: number,
  tube: Tube,
  budget: Budget,
): Route | undefined {
  const penaltyAt = (point: Position): number => {
    let uses = 0;
    for (const route of earlier) {
      const fade = (FADED - tubesFrom(route, point, tube)) / (FADED - WHOLE);
      uses += Math.min(1, Math.max(0, fade));
    }
    return penalty * uses;
  };
  const style = { anyAngle: false, penalty: penaltyAt };
  const found = searchCells(around(space, earlier[0], tube), from, to, style, budget);
  if (!found) return undefined;
  const beads = earlier.flatMap((route) => beadsOn(route, found, tube));
  const taut = tighten(found, space.with({ parked: [...space.parked, ...beads] }));
  return mergeCorners(taut, space, CORNER_WORTH * tube.width);
}

/** Makes one corner of two, where the lines on either side meet, if that adds less than `worth`. */
export function mergeCorners(route: Route, space: FreeSpace, worth: number): Route {
  const points = [...route];
  for (let at = 1; at + 2 < points.length; at++) {
    const [before, first, second, after] = points.slice(at - 1, at + 3);
    const [into, gap] = [subtract(first, before), subtract(second, first)];
    const out = subtract(after, second);
    const across = advance(into, out, -dot(into, out) / dot(out, out));
    const apex = advance(first, into, dot(gap, across) / dot(into, across));
    const added = lengthOf([before, apex, after]) - lengthOf([before, first, second, after]);
    // A merge that shortens the route would cut out a step aside.
    if (added >= 0 && added < worth && space.isClear(before, apex) && space.isClear(apex, after)) {
      points.splice(at--, 2, apex);
    }
  }
  return points;
}

/** The part of a space within reach of a detour. On a large map, that makes for finer cells. */
function around(space: FreeSpace, route: Route, { width, height }: Tube): FreeSpace {
  const reach = lengthOf(route) + 2 * Math.max(width, height);
  const [from, to] = [route[0], route[route.length - 1]];
  const { min, max } = structuredClone(space.region);
  for (let axis = 0; axis < 3; axis++) {
    const middle = (from[axis] + to[axis]) / 2;
    min[axis] = Math.max(min[axis], middle - reach);
    max[axis] = Math.min(max[axis], middle + reach);
  }
  return space.with({ region: { min, max } });
}

/** Barriers along the stretches of a route that another avoids, for it to be pulled taut against. */
function beadsOn(route: Route, avoider: Route, tube: Tube): Parked[] {
  const [width, height] = [BERTH * tube.width, BERTH * tube.height];
  const keepOut: Parked["keepOut"] = { distance: Math.min(width, height) };
  if (width !== height) keepOut.downwash = [width, width, height];
  const strings: Position[][] = [[]];
  for (const point of samplesOf(route, tube)) {
    if (tubesFrom(avoider, point, tube) >= BERTH) strings[strings.length - 1].push(point);
    else strings.push([]);
  }
  return strings.flatMap((string) => {
    const taper = Math.min(TAPER, Math.floor((string.length - 1) / 2));
    return string.slice(taper, string.length - taper).map((position) => ({ position, keepOut }));
  });
}

/** The route with a straight stretch shifted aside, or else with a trip into a bay and back. */
function* sidesteps(route: Route, space: FreeSpace, tube: Tube): Generator<Route> {
  const stretches = route.slice(1).map((end, at) => ({ at, start: route[at], end }));
  stretches.sort((a, b) => distance(b.start, b.end) - distance(a.start, a.end));
  for (const intoBay of [false, true]) {
    for (const { at, start, end } of stretches) {
      const places = Math.min(MOST_BAYS, Math.ceil((4 * distance(start, end)) / tube.width));
      for (const offset of offsetsFrom(subtract(end, start), space.planar, tube)) {
        const aside = (point: Position): Position => advance(point, offset, BERTH);
        const bays = Array.from({ length: places }, (_, place) => {
          const mouth = mix(start, end, (place + 0.5) / places);
          return [mouth, aside(mouth), mouth];
        });
        const detours = intoBay ? bays : [[aside(start), aside(end)]];
        const clear = detours.filter((detour) =>
          [start, ...detour].every((point, next) => space.isClear(point, detour[next] ?? end)),
        );
        if (clear.length === 0) continue;
        yield [...route.slice(0, at + 1), ...clear[clear.length >> 1], ...route.slice(at + 1)];
      }
    }
  }
}

/** The ways from a line to the wall of its tube: right and left, and over and under. */
function offsetsFrom([x, y, z]: Position, planar: boolean, { width, height }: Tube): Position[] {
  const level = Math.hypot(x, y);
  const [east, north] = level > 0 ? [x / level, y / level] : [1, 0];
  const slope = Math.atan2(z / height, level / width);
  const back = -Math.sin(slope) * width;
  const right: Position = [north * width, -east * width, 0];
  const over: Position = [east * back, north * back, Math.cos(slope) * height];
  return (planar ? [right] : [right, over]).flatMap((way) => [way, subtract([0, 0, 0], way)]);
}
