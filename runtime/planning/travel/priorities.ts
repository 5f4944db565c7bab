import { type KeepOut, keepOutExtent } from "../../../compiler/ir/vehicle.ts";
import type { Position } from "../../geometry/vector.ts";
import type { Route } from "../../planners/planner.ts";

/**
 * For each route, those that had better go after it: one that starts on another's way should leave
 * first, and one that ends on another's way should arrive last.
 */
export function findPrecedences(routes: readonly Route[], keepOut: KeepOut): number[][] {
  const extent = keepOutExtent(keepOut);
  return routes.map((route, first) =>
    [...routes.keys()].filter(
      (second) =>
        second !== first &&
        (passesNear(routes[second], route[0], extent) ||
          passesNear(route, routes[second].at(-1)!, extent)),
    ),
  );
}

/** An order that keeps as many precedences as it easily can, and otherwise keeps to `preferred`. */
export function orderBy(precedences: readonly number[][], preferred: readonly number[]): number[] {
  const waiting = new Float64Array(preferred.length);
  for (const later of precedences) for (const place of later) waiting[place]++;
  return preferred.map(() => {
    const next = preferred.reduce((best, place) => (waiting[place] < waiting[best] ? place : best));
    waiting[next] = Infinity;
    for (const place of precedences[next]) waiting[place]--;
    return next;
  });
}

function passesNear(route: Route, point: Position, extent: Position): boolean {
  for (let at = 1; at < route.length; at++) {
    let [squared, product, length] = [0, 0, 0];
    for (let axis = 0; axis < 3; axis++) {
      const offset = (point[axis] - route[at - 1][axis]) / extent[axis];
      const along = (route[at][axis] - route[at - 1][axis]) / extent[axis];
      squared += offset * offset;
      product += offset * along;
      length += along * along;
    }
    const share = product > 0 ? Math.min(1, product / length) : 0;
    if (squared - share * (2 * product - share * length) < 1) return true;
  }
  return false;
}
