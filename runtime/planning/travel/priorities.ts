import Flatbush from "flatbush";
import { type KeepOut, keepOutExtent } from "../../../compiler/ir/vehicle.ts";
import { boxAround, type Position } from "../../geometry/vector.ts";
import type { Route } from "../../planners/planner.ts";

/**
 * For each route, those that had better go after it: one that starts on another's way should leave
 * first, and one that ends on another's way should arrive last.
 */
export function findPrecedences(routes: readonly Route[], keepOut: KeepOut): number[][] {
  const extent = keepOutExtent(keepOut);
  const later = routes.map(() => new Set<number>());
  // Each robot's start, and then its goal.
  const ends = routes.flatMap((route) => [route[0], route[route.length - 1]]);
  const index = new Flatbush(ends.length);
  for (const [x, y] of ends) index.add(x, y);
  index.finish();
  routes.forEach((route, own) => {
    const { min, max } = boxAround(route);
    const [x, y] = extent;
    for (const end of index.search(min[0] - x, min[1] - y, max[0] + x, max[1] + y)) {
      const other = end >> 1;
      if (other === own || !passesNear(route, ends[end], extent)) continue;
      if (end % 2 === 0) later[other].add(own);
      else later[own].add(other);
    }
  });
  return later.map((places) => [...places]);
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
