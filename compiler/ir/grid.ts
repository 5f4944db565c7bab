import type { Grid } from "./world.ts";

/** Run-length codes cells that are 0 where free. */
export function encodeRuns(cells: Uint8Array): number[] {
  let count = cells[0] ? 2 : 1;
  for (let index = 1; index < cells.length; index++) {
    if ((cells[index] === 0) !== (cells[index - 1] === 0)) count++;
  }
  // An array that grows to millions of runs takes several times their memory on the way.
  const runs: number[] = [];
  runs.length = count;
  let [run, start] = [0, 0];
  for (let index = 0; index < cells.length; index++) {
    if ((cells[index] !== 0) === (run % 2 === 1)) continue;
    runs[run++] = index - start;
    start = index;
  }
  runs[run] = cells.length - start;
  return runs;
}

export function cellCount(grid: Grid): number {
  return grid.size[0] * grid.size[1] * (grid.size[2] ?? 1);
}

/** One byte a cell, 1 where blocked. */
export function decodeRuns(grid: Grid): Uint8Array {
  const cells = new Uint8Array(cellCount(grid));
  let start = 0;
  grid.runs.forEach((length, index) => {
    if (index % 2 === 1) cells.fill(1, start, start + length);
    start += length;
  });
  return cells;
}

/**
 * Covers the blocked cells with few boxes. Each box is six cell indices: its lowest x, y and z, then
 * its highest, excluded.
 */
export function mergeCells(grid: Grid): Int32Array {
  const cells = decodeRuns(grid);
  const [columns, rows, layers = 1] = grid.size;
  const boxes: number[] = [];
  const at = (x: number, y: number, z: number): number => (z * rows + y) * columns + x;
  const isBlocked = (x: number, endX: number, y: number, endY: number, z: number): boolean => {
    for (let row = y; row < endY; row++) {
      for (let column = x; column < endX; column++) if (!cells[at(column, row, z)]) return false;
    }
    return true;
  };

  for (let index = cells.indexOf(1); index >= 0; index = cells.indexOf(1, index)) {
    const x = index % columns;
    const y = Math.floor(index / columns) % rows;
    const z = Math.floor(index / (columns * rows));
    let [endX, endY, endZ] = [x + 1, y + 1, z + 1];
    while (endX < columns && cells[at(endX, y, z)]) endX++;
    while (endY < rows && isBlocked(x, endX, endY, endY + 1, z)) endY++;
    while (endZ < layers && isBlocked(x, endX, y, endY, endZ)) endZ++;
    for (let layer = z; layer < endZ; layer++) {
      for (let row = y; row < endY; row++) cells.fill(0, at(x, row, layer), at(endX, row, layer));
    }
    boxes.push(x, y, z, endX, endY, endZ);
  }
  return Int32Array.from(boxes);
}
