import type { Grid, Vector3 } from "../../../compiler/ir/world.ts";
import { type FreeSpace, ROUNDING } from "../../geometry/free-space.ts";
import { distance, dot, type Position } from "../../geometry/vector.ts";

/** A cube of the tree, of which only the part within the space's region counts. */
export interface Cell {
  corner: Position;
  size: number;
  /** Its centre, brought into the region. */
  point: Position;
  /** Unset until the cell is first looked at. */
  state?: "open" | "shut" | "split";
  children?: Cell[];
  /** Those near enough to matter to it or its children. */
  barriers?: number[];
}

/** No cell is larger than the region's longest side over this, so that costs stay honest. */
const CELLS_ACROSS = { planar: 24, spatial: 12 };
/** A barrier within this many of a cell's radii can keep a route from being pushed out of it. */
const REACH = 3;
/** Two barriers face each other when the cosine between their normals is below this. */
const FACING = -0.25;

/**
 * A quadtree or octree over a free space, split as a search comes to it. Beside a single convex
 * barrier there is always a way round through larger cells, so cells get small only in gaps between
 * barriers, and around the ends of the route.
 */
export class CellTree {
  /** How many cells have been looked at. */
  work = 0;
  /** Whether any cell was left whole only for being as small as cells may be. */
  truncated = false;
  private readonly space: FreeSpace;
  private readonly ends: readonly Position[];
  private readonly finest: number;
  private readonly coarsest: number;
  private readonly root: Cell;
  private readonly normal = new Float64Array(3);

  /** Cells are `finest` or smaller where they need to be, and fall in with a `grid`'s own. */
  constructor(space: FreeSpace, ends: readonly Position[], finest: number, grid?: Grid) {
    const { min, max } = space.region;
    const longest = Math.max(finest, ...max.map((high, axis) => high - min[axis]));
    let size = grid?.cell ?? longest;
    const corner = min.map((low, axis) =>
      grid ? grid.origin[axis] + Math.floor((low - grid.origin[axis]) / size) * size : low,
    ) as Vector3;
    while (max.some((high, axis) => corner[axis] + size < high)) size *= 2;
    this.space = space;
    this.ends = ends;
    this.finest = finest;
    this.coarsest = Math.max(finest, longest / CELLS_ACROSS[space.planar ? "planar" : "spatial"]);
    this.root = this.createCell(corner, size);
  }

  /** The open cells that touch a cell, at a corner or more. */
  neighbours(cell: Cell): Cell[] {
    const found: Cell[] = [];
    const half = cell.size / 2;
    const [x, y, z] = cell.corner;
    this.collect(this.root, [x + half, y + half, z + half], half * (1 + 1e-6), found);
    return found;
  }

  /** The open cells that come within `reach` of a point along every axis. */
  around(point: Position, reach: number): Cell[] {
    const found: Cell[] = [];
    this.collect(this.root, point, reach, found);
    return found;
  }

  private collect(cell: Cell, centre: Position, reach: number, found: Cell[]): void {
    cell.state ??= this.classify(cell);
    if (cell.state === "open") found.push(cell);
    if (cell.state !== "split") return;
    for (const child of (cell.children ??= this.split(cell))) {
      const { corner, size } = child;
      const half = size / 2;
      if (
        Math.abs(corner[0] + half - centre[0]) <= reach + half &&
        Math.abs(corner[1] + half - centre[1]) <= reach + half &&
        Math.abs(corner[2] + half - centre[2]) <= reach + half
      ) {
        this.collect(child, centre, reach, found);
      }
    }
  }

  private createCell(corner: Position, size: number, barriers?: number[]): Cell {
    const { min, max } = this.space.region;
    const within = (axis: number): number =>
      Math.min(max[axis], Math.max(min[axis], corner[axis] + size / 2));
    const point: Position = [within(0), within(1), within(2)];
    return { corner, size, point, state: undefined, children: undefined, barriers };
  }

  private split({ corner, size, barriers }: Cell): Cell[] {
    const { min, max } = this.space.region;
    const half = size / 2;
    const [xs, ys, zs] = corner.map((low, axis) => {
      if (low + half >= max[axis]) return [low];
      return low + half <= min[axis] ? [low + half] : [low, low + half];
    });
    const children: Cell[] = [];
    for (const z of zs) {
      for (const y of ys) {
        for (const x of xs) children.push(this.createCell([x, y, z], half, barriers));
      }
    }
    return children;
  }

  private classify(cell: Cell): Cell["state"] {
    if (cell.size > this.coarsest) return "split";
    this.work++;
    const { space, normal } = this;
    const [x, y, z] = cell.point;
    const radius = this.radiusOf(cell);
    // Twice what this cell needs, so that the list serves its children, whose points lie elsewhere.
    const candidates = cell.barriers ?? space.near(x, y, x, y, (REACH + 1) * radius);
    const near: number[] = [];
    const normals: Vector3[] = [];
    let least = Infinity;
    cell.barriers = [];
    for (const barrier of candidates) {
      const slack = space.slack(barrier, x, y, z, normal);
      if (slack < -radius) return "shut";
      least = Math.min(least, slack);
      if (slack < (REACH + 1) * radius) cell.barriers.push(barrier);
      if (slack >= REACH * radius) continue;
      near.push(barrier);
      normals.push([normal[0], normal[1], space.planar ? 0 : normal[2]]);
    }
    if (
      least < radius &&
      (this.holdsEnd(cell, radius) || this.isGap(cell, radius, near, normals))
    ) {
      if (cell.size > this.finest) return "split";
      this.truncated = true;
    }
    return least >= -ROUNDING ? "open" : "shut";
  }

  /** From the cell's point to the furthest corner of its part of the region. */
  private radiusOf({ corner, size, point }: Cell): number {
    const { min, max } = this.space.region;
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) {
      const below = point[axis] - Math.max(corner[axis], min[axis]);
      const above = Math.min(corner[axis] + size, max[axis]) - point[axis];
      squared += Math.max(below, above) ** 2;
    }
    return Math.sqrt(squared);
  }

  private holdsEnd({ point }: Cell, radius: number): boolean {
    return this.ends.some((end) => distance(end, point) <= 2 * radius);
  }

  /** Whether the cell may lie between two barriers, or between one and the edge of the region. */
  private isGap(
    { point, size }: Cell,
    radius: number,
    near: number[],
    normals: Vector3[],
  ): boolean {
    const { region, solids, clearance, planar } = this.space;
    for (let axis = 0; axis < (planar ? 2 : 3); axis++) {
      for (const sign of [1, -1]) {
        const edge = (sign > 0 ? region.min : region.max)[axis];
        if (sign * (point[axis] - edge) >= REACH * radius) continue;
        // A solid that reaches the floor leaves no gap under it, and likewise at the ceiling.
        const reaches = (barrier: number): boolean =>
          barrier >= 0 && sign * (edge - solids.extents[barrier * 6 + (sign > 0 ? 2 : 5)]) >= 0;
        if (axis === 2 && near.every(reaches)) continue;
        normals.push([axis === 0 ? sign : 0, axis === 1 ? sign : 0, axis === 2 ? sign : 0]);
      }
    }
    // Only over a cell that is small beside the clearance does a normal stay much the same.
    if (size > clearance / 2) return normals.length > 1;
    return normals.some((a, index) =>
      normals.some(
        (b, other) => other > index && dot(a, b) < FACING * Math.sqrt(dot(a, a) * dot(b, b)),
      ),
    );
  }
}
