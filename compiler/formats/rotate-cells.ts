import type { Vector2 } from "../ir/world.ts";
import { allocateCells, type Cells, extentOf } from "./loaded-map.ts";

/** A yaw counts as a quarter turn if that moves no cell by more than this many metres. */
const SNAP = 1e-3;
/** Cells that overlap by less than this share of a side only touch. */
const TOUCH = 1e-9;

/**
 * Turns a flat grid anticlockwise about its south-west corner, onto a grid along the axes whose own
 * corner is at `corner` from there. A new cell is free only if all that it overlaps is free.
 */
export function rotateCells(
  source: Cells,
  cell: number,
  yaw: number,
): { cells: Cells; corner: Vector2 } {
  const [width, height] = source.size;
  const offQuarter = Math.abs(yaw - (Math.round(yaw / (Math.PI / 2)) * Math.PI) / 2);
  const square = offQuarter * Math.hypot(width, height) * cell <= SNAP;
  const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)].map((part) =>
    square ? Math.round(part) : part,
  );
  if (square && cos === 1) return { cells: source, corner: [0, 0] };

  const turn = (x: number, y: number): Vector2 => [x * cos - y * sin, x * sin + y * cos];
  const { min, max } = extentOf([turn(0, 0), turn(width, 0), turn(0, height), turn(width, height)]);
  const [west, south] = min.map(Math.floor);
  const [columns, rows] = [Math.ceil(max[0]) - west, Math.ceil(max[1]) - south];
  const cells = allocateCells([columns, rows]);
  // Two unit squares overlap if their centres are this close along all four of their axes.
  const reach = (1 + Math.abs(cos) + Math.abs(sin)) / 2 - TOUCH;

  /** `u` and `v` are the new cell's centre, with the source's centres at whole numbers. */
  const overlapsBlocked = (u: number, v: number): boolean => {
    if (u - reach < -1 || v - reach < -1 || u + reach > width || v + reach > height) return true;
    for (let y = Math.max(0, Math.ceil(v - reach)); y < v + reach; y++) {
      for (let x = Math.max(0, Math.ceil(u - reach)); x < u + reach; x++) {
        if (!source.blocked[y * width + x]) continue;
        const east = (x - u) * cos - (y - v) * sin;
        const north = (x - u) * sin + (y - v) * cos;
        if (Math.abs(east) < reach && Math.abs(north) < reach) return true;
      }
    }
    return false;
  };
  for (let row = 0; row < rows; row++) {
    const y = south + row + 0.5;
    for (let column = 0; column < columns; column++) {
      const x = west + column + 0.5;
      const blocked = overlapsBlocked(x * cos + y * sin - 0.5, y * cos - x * sin - 0.5);
      cells.blocked[row * columns + column] = blocked ? 1 : 0;
    }
  }
  return { cells, corner: [west * cell, south * cell] };
}
