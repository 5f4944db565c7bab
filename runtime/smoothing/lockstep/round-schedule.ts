// A schedule's points become the control points of B-splines with common knots. The offset between
// two robots is then a B-spline of their offsets, which strays little from what the planner checked.
import type { Piece } from "../../../compiler/ir/piece.ts";
import type { KeepOut } from "../../../compiler/ir/vehicle.ts";
import type { FreeSpace } from "../../geometry/free-space.ts";
import type { Route } from "../../planners/planner.ts";
import type { Rates } from "../../proof/rates.ts";
import { relax } from "./relax.ts";
import { SplineBasis } from "./spline.ts";
import { timeSplines } from "./timing.ts";
import { findUnsafeSpans } from "./unsafe-spans.ts";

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
  for (let at = 0; at < frames.length; at++) {
    const point = route[frames[at]];
    points[3 * at] = point[0];
    points[3 * at + 1] = point[1];
    points[3 * at + 2] = point[2];
  }
  return points;
}
