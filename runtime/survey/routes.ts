import type { FreeSpace } from "../geometry/free-space.ts";
import { advance, distance, type Position } from "../geometry/vector.ts";
import type { Route } from "../planners/planner.ts";
import { rounded } from "../smoothing/rounded.ts";
import { durationOf } from "../trajectory/pieces.ts";
import type { Frame } from "./frame.ts";
import type { Router } from "./router.ts";
import { gapToLine, type Stroke, type Surveyor, type SurveyRoute } from "./survey.ts";

/** In swaths: how far corners are rounded. */
const LEEWAY = 0.1;
/**
 * In swaths. A curve swings wide to pass through a waypoint, which would pull a longer line askew.
 */
const SPUR = 1.5;
/**
 * In swaths. A point to be visited that is this near the way to the next stroke is not flown to.
 */
const IN_PASSING = 0.03;
/** Metres within which two points are the same. */
const SAME = 1e-9;
const PARKING_DISTANCES = [0.25, 0.5, 0.75, 1.05, 1.5, 2, 3];
const PARKING_BEARINGS = 24;

/** What a tour's strokes are joined in. */
export interface Setting {
  frame: Frame;
  swath: number;
  router: Router;
}

/**
 * The route that flies a tour, less any stroke that no way is found to. The way there keeps to
 * `wary`, a part of the space, if it can.
 */
export function routeOf(
  tour: readonly Stroke[],
  { space, from }: Surveyor,
  wary: FreeSpace,
  { frame, swath, router }: Setting,
): SurveyRoute {
  const route = [from];
  const passEnds: number[] = [];
  tour.forEach((stroke, index) => {
    const points = stroke.points.map((point) => frame.toWorld(point, from[2]));
    if (points.length === 1 && index > 0 && index + 1 < tour.length) {
      const [here, next] = [route.at(-1)!, frame.toWorld(tour[index + 1].points[0], from[2])];
      if (gapToLine(points[0], here, next) < IN_PASSING * swath && space.isClear(here, next))
        return;
    }
    points.forEach((to, at) => {
      const here = route.at(-1)!;
      const way =
        (route.length === 1 && router.find(wary, here, to)) || router.find(space, here, to);
      if (!way) return;
      for (const point of way) if (distance(route.at(-1)!, point) > SAME) route.push(point);
      if (stroke.kind === "pass" && (at === 0 || at === points.length - 1))
        passEnds.push(route.length - 1);
    });
  });
  return { route, waypoints: new Set(passEnds.filter((at) => isSpur(route, at, swath))) };
}

/**
 * Whether a route turns sharply back at a point, between short lines. Rounding would cut it short.
 */
function isSpur(route: Route, at: number, swath: number): boolean {
  if (at === 0 || at === route.length - 1) return false;
  const [before, after] = [distance(route[at - 1], route[at]), distance(route[at], route[at + 1])];
  const across = distance(route[at - 1], route[at + 1]);
  return Math.max(before, after) < SPUR * swath && across ** 2 < before ** 2 + after ** 2;
}

/** How long a route takes with the default smoothing. */
export function timeOf(
  { route, waypoints }: SurveyRoute,
  { space, speed, acceleration }: Surveyor,
  swath: number,
): number {
  if (route.length === 1) return 0;
  const limits = { speed, acceleration, climb: speed, descent: speed, turnRate: Infinity };
  return durationOf(rounded.smooth({ route, waypoints, space, limits, leeway: LEEWAY * swath }));
}

/** Whether a point is within a distance of a route. Routes are level. */
export function isBeside(point: Position, route: Route, reach: number): boolean {
  const level = reach * reach - (point[2] - route[0][2]) ** 2;
  return (
    level > 0 && route.some((to, at) => gapToLine(point, route[at - 1] ?? to, to) ** 2 < level)
  );
}

/**
 * Draws out, in place, each route that ends in another's way, to the nearest spot found that does
 * not.
 */
export function park(routes: SurveyRoute[], surveyors: readonly Surveyor[], keepOut: number): void {
  routes.forEach(({ route, waypoints }, robot) => {
    const end = route.at(-1)!;
    const furthest = (PARKING_DISTANCES.at(-1)! + 1) * keepOut;
    const others = routes.filter(
      (other, at) => at !== robot && isBeside(end, other.route, furthest),
    );
    const isInTheWay = (spot: Position): boolean =>
      others.some((other) => isBeside(spot, other.route, keepOut));
    if (route.length === 1 || !isInTheWay(end)) return;
    const spots = PARKING_DISTANCES.flatMap((share) =>
      Array.from({ length: PARKING_BEARINGS }, (_, step) => {
        const angle = (2 * Math.PI * step) / PARKING_BEARINGS;
        return advance(end, [Math.cos(angle), Math.sin(angle), 0], share * keepOut);
      }),
    );
    const spot = spots.find((to) => surveyors[robot].space.isClear(end, to) && !isInTheWay(to));
    if (spot) routes[robot] = { route: [...route, spot], waypoints };
  });
}
