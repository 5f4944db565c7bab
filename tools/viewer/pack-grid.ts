import { cellCount, encodeRuns, mergeCells } from "../../compiler/ir/grid.ts";
import type { Grid } from "../../compiler/ir/world.ts";
import type { CellBoxes, CellImage, ReplayObstacle } from "./replay.ts";
import { VarintWriter } from "./varint.ts";

/** What a machine with no graphics card still draws at a usable rate. */
const MOST_BOXES = 30_000;
/** A grid of more runs than this is not worth trying to merge. */
const MOST_RUNS = 1_000_000;
/** The side of a texture that every graphics card takes. */
const MOST_PIXELS = 4096;

/** As boxes where they are few enough; else as an image if it is flat, or with larger cells. */
export function packGrid(grid: Grid, mostBoxes = MOST_BOXES): ReplayObstacle {
  const boxes = grid.runs.length <= MOST_RUNS ? mergeCells(grid) : undefined;
  if (boxes && boxes.length <= 6 * mostBoxes) return { shape: packBoxes(grid, boxes) };
  if (grid.size.length === 2 && Math.max(...grid.size) <= MOST_PIXELS) {
    return { shape: packImage(grid) };
  }
  return { ...packGrid(coarsen(grid), mostBoxes), coarsened: true };
}

function packBoxes({ origin, cell, size }: Grid, corners: Int32Array): CellBoxes {
  const writer = new VarintWriter();
  for (const index of corners) writer.write(index);
  const boxes = Buffer.from(writer.bytes()).toString("base64");
  return { kind: "cells", origin, cell, boxes, count: corners.length / 6, flat: size.length === 2 };
}

/** Runs would take 30 MB for a noisy map of 4096 x 4096 cells, and bits take under 3. */
function packImage(grid: Grid): CellImage {
  const bits = Buffer.alloc(Math.ceil(cellCount(grid) / 8));
  forEachBlocked(grid, (index) => {
    bits[index >> 3] |= 1 << (index & 7);
  });
  const { origin, cell, size } = grid;
  return { kind: "image", origin, cell, size: [size[0], size[1]], bits: bits.toString("base64") };
}

/** Doubles the cells. One is blocked if any part of it was, so nothing solid looks free. */
export function coarsen(grid: Grid): Grid {
  const [columns, rows] = grid.size;
  const size = grid.size.map((side) => Math.ceil(side / 2)) as Grid["size"];
  const coarse = { ...grid, size, cell: 2 * grid.cell };
  const cells = new Uint8Array(cellCount(coarse));
  forEachBlocked(grid, (index) => {
    const row = Math.floor(index / columns);
    const [x, y, z] = [(index % columns) >> 1, (row % rows) >> 1, Math.floor(row / rows) >> 1];
    cells[(z * size[1] + y) * size[0] + x] = 1;
  });
  return { ...coarse, runs: encodeRuns(cells) };
}

function forEachBlocked({ runs }: Grid, visit: (index: number) => void): void {
  let start = 0;
  runs.forEach((length, run) => {
    if (run % 2 === 1) for (let index = start; index < start + length; index++) visit(index);
    start += length;
  });
}
