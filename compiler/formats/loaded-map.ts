import { encodeRuns } from "../ir/grid.ts";
import type { Bounds, GeoOrigin, Grid, Shape, Vector2 } from "../ir/world.ts";
import { checkCoordinate, checkLimit, FormatError, malformed, type Place } from "./file.ts";
import { LIMITS } from "./limits.ts";

export interface LoadedMap {
  bounds: Bounds;
  shapes: Shape[];
}

export interface MapOptions {
  /** The side of a cell, for a file that has no scale of its own. */
  cell?: number;
  /** The height of the ceiling. */
  height?: number;
  /** Where (0, 0) is on Earth, for a file in latitude and longitude. */
  origin?: GeoOrigin;
}

/** One byte a cell, 1 where blocked: x runs fastest, then y, then z. */
export interface Cells {
  size: Grid["size"];
  blocked: Uint8Array;
}

/** The ceiling of a flat map, in metres or in cells, whichever is more. */
const DEFAULT_HEIGHT = 3;

export function ceilingOf(options: MapOptions, cell = 0): number {
  return options.height ?? DEFAULT_HEIGHT * Math.max(1, cell);
}

/** Free cells, once their number is known to be within the limit. */
export function allocateCells(size: Grid["size"], place?: Place): Cells {
  checkGridSize(size, place);
  return { size, blocked: new Uint8Array(size[0] * size[1] * (size[2] ?? 1)) };
}

function checkGridSize(size: Grid["size"], place?: Place): void {
  const sides = size.join(" x ");
  if (size.includes(0)) throw malformed(`a map of ${sides} cells is empty`, place);
  checkLimit(size[0] * size[1] * (size[2] ?? 1), LIMITS.cells, `cells in a ${sides} map`, place);
}

/** The cell size that the mission gives for a format that has none. */
export function requireCell({ cell }: MapOptions, format: string): number {
  if (cell !== undefined) return cell;
  throw new FormatError("bad-load-option", `${format} does not say how large its cells are`, {
    hint: "give the side of a cell, such as `cell: 1 m`",
  });
}

/** Refuses a cell size from the mission that differs from the file's own, or that has no use. */
export function refuseCell({ cell }: MapOptions, reason: string, own?: number): void {
  if (cell === undefined || (own !== undefined && Math.abs(cell - own) <= own * 1e-6)) return;
  throw new FormatError("bad-load-option", `\`cell\` is given, but ${reason}`, {
    hint: "leave out `cell`",
  });
}

/** Places cells with their south-west corner at `corner`, within bounds that just hold them. */
export function gridMap(
  { size, blocked }: Cells,
  cell: number,
  options: MapOptions,
  corner: Vector2 = [0, 0],
): LoadedMap {
  let changes = 0;
  for (let index = 1; index < blocked.length && changes <= LIMITS.changes; index++) {
    changes += blocked[index] ^ blocked[index - 1];
  }
  checkLimit(changes, LIMITS.changes, "changes between free and blocked cells in the map");

  const [x, y] = corner;
  const top = size.length === 3 ? (options.height ?? size[2] * cell) : ceilingOf(options, cell);
  const [east, north] = [x + size[0] * cell, y + size[1] * cell];
  for (const metres of [x, y, east, north, top]) checkCoordinate(metres);
  return {
    bounds: { min: [x, y, 0], max: [east, north, top] },
    shapes: [{ kind: "grid", origin: [x, y, 0], cell, size, runs: encodeRuns(blocked) }],
  };
}

/** The least box around some points. */
export function extentOf(points: Iterable<Vector2>): { min: Vector2; max: Vector2 } {
  const min: Vector2 = [Infinity, Infinity];
  const max: Vector2 = [-Infinity, -Infinity];
  for (const point of points) {
    for (let axis = 0; axis < 2; axis++) {
      min[axis] = Math.min(min[axis], point[axis]);
      max[axis] = Math.max(max[axis], point[axis]);
    }
  }
  return { min, max };
}
