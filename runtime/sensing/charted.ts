// What a map says is there, as a range finder on the floor would meet it.
import type { Bounds } from "../../compiler/ir/world.ts";
import type { Chart } from "../executor/chart.ts";
import { moves } from "../geometry/solids.ts";
import { advance, type Position } from "../geometry/vector.ts";

/** Metres from something on the map within which an echo is taken to be of that. */
const EXPLAINED = 0.05;

/** The nearest point of each standing obstacle and each side of the bounds that is within a range. */
export function chartedNear(
  chart: Chart,
  bounds: Bounds,
  from: Position,
  range: number,
): Position[] {
  const parts = chart.near(from, range, 0).filter(({ obstacle }) => !moves(obstacle));
  const points = parts.map(({ away, distance }) => advance(from, away, -distance));
  for (const axis of [0, 1]) {
    for (const side of [bounds.min[axis], bounds.max[axis]]) {
      if (Math.abs(side - from[axis]) <= range)
        points.push(from.with(axis, side) as [number, number, number]);
    }
  }
  return points;
}

export function isCharted(chart: Chart, bounds: Bounds, echo: Position): boolean {
  const isOutside = [0, 1].some(
    (axis) => echo[axis] < bounds.min[axis] || echo[axis] > bounds.max[axis],
  );
  return isOutside || chartedNear(chart, bounds, echo, EXPLAINED).length > 0;
}
