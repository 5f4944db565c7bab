import { distance, type Position } from "../../geometry/vector.ts";
import type { SmoothingProblem } from "../smoother.ts";

/** The points of a route that shape a curve. */
export interface Corners {
  points: Position[];
  /** How far the curve may stray from each leg between them. */
  leeways: number[];
  /** How far it may pass from each point: not at all from a waypoint. */
  rooms: number[];
}

/** The share of the leeway, and of the slack, that a leg may use up by passing over points. */
const SHARE = 0.25;
const MOST_SKIPPED = 32;

/**
 * Leaves out points that hardly bend the route. A curve through all of a cluster of short chords
 * would have to take each kink, and could only do so slowly.
 */
export function cornersOf({ route, space, waypoints, leeway }: SmoothingProblem): Corners {
  const rooms = route.map((point, at) =>
    waypoints.has(at) ? 0 : Math.max(0, space.pinchOn(point, point, leeway)?.slack ?? leeway),
  );
  const errorOf = (first: number, last: number): number => {
    const [from, to] = [route[first], route[last]];
    if (waypoints.has(last - 1) || distance(from, to) === 0) return Infinity;
    let most = 0;
    for (let at = first + 1; at < last; at++) {
      const error = distanceToLeg(from, to, ...route[at]);
      // Where the route doubles back along the leg, the leg would be no likeness of it.
      const advances = distance(from, route[at + 1]) > distance(from, route[at]);
      if (!advances || error > SHARE * rooms[at]) return Infinity;
      most = Math.max(most, error);
    }
    return space.isClear(from, to) ? most : Infinity;
  };

  const corners: Corners = { points: [route[0]], leeways: [], rooms: [0] };
  for (let first = 0, last = 1; last < route.length; first = last++) {
    let error = 0;
    while (last + 1 < route.length && last - first <= MOST_SKIPPED) {
      const further = errorOf(first, last + 1);
      if (further === Infinity) break;
      [error, last] = [further, last + 1];
    }
    corners.points.push(route[last]);
    corners.leeways.push(leeway - error);
    corners.rooms.push(rooms[last]);
  }
  return corners;
}

export function distanceToLeg(
  from: Position,
  to: Position,
  x: number,
  y: number,
  z: number,
): number {
  const dx = to[0] - from[0];
  const dy = to[1] - from[1];
  const dz = to[2] - from[2];
  const px = x - from[0];
  const py = y - from[1];
  const pz = z - from[2];
  const along = (px * dx + py * dy + pz * dz) / (dx * dx + dy * dy + dz * dz || 1);
  const share = Math.min(1, Math.max(0, along));
  return Math.sqrt((px - share * dx) ** 2 + (py - share * dy) ** 2 + (pz - share * dz) ** 2);
}
