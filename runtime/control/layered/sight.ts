import type { Brief } from "../../executor/brief.ts";
import type { Chart } from "../../executor/chart.ts";
import { standingNear } from "../../avoidance/surroundings.ts";
import { advance, distance, dot, type Position } from "../../geometry/vector.ts";
import { directionTo } from "../own-route.ts";

const MOST_STRIDES = 24;
/** A line that comes within this share of its clearance of an obstacle's limit has reached it. */
const TOUCH = 0.02;

/** How far a robot's centre can go along a line, among the standing obstacles and in its region. */
export function reachAlong(
  { fleet, robot }: Brief,
  chart: Chart,
  [from, to]: readonly Position[],
  clearance: number,
): number {
  const direction = directionTo(from, to);
  const { min, max } = fleet.regionOf(robot);
  const end = direction.reduce(
    (least, part, axis) => {
      const room = (part > 0 ? max : min)[axis] - from[axis];
      return Math.abs(part) < 1e-9 ? least : Math.min(least, Math.max(0, room / part));
    },
    distance(from, to),
  );

  let length = 0;
  for (let strides = 0; strides < MOST_STRIDES && length < end; strides++) {
    // Each part is convex, so the line cannot meet it before it meets its tangent plane.
    let stride = Infinity;
    const point = advance(from, direction, length);
    for (const part of standingNear(chart, point, end - length + clearance)) {
      const closing = -dot(part.away, direction);
      if (closing <= TOUCH) continue;
      if (part.distance < (1 + TOUCH) * clearance) return length;
      stride = Math.min(stride, (part.distance - clearance) / closing);
    }
    length += stride;
  }
  return Math.min(length, end);
}
