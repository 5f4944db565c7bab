import { distance, lengthOf, mix, type Position } from "../../geometry/vector.ts";
import type { Route } from "../planner.ts";

/** The cross-section of what lies near a route. */
export interface Tube {
  width: number;
  height: number;
}

const MOST_SAMPLES = 400;

/** Whether a route leaves the tube of another anywhere. */
export function strays(route: Route, from: Route, tube: Tube): boolean {
  return samplesOf(route, tube).some((point) => tubesFrom(from, point, tube) >= 1);
}

/** Points along a route, every corner among them. */
export function samplesOf(route: Route, { width, height }: Tube): Position[] {
  return cutRoute(route, Math.max(Math.min(width, height) / 2, lengthOf(route) / MOST_SAMPLES));
}

/** A route's points, with more between them so that none is over `step` from the next. */
export function cutRoute(route: Route, step: number): Position[] {
  const points = [route[0]];
  for (let at = 1; at < route.length; at++) {
    const parts = Math.ceil(distance(route[at - 1], route[at]) / step);
    for (let part = 1; part < parts; part++) {
      points.push(mix(route[at - 1], route[at], part / parts));
    }
    if (parts > 0) points.push(route[at]);
  }
  return points;
}

/** How far a point is from a route, where 1 is the wall of its tube. */
export function tubesFrom(route: Route, point: Position, { width, height }: Tube): number {
  let least = Infinity;
  for (let at = 1; at < route.length; at++) {
    const start = route[at - 1];
    const end = route[at];
    least = Math.min(
      least,
      closestSquared(
        (start[0] - point[0]) / width,
        (start[1] - point[1]) / width,
        (start[2] - point[2]) / height,
        (end[0] - start[0]) / width,
        (end[1] - start[1]) / width,
        (end[2] - start[2]) / height,
      ),
    );
  }
  return Math.sqrt(least);
}

/** The least squared length of an offset (x, y, z) while it changes steadily by (dx, dy, dz). */
export function closestSquared(
  x: number,
  y: number,
  z: number,
  dx: number,
  dy: number,
  dz: number,
): number {
  const closing = -(x * dx + y * dy + z * dz);
  const share = closing > 0 ? Math.min(1, closing / (dx * dx + dy * dy + dz * dz)) : 0;
  return (x + share * dx) ** 2 + (y + share * dy) ** 2 + (z + share * dz) ** 2;
}
