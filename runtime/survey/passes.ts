// Lanes miss only what lies within half a swath of the rim of where a robot can go: beside a
// slanted edge, or round an obstacle. An extra pass follows the stretch of rim that is nearest to
// that.
import type { Vector2 } from "../../compiler/ir/world.ts";
import type { Range } from "./range.ts";
import { gapToLine } from "./survey.ts";
import type { Terrain } from "./terrain.ts";

export interface Pass {
  points: Vector2[];
  /** One of the cells that it follows. */
  cell: number;
  /** How many cells it was the first to cover. */
  gain: number;
}

/** In swaths: the slack that a pass keeps if it can, and that of one which must hug its barrier. */
const [ROOMY, HUGGING] = [0.05, 0.004];
/**
 * The most cells that one straight line of a pass stands for, which bounds the work of fitting it.
 */
const LONGEST_LINE = 400;

/** Passes for the reachable cells that are not yet `seen`, which it marks. */
export function passesOf(range: Range, seen: Uint8Array): Pass[] {
  const { terrain, nearest, reachable } = range;
  const { raster } = terrain;
  const charges = new Map<number, number[]>();
  for (let cell = 0; cell < seen.length; cell++) {
    if (seen[cell] || !reachable[cell] || nearest[cell] < 0) continue;
    if (!charges.has(nearest[cell])) charges.set(nearest[cell], []);
    charges.get(nearest[cell])!.push(cell);
  }
  const missedBy = (rim: number): number[] => charges.get(rim)?.filter((cell) => !seen[cell]) ?? [];

  const passes: Pass[] = [];
  for (const start of charges.keys()) {
    while (missedBy(start).length > 0) {
      const isNeeded = (rim: number): boolean => missedBy(rim).length > 0;
      const whole = walk(range, walk(range, start, isNeeded).at(-1)!, isNeeded);
      const far = raster.swath * (0.5 - ROOMY) - raster.cell;
      const hugs = whole.some((rim) =>
        missedBy(rim).some((cell) => raster.between(rim, cell) > far),
      );
      // The end that is further from the lane is cut back first, as it is the more out of the way.
      const aside = (rim: number): number =>
        Math.abs(Math.floor(rim / raster.columns) - raster.bandOf(rim) * raster.fineness);
      let cells = aside(whole[0]) > aside(whole.at(-1)!) ? whole : whole.toReversed();
      for (let end = 0; end < 2; end++) cells = cutBack(cells, terrain, missedBy, far).reverse();

      const [least, most] = hugs ? [HUGGING, HUGGING] : [ROOMY, Infinity];
      const eased = cells.map((rim) =>
        terrain.ease(rim, least * raster.swath, most * raster.swath),
      );
      const points = straighten(eased, terrain, hugs ? raster.cell / 3 : raster.cell);
      const gain = raster.sweep(points, seen, reachable);
      if (gain > 0) passes.push({ points, cell: cells[0], gain });
      for (const rim of whole) charges.delete(rim);
    }
  }
  return passes;
}

/** Along the rim, beside one lane, to the furthest needed cell that no long gap comes before. */
function walk(
  { terrain, rim }: Range,
  start: number,
  isNeeded: (cell: number) => boolean,
): number[] {
  const { raster } = terrain;
  const band = raster.bandOf(start);
  const steps = new Map([[start, { from: -1, idle: 0 }]]);
  let furthest = start;
  for (const [cell, { idle }] of steps) {
    if (idle === 0) furthest = cell;
    if (idle > raster.fineness / 2) continue;
    raster.around(cell, true, (next) => {
      if (!rim[next] || steps.has(next) || raster.bandOf(next) !== band) return;
      if (terrain.joins(cell, next))
        steps.set(next, { from: cell, idle: isNeeded(next) ? 0 : idle + 1 });
    });
  }
  const cells: number[] = [];
  for (let cell = furthest; cell >= 0; cell = steps.get(cell)!.from) cells.push(cell);
  return cells.reverse();
}

/** Drops cells from the start for as long as all that they were for is in `sight` of the next. */
function cutBack(
  cells: number[],
  { raster }: Terrain,
  missedBy: (rim: number) => number[],
  sight: number,
): number[] {
  const owed: number[] = [];
  let first = 0;
  for (; first + 1 < cells.length; first++) {
    owed.push(...missedBy(cells[first]));
    if (owed.some((cell) => raster.between(cell, cells[first + 1]) > sight)) break;
  }
  return cells.slice(first);
}

/** Few of some points, such that clear lines between them pass within a tolerance of the rest. */
function straighten(points: Vector2[], terrain: Terrain, tolerance: number): Vector2[] {
  const fits = (first: number, last: number): boolean => {
    for (let at = first + 1; at < last; at++) {
      if (gapToLine(points[at], points[first], points[last]) > tolerance) return false;
    }
    return terrain.space.isClear(terrain.place(points[first]), terrain.place(points[last]));
  };
  const kept = [points[0]];
  for (let first = 0, last = 1; last < points.length; first = last++) {
    while (last + 1 < points.length && last - first < LONGEST_LINE && fits(first, last + 1)) last++;
    kept.push(points[last]);
  }
  return kept;
}
