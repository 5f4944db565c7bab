import { passesOf } from "./passes.ts";
import type { Range } from "./range.ts";
import type { Raster } from "./raster.ts";
import type { Stroke } from "./survey.ts";

/**
 * The share of the reachable area that is left uncovered rather than flown to, in its least scraps.
 */
const NEGLIGIBLE = 0.002;
/** The slack, in swaths, that a lane's end is given if it can be, to leave room for the turn. */
const TURNING_ROOM = 0.03;

/** Lanes, and then extra passes for what they miss of the `reachable` cells. */
export function strokesOf(
  raster: Raster,
  ranges: readonly Range[],
  reachable: Uint8Array,
): Stroke[] {
  const strokes: Stroke[] = [];
  const seen = new Uint8Array(reachable.length);
  const laned = new Uint8Array(reachable.length);
  const add = (stroke: Omit<Stroke, "robots">, source: Range, cell: number): void => {
    const able = ranges.filter((range) => range === source || canFly(range, stroke, cell));
    strokes.push({ ...stroke, robots: new Set(able.flatMap(({ robots }) => [...robots])) });
  };

  // The most confined go first, so that the strokes are of a kind that many can fly.
  const sizes = new Map(ranges.map((range) => [range, countOf(range.open)]));
  const confined = ranges.toSorted((a, b) => sizes.get(a)! - sizes.get(b)!);
  for (const range of confined) {
    for (const [first, last] of lanesOf(range, laned)) {
      const points = [...new Set([first, last])].map((cell) => raster.centreOf(cell));
      if (raster.sweep(points, seen, reachable) === 0) continue;
      add({ points, kind: "lane", band: raster.bandOf(first) }, range, first);
    }
  }
  const passes = confined.flatMap((range) =>
    passesOf(range, seen).map((pass) => ({ ...pass, range })),
  );
  let spare = NEGLIGIBLE * countOf(reachable);
  for (const { points, cell, gain, range } of passes.sort((a, b) => a.gain - b.gain)) {
    spare -= gain;
    if (spare < 0) add({ points, kind: "pass", band: raster.bandOf(cell) }, range, cell);
  }
  return strokes;
}

export function countOf(cells: Uint8Array): number {
  return cells.reduce((sum, cell) => sum + cell, 0);
}

function canFly(
  { open, terrain }: Range,
  { points }: Pick<Stroke, "points">,
  cell: number,
): boolean {
  const route = points.map((point) => terrain.place(point));
  return (
    open[cell] === 1 && route.every((to, at) => terrain.space.isClear(route[at - 1] ?? to, to))
  );
}

/** The first and last cell of each run of lane that a team can fly and that is not yet `laned`. */
function* lanesOf({ terrain, open }: Range, laned: Uint8Array): Generator<[number, number]> {
  const { area, columns, rows, fineness, swath } = terrain.raster;
  const isWanted = (cell: number): boolean => area[cell] === 1 && open[cell] === 1 && !laned[cell];
  const isCramped = (cell: number): boolean => terrain.slacks[cell] < TURNING_ROOM * swath;
  for (let row = fineness; row < rows - 1; row += fineness) {
    for (let cell = row * columns; cell < (row + 1) * columns; cell++) {
      if (!isWanted(cell)) continue;
      let first = cell;
      while (isWanted(cell + 1) && terrain.joins(cell, cell + 1)) cell++;
      let last = cell;
      laned.fill(1, first, last + 1);
      if (first < last && isCramped(first)) first++;
      if (first < last && isCramped(last)) last--;
      yield [first, last];
    }
  }
}
