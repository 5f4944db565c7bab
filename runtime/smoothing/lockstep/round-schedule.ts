// A schedule's points become the control points of B-splines with common knots. The offset between
// two robots is then a B-spline of their offsets, which strays little from what the planner checked.
import type { Piece } from "../../../compiler/ir/piece.ts";
import { type KeepOut, keepOutExtent } from "../../../compiler/ir/vehicle.ts";
import type { FreeSpace } from "../../geometry/free-space.ts";
import type { Route } from "../../planners/planner.ts";
import { Curve } from "../../proof/curve.ts";
import type { Rates } from "../../proof/rates.ts";
import { isOffsetClear } from "../../proof/separation.ts";
import { isCurveClear } from "../clear-curve.ts";
import { relax } from "./relax.ts";
import { SplineBasis } from "./spline.ts";
import { timeSplines } from "./timing.ts";

export interface Rounding {
  routes: readonly Route[];
  space: FreeSpace;
  keepOut: KeepOut;
  limits: Rates;
  degree: number;
  /** Whether the robots may leave their routes for shorter and smoother ones. */
  taut: boolean;
}

/** Each robot's motion, from rest to rest, all taking the same time. */
export function roundSchedule(rounding: Rounding): Piece[][] {
  const { routes, space, keepOut, limits, degree, taut } = rounding;
  const basis = new SplineBasis(degree);
  // A point that is repeated draws the spline nearer. At `degree` times, all robots stop on it.
  const repeats = routes[0].map((_, at, { length }) =>
    at === 0 || at === length - 1 ? degree : 1,
  );
  for (;;) {
    const frames = repeats.flatMap((count, frame) => Array<number>(count).fill(frame));
    const splines = routes.map((route) => controlPoints(route, frames));
    const drawn = new Set<number>();
    for (const span of findUnsafeSpans(splines, basis, space, keepOut)) {
      const shaping = frames.slice(span + 1, span + degree);
      for (const frame of shaping) if (repeats[frame] < degree) drawn.add(frame);
    }
    if (drawn.size === 0) {
      if (taut) relax(splines, basis, space, keepOut);
      return timeSplines(splines, basis, limits);
    }
    for (const frame of drawn) repeats[frame]++;
  }
}

function controlPoints(route: Route, frames: readonly number[]): Float64Array {
  const points = new Float64Array(3 * frames.length);
  frames.forEach((frame, at) => points.set(route[frame], 3 * at));
  return points;
}

/** The spans in which some robot cuts a corner into an obstacle or into another robot. */
function findUnsafeSpans(
  splines: readonly Float64Array[],
  basis: SplineBasis,
  space: FreeSpace,
  keepOut: KeepOut,
): number[] {
  const curve = new Curve();
  const extent = keepOutExtent(keepOut);
  const boxes = new Float64Array(6 * splines.length);
  // From west to east. The order changes little from one span to the next, so sorting is quick.
  const order = splines.map((_, robot) => robot);
  const gap = (a: number, b: number, axis: number): number =>
    Math.max(
      boxes[6 * a + axis] - boxes[6 * b + axis + 3],
      boxes[6 * b + axis] - boxes[6 * a + axis + 3],
    );

  function isSafe(span: number): boolean {
    for (let robot = 0; robot < splines.length; robot++) {
      basis.load(curve, splines[robot], span).enclose(boxes, 6 * robot);
      if (bends(splines[robot], span, basis.degree) && !isCurveClear(space, curve)) return false;
    }
    order.sort((a, b) => boxes[6 * a] - boxes[6 * b]);
    return order.every((west, place) => {
      for (let next = place + 1; next < order.length; next++) {
        const east = order[next];
        if (boxes[6 * east] - boxes[6 * west + 3] >= extent[0]) break;
        if (gap(west, east, 1) >= extent[1] || gap(west, east, 2) >= extent[2]) continue;
        const offset = basis.load(curve, splines[west], span, splines[east]);
        if (!isOffsetClear(offset, keepOut)) return false;
      }
      return true;
    });
  }

  const spans = Array.from({ length: basis.spansOf(splines[0]) }, (_, span) => span);
  return spans.filter((span) => !isSafe(span));
}

/** Whether a span's control points are other than evenly spaced on a line, which the route holds. */
function bends(points: Float64Array, span: number, degree: number): boolean {
  for (let at = 3 * span; at < 3 * (span + degree - 1); at++) {
    if (points[at] - 2 * points[at + 3] + points[at + 6] !== 0) return true;
  }
  return false;
}
