// Which of a lattice's points and edges the barriers take away. Going barrier by barrier looks only
// at the points beside each, which on an open map are few.
import { decodeRuns } from "../../../compiler/ir/grid.ts";
import type { Grid, Vector3 } from "../../../compiler/ir/world.ts";
import { type FreeSpace, ROUNDING } from "../../geometry/free-space.ts";
import { gridUnder, type Lattice } from "./lattice.ts";

/** Bits 0 to 2 stand for the edges that lead from a point along x, y and z. */
export const POINT_BLOCKED = 8;

const normal = new Float64Array(3);
const from: Vector3 = [0.5, 0.5, 0.5];
const to: Vector3 = [0.5, 0.5, 0.5];

/** A byte for each point, with x running fastest. */
export function findBlockage(lattice: Lattice, space: FreeSpace): Uint8Array {
  const grid = gridUnder(lattice, space);
  if (grid) return copyCells(lattice, grid);
  const { size } = lattice;
  const { min, max } = space.region;
  const blockage = new Uint8Array(size[0] * size[1] * size[2]);
  for (const barrier of space.near(min[0], min[1], max[0], max[1], 0)) {
    const extent = space.extentOf(barrier);
    const [west, east] = placesOver(lattice, 0, extent.min[0], extent.max[0]);
    const [south, north] = placesOver(lattice, 1, extent.min[1], extent.max[1]);
    const [bottom, top] = placesOver(lattice, 2, extent.min[2], extent.max[2]);
    for (let z = bottom; z <= top; z++) {
      for (let y = south; y <= north; y++) {
        blockRow(blockage, lattice, space, barrier, west, east, y, z);
      }
    }
  }
  return blockage;
}

/** On a map's own cells, every edge between two free ones is clear. */
function copyCells({ origin, size }: Lattice, grid: Grid): Uint8Array {
  const blockage = new Uint8Array(size[0] * size[1] * size[2]);
  const [cells, [columns, rows]] = [decodeRuns(grid), grid.size];
  const [west, south] = [0, 1].map((axis) =>
    Math.floor((origin[axis] - grid.origin[axis]) / grid.cell),
  );
  for (let point = 0; point < blockage.length; point++) {
    const column = west + (point % size[0]);
    const row = south + (Math.floor(point / size[0]) % size[1]);
    const isOnMap = column >= 0 && column < columns && row >= 0 && row < rows;
    if (isOnMap && cells[row * columns + column]) blockage[point] = POINT_BLOCKED;
  }
  return blockage;
}

/** The first and last points along an axis that lie in an interval, or whose edges lead into it. */
function placesOver(
  { origin, pitch, size }: Lattice,
  axis: number,
  low: number,
  high: number,
): [number, number] {
  return [
    Math.max(0, Math.floor((low - origin[axis]) / pitch[axis])),
    Math.min(size[axis] - 1, Math.floor((high - origin[axis]) / pitch[axis])),
  ];
}

function blockRow(
  blockage: Uint8Array,
  { origin, pitch, size }: Lattice,
  space: FreeSpace,
  barrier: number,
  west: number,
  east: number,
  y: number,
  z: number,
): void {
  const row = size[0] * (y + size[1] * z);
  const longest = Math.max(pitch[0], pitch[1], size[2] > 1 ? pitch[2] : 0);
  from[1] = origin[1] + y * pitch[1];
  from[2] = origin[2] + z * pitch[2];
  for (let x = west; x <= east; x++) {
    if (blockage[row + x] >= POINT_BLOCKED) continue;
    from[0] = origin[0] + x * pitch[0];
    const slack = space.slack(barrier, from[0], from[1], from[2], normal);
    // Slack changes by no more than the distance, so the next few points are like this one.
    if (slack < -ROUNDING) {
      const last = Math.min(east, x + Math.floor((-slack - ROUNDING) / pitch[0]));
      for (; x < last; x++) blockage[row + x] = POINT_BLOCKED;
      blockage[row + x] = POINT_BLOCKED;
    } else if (slack >= longest) {
      x += Math.floor((slack - longest) / pitch[0]);
    } else {
      for (let axis = 0; axis < 3; axis++) {
        // Being convex, it stays above its tangent.
        if (size[axis] === 1 || slack + normal[axis] * pitch[axis] >= 0) continue;
        for (let each = 0; each < 3; each++) to[each] = from[each];
        to[axis] += pitch[axis];
        if (!space.passes(barrier, from, to)) blockage[row + x] |= 1 << axis;
      }
    }
  }
}
