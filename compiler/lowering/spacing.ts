import type { Scope } from "../evaluation/scope.ts";
import type { Span } from "../ir/diagnostic.ts";
import { formatLength, formatLengths, formatNumber } from "../ir/format.ts";
import type { Requirement } from "../ir/mission.ts";
import {
  type KeepOut,
  keepOutExtent,
  keepOutOf,
  keepOutRatio,
  type Vehicle,
} from "../ir/vehicle.ts";
import type { Point } from "../ir/world.ts";
import { quoted } from "../wording.ts";

/** A formation's slots, and the kinds of vehicle that take them. */
export interface Arrangement {
  slots: readonly Point[];
  vehicles: readonly Vehicle[];
  span: Span;
}

const ROUNDING = 1e-9;

/** Refuses slots that are too close for any two of the vehicles. The prover judges the rest. */
export function checkSpacing(
  { slots, vehicles, span }: Arrangement,
  scope: Scope,
  separation?: Requirement,
): void {
  const smallest = vehicles.reduce((best, each) =>
    keepOutOf(each, each).distance < keepOutOf(best, best).distance ? each : best,
  );
  const keepOut = keepOutOf(smallest, smallest, separation?.value);
  // Downwash counts only if it is sure to, whoever takes the two slots.
  if (vehicles.length > 1) delete keepOut.downwash;
  const closest = closestPair(slots, keepOut, (pairs) => scope.spend(pairs / 32, span));
  if (!closest) return;

  const { first, second, ratio } = closest;
  const distance = Math.hypot(
    ...[0, 1, 2].map((axis) => (slots[first][axis] ?? 0) - (slots[second][axis] ?? 0)),
  );
  const needed = ratio > 0 ? distance / ratio : keepOutExtent(keepOut)[0];
  const [found, least] = formatLengths(distance, needed);
  const isDownwash = needed > keepOut.distance * (1 + ROUNDING);
  const isRequired = !isDownwash && separation?.value === keepOut.distance;
  const reason = isRequired
    ? `the mission requires ${least}`
    : `two of ${quoted(smallest.name)} need ${least}${isDownwash ? " for their downwash" : ""}`;
  const factor = formatNumber(Math.ceil(100 / ratio - ROUNDING) / 100, 4);
  const hint =
    ratio > 1e-6
      ? `make the formation at least ${factor} times as large`
      : `give it a size, so that each slot is at least ${formatLength(needed)} from the others`;
  scope.error(
    "formation-too-tight",
    span,
    `slots ${first} and ${second} of this formation are ${distance > 0 ? `${found} apart` : "in the same place"}, but ${reason}`,
    {
      hint,
      ...(isRequired && { related: [{ span: separation.span, message: "required here" }] }),
      details: { slots: [first, second], found: distance, needed },
    },
  );
}

/** The pair that is deepest within the keep-out, by a sweep along the axis that parts them best. */
function closestPair(
  slots: readonly Point[],
  keepOut: KeepOut,
  spend: (pairs: number) => void,
): { first: number; second: number; ratio: number } | undefined {
  const extent = keepOutExtent(keepOut);
  const columns = [0, 1, 2].map((axis) => Float64Array.from(slots, (slot) => slot[axis] ?? 0));
  const spreads = columns.map(
    (column, axis) =>
      (column.reduce((a, b) => Math.max(a, b), -Infinity) -
        column.reduce((a, b) => Math.min(a, b), Infinity)) /
      extent[axis],
  );
  const axis = spreads.indexOf(Math.max(...spreads));
  const [[x, y, z], along] = [columns, columns[axis]];
  const order = Uint32Array.from(slots.keys()).sort((a, b) => along[a] - along[b] || a - b);
  let [ratio, first, second] = [1 - ROUNDING, -1, -1];
  for (let index = 0; index < order.length; index++) {
    const a = order[index];
    let next = index + 1;
    for (; next < order.length && along[order[next]] - along[a] < ratio * extent[axis]; next++) {
      const b = order[next];
      const found = keepOutRatio(keepOut, x[a] - x[b], y[a] - y[b], z[a] - z[b]);
      if (found < ratio * (1 - ROUNDING))
        [ratio, first, second] = [found, Math.min(a, b), Math.max(a, b)];
    }
    spend(next - index + 32);
  }
  return first < 0 ? undefined : { first, second, ratio };
}
