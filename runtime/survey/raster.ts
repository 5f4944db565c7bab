import type { Vector2 } from "../../compiler/ir/world.ts";
import type { Frame } from "./frame.ts";

/** Cells across a swath. They are odd, so that a lane runs along the middle of a row. */
export const [COARSEST, FAIR, FINEST] = [5, 15, 41];
/** A raster finer than fair has at most this many cells. */
const CHEAP = 100_000;

/** The size of the raster over an area, in square swaths. */
export function extentOf(frame: Frame, swath: number): number {
  return (Math.ceil((frame.max[0] - frame.min[0]) / swath) + 1) * (frame.lanes(swath).count + 1);
}

/** Square cells over an area and half a swath around it, in the lanes' frame. */
export class Raster {
  readonly frame: Frame;
  readonly swath: number;
  readonly cell: number;
  /** Cells across a swath. */
  readonly fineness: number;
  readonly columns: number;
  readonly rows: number;
  /** 1 for each cell whose centre is in the area. */
  readonly area: Uint8Array;
  private readonly origin: Vector2;

  constructor(frame: Frame, swath: number, mostCells: number) {
    const extent = extentOf(frame, swath);
    const fitting = (cells: number): number =>
      2 * Math.floor((Math.sqrt(cells / extent) - 1) / 2) + 1;
    const wanted = Math.min(FINEST, Math.max(FAIR, fitting(CHEAP)));
    const fineness = Math.max(COARSEST, Math.min(wanted, fitting(mostCells)));
    const cell = swath / fineness;
    const { count, first } = frame.lanes(swath);
    // An odd number, so that an area smaller than a cell still holds the middle one.
    const columns = 2 * Math.ceil((frame.max[0] - frame.min[0] + swath) / cell / 2) + 1;
    const rows = (count + 1) * fineness + 1;
    [this.frame, this.swath, this.cell, this.fineness] = [frame, swath, cell, fineness];
    [this.columns, this.rows] = [columns, rows];
    this.origin = [(frame.min[0] + frame.max[0] - (columns - 1) * cell) / 2, first - swath];

    this.area = new Uint8Array(columns * rows);
    frame.crossings(this.origin[1], cell, rows).forEach((line, row) => {
      for (let at = 0; at < line.length; at += 2) this.fill(this.area, row, line[at], line[at + 1]);
    });
  }

  centreOf(index: number): Vector2 {
    const row = Math.floor(index / this.columns);
    const column = index - row * this.columns;
    return [this.origin[0] + column * this.cell, this.origin[1] + row * this.cell];
  }

  /** The number of the lane nearest to a cell. Lane n runs along row n times the fineness. */
  bandOf(index: number): number {
    return Math.round(Math.floor(index / this.columns) / this.fineness);
  }

  /** The distance between two cells' centres. */
  between(first: number, second: number): number {
    const across = (first % this.columns) - (second % this.columns);
    const up = (first - second - across) / this.columns;
    return this.cell * Math.sqrt(across * across + up * up);
  }

  /** Visits the cells that share a side with one, and with `corners` those that share a corner. */
  around(index: number, corners: boolean, visit: (neighbour: number) => void): void {
    const { columns } = this;
    const column = index % columns;
    for (let row = -1; row <= 1; row++) {
      const middle = index + row * columns;
      if (middle < 0 || middle >= this.area.length) continue;
      if (row !== 0) visit(middle);
      if (row !== 0 && !corners) continue;
      if (column > 0) visit(middle - 1);
      if (column < columns - 1) visit(middle + 1);
    }
  }

  /** Marks the cells within half a swath of a line, and counts the `wanted` ones that were new. */
  sweep(points: readonly Vector2[], seen: Uint8Array, wanted?: Uint8Array): number {
    const radius = this.swath / 2;
    let gain = 0;
    for (let at = Math.min(1, points.length - 1); at < points.length; at++) {
      const [from, to] = [points[Math.max(0, at - 1)], points[at]];
      const rowOf = (y: number): number => (y - this.origin[1]) / this.cell;
      const first = Math.max(0, Math.ceil(rowOf(Math.min(from[1], to[1]) - radius)));
      const last = Math.min(this.rows - 1, rowOf(Math.max(from[1], to[1]) + radius));
      for (let row = first; row <= last; row++) {
        const y = this.origin[1] + row * this.cell;
        const [west, east] = [-1, 1].map((side) => edgeOfSweep(from, to, radius, y, side));
        gain += this.fill(seen, row, west, east, wanted);
      }
    }
    return gain;
  }

  private fill(
    cells: Uint8Array,
    row: number,
    west: number,
    east: number,
    wanted?: Uint8Array,
  ): number {
    const start = row * this.columns;
    const first = Math.max(0, Math.ceil((west - this.origin[0]) / this.cell));
    const last = Math.min(this.columns - 1, Math.floor((east - this.origin[0]) / this.cell));
    let gain = 0;
    for (let index = start + first; index <= start + last; index++) {
      if (wanted?.[index] && !cells[index]) gain++;
      cells[index] = 1;
    }
    return gain;
  }
}

/** The least x (`side` -1) or the greatest (1) that a disc moved along a line touches at some y. */
function edgeOfSweep(from: Vector2, to: Vector2, radius: number, y: number, side: number): number {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  // The disc that reaches furthest touches there with the point that faces across the line.
  const rise = (-side * Math.sign(dy) * radius * dx) / Math.sqrt(dx * dx + dy * dy);
  const share = dy === 0 ? side * Math.sign(dx) : (y - rise - from[1]) / dy;
  const within = Math.min(1, Math.max(0, share));
  const square = radius * radius - (y - from[1] - within * dy) ** 2;
  return from[0] + within * dx + side * Math.sqrt(Math.max(0, square));
}
