import type { Grid, Vector3 } from "../../../compiler/ir/world.ts";
import { type FreeSpace, ROUNDING } from "../../geometry/free-space.ts";
import { distance, dot, type Position } from "../../geometry/vector.ts";

/** A cube of the tree, of which only the part within the space's region counts. */
export interface Cell {
  /** Counts from 0, in the order that cells are made. */
  id: number;
  parent: Cell | undefined;
  /** Its centre. */
  x: number;
  y: number;
  z: number;
  /** Half its side. */
  half: number;
  /** Its centre, brought into the region. */
  point: Position;
  /** Unset until the cell is first looked at. */
  state?: "open" | "shut" | "split";
  /** By octant, east first, then north, then up. Those outside the region are absent. */
  children?: (Cell | undefined)[];
  /** Those near enough to matter to its children. */
  barriers?: number[];
}

/** No cell is larger than the region's longest side over this, so that costs stay honest. */
const CELLS_ACROSS = { planar: 24, spatial: 12 };
/** A barrier within this many of a cell's radii can keep a route from being pushed out of it. */
const REACH = 3;
/** Two barriers face each other when the cosine between their normals is below this. */
const FACING = -0.25;
/** The region's sides, with the normals that lead in from them. */
const SIDES = [0, 1, 2].flatMap((axis) =>
  [1, -1].map((sign) => ({ axis, sign, normal: [0, 0, 0].with(axis, sign) as Vector3 })),
);
/** In units of a budget. */
const WORK = { cell: 1, barrier: 0.05, neighbour: 0.15 };

/**
 * A quadtree or octree over a free space, split as a search comes to it. Beside a single convex
 * barrier there is always a way round through larger cells, so cells get small only in gaps between
 * barriers, and around the ends of the route.
 */
export class CellTree {
  /** What looking at cells has cost, in units of a budget. */
  work = 0;
  /** Whether any cell was left whole only for being as small as cells may be. */
  truncated = false;
  private readonly space: FreeSpace;
  private readonly ends: readonly Position[];
  private readonly finest: number;
  private readonly coarsest: number;
  private readonly root: Cell;
  private count = 0;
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
    const half = size / 2;
    this.root = this.createCell(corner[0] + half, corner[1] + half, corner[2] + half, half);
  }

  /** The open cells that touch a cell, at a corner or more. */
  neighbours(cell: Cell): Cell[] {
    const { x, y, z, half } = cell;
    const { planar } = this.space;
    let top = cell;
    for (; top.parent; top = top.parent) {
      const offset = Math.max(
        Math.abs(top.x - x),
        Math.abs(top.y - y),
        planar ? 0 : Math.abs(top.z - z),
      );
      if (offset + 1.5 * half < top.half) break;
    }
    const found: Cell[] = [];
    this.collect(top, x, y, z, half * (1 + 1e-6), found);
    this.work += found.length * WORK.neighbour;
    return found;
  }

  /** The open cells that come within `reach` of a point along every axis. */
  around([x, y, z]: Position, reach: number): Cell[] {
    const found: Cell[] = [];
    this.collect(this.root, x, y, z, reach, found);
    return found;
  }

  private collect(cell: Cell, x: number, y: number, z: number, reach: number, found: Cell[]): void {
    cell.state ??= this.classify(cell);
    if (cell.state === "open") found.push(cell);
    if (cell.state !== "split") return;
    const children = (cell.children ??= this.split(cell));
    // Cells are scattered in memory, so children are picked by their octant and not looked at.
    const octants =
      halvesMet(x - cell.x, reach, 0b01010101) &
      halvesMet(y - cell.y, reach, 0b00110011) &
      halvesMet(z - cell.z, reach, 0b00001111);
    for (let octant = 0; octant < 8; octant++) {
      const child = (octants >> octant) & 1 ? children[octant] : undefined;
      if (child) this.collect(child, x, y, z, reach, found);
    }
  }

  private createCell(x: number, y: number, z: number, half: number, parent?: Cell): Cell {
    const point = this.space.clamp([x, y, z]);
    const id = this.count++;
    return {
      id,
      parent,
      x,
      y,
      z,
      half,
      point,
      state: undefined,
      children: undefined,
      barriers: undefined,
    };
  }

  private split(cell: Cell): (Cell | undefined)[] {
    const { min, max } = this.space.region;
    const { x, y, z } = cell;
    const half = cell.half / 2;
    const isInside = (middle: number, axis: number, side: number): boolean =>
      middle >= max[axis] ? side < 0 : side > 0 || middle > min[axis];
    const children: (Cell | undefined)[] = [];
    for (let octant = 0; octant < 8; octant++) {
      const east = octant & 1 ? half : -half;
      const north = octant & 2 ? half : -half;
      const up = octant & 4 ? half : -half;
      const inside = isInside(x, 0, east) && isInside(y, 1, north) && isInside(z, 2, up);
      children.push(inside ? this.createCell(x + east, y + north, z + up, half, cell) : undefined);
    }
    return children;
  }

  private classify(cell: Cell): Cell["state"] {
    if (2 * cell.half > this.coarsest) return "split";
    const { space, normal } = this;
    const [x, y, z] = cell.point;
    const radius = this.radiusOf(cell);
    // Twice what this cell needs, so that the list serves its children, whose points lie elsewhere.
    const candidates = cell.parent?.barriers ?? space.near(x, y, x, y, (REACH + 1) * radius);
    this.work += WORK.cell + candidates.length * WORK.barrier;
    const near: number[] = [];
    const normals: Vector3[] = [];
    let least = Infinity;
    const barriers: number[] = [];
    for (const barrier of candidates) {
      const slack = space.slack(barrier, x, y, z, normal);
      if (slack < -radius) return "shut";
      least = Math.min(least, slack);
      if (slack < (REACH + 1) * radius) barriers.push(barrier);
      if (slack >= REACH * radius) continue;
      near.push(barrier);
      normals.push([normal[0], normal[1], space.planar ? 0 : normal[2]]);
    }
    if (
      least < radius &&
      (this.holdsEnd(cell, radius) || this.isGap(cell, radius, near, normals))
    ) {
      cell.barriers = barriers;
      if (2 * cell.half > this.finest) return "split";
      this.truncated = true;
    }
    return least >= -ROUNDING ? "open" : "shut";
  }

  /** From the cell's point to the furthest corner of its part of the region. */
  private radiusOf({ x, y, z, half, point }: Cell): number {
    const { min, max } = this.space.region;
    const along = (middle: number, axis: number): number =>
      Math.max(
        point[axis] - Math.max(middle - half, min[axis]),
        Math.min(middle + half, max[axis]) - point[axis],
      );
    return Math.sqrt(along(x, 0) ** 2 + along(y, 1) ** 2 + along(z, 2) ** 2);
  }

  private holdsEnd({ point }: Cell, radius: number): boolean {
    return this.ends.some((end) => distance(end, point) <= 2 * radius);
  }

  /** Whether the cell may lie between two barriers, or between one and the edge of the region. */
  private isGap(
    { point, half }: Cell,
    radius: number,
    near: number[],
    normals: Vector3[],
  ): boolean {
    const { space } = this;
    // Only over a cell that is small beside the clearance does a normal stay much the same.
    const opposed = (a: Position, b: Position): boolean =>
      half > space.clearance / 4 || dot(a, b) < FACING * Math.sqrt(dot(a, a) * dot(b, b));
    for (let first = 0; first < near.length; first++) {
      for (let second = 0; second < first; second++) {
        if (
          opposed(normals[first], normals[second]) &&
          !areJoined(space, near[first], near[second])
        )
          return true;
      }
    }
    return SIDES.some(({ axis, sign, normal }) => {
      const edge = (sign > 0 ? space.region.min : space.region.max)[axis];
      if ((axis === 2 && space.planar) || sign * (point[axis] - edge) >= REACH * radius)
        return false;
      return near.some(
        (barrier, at) =>
          opposed(normal, normals[at]) && !meetsEdge(space, barrier, axis, sign, edge),
      );
    });
  }
}

function isBox({ solids }: FreeSpace, barrier: number): boolean {
  const kind = barrier >= 0 && solids.obstacleOf(barrier).shape.kind;
  return kind === "box" || kind === "grid";
}

/** Two boxes that touch make a flat wall or a square corner, and never a gap. */
function areJoined(space: FreeSpace, first: number, second: number): boolean {
  if (!isBox(space, first) || !isBox(space, second)) return false;
  const { extents } = space.solids;
  for (let low = 0, high = 3; low < 3; low++, high++) {
    if (extents[first * 6 + low] > extents[second * 6 + high] + ROUNDING) return false;
    if (extents[second * 6 + low] > extents[first * 6 + high] + ROUNDING) return false;
  }
  return true;
}

/** Whether a barrier meets an edge of the region squarely: a box any edge, an upright solid the floor or ceiling. */
function meetsEdge(
  space: FreeSpace,
  barrier: number,
  axis: number,
  sign: number,
  edge: number,
): boolean {
  if (barrier < 0) return false;
  const square =
    axis === 2 ? space.solids.obstacleOf(barrier).shape.kind !== "sphere" : isBox(space, barrier);
  return (
    square && sign * (edge - space.solids.extents[barrier * 6 + axis + (sign > 0 ? 0 : 3)]) >= 0
  );
}

/** The octants that an interval meets along one axis, as bits. `lower` has those of the lower half. */
function halvesMet(offset: number, reach: number, lower: number): number {
  return (offset <= reach ? lower : 0) | (offset >= -reach ? ~lower : 0);
}
