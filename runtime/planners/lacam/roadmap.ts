import { type FreeSpace, ROUNDING } from "../../geometry/free-space.ts";
import { distance, type Position } from "../../geometry/vector.ts";
import { findBlockage, POINT_BLOCKED } from "./blockage.ts";
import { Graph } from "./graph.ts";
import type { Lattice } from "./lattice.ts";

/**
 * The clear points and edges of a lattice, and further nodes where the lattice has none: at starts,
 * at goals and in doors. No edge is longer than one pitch.
 */
export class Roadmap {
  readonly lattice: Lattice;
  readonly space: FreeSpace;
  readonly positions: Position[] = [];
  /** The nodes below this number are the lattice's own. */
  readonly regular: number;
  /** For each of those, how many pitches it is from the origin along x, y and z. */
  readonly places: Int32Array;
  /** The node at each point of the lattice, or -1. */
  private readonly nodeAt: Int32Array;
  /** The further nodes, by the nearest point of the lattice. */
  private readonly extras = new Map<number, number[]>();
  /** The two ends of each edge in turn. */
  private readonly edges: number[] = [];
  private built: Graph | undefined;

  constructor(lattice: Lattice, space: FreeSpace) {
    this.lattice = lattice;
    this.space = space;
    const blockage = findBlockage(lattice, space);
    this.nodeAt = new Int32Array(blockage.length).fill(-1);
    this.places = new Int32Array(3 * blockage.length);
    for (let z = 0; z < lattice.size[2]; z++) {
      for (let y = 0; y < lattice.size[1]; y++) this.layRow(blockage, y, z);
    }
    this.regular = this.positions.length;
  }

  get graph(): Graph {
    return (this.built ??= new Graph(this.positions, this.edges));
  }

  /** The node at a position. If there is none, one is made and joined to those that it can see. */
  insert(position: Position): number {
    const point = this.pointOf(position);
    if (this.isAt(this.nodeAt[point], position)) return this.nodeAt[point];
    const visible = this.visibleFrom(position);
    if (visible.length > 0 && this.isAt(visible[0], position)) return visible[0];
    const node = this.positions.push(position) - 1;
    this.extras.set(point, [...(this.extras.get(point) ?? []), node]);
    for (const other of visible) this.edges.push(other, node);
    this.built = undefined;
    return node;
  }

  /** Whether one of the lattice's own nodes is just there. */
  hasPointAt(position: Position): boolean {
    const node = this.nodeAt[this.pointOf(position)];
    return node >= 0 && this.stepsBetween(position, this.positions[node]) < 1e-9;
  }

  /** The nodes within one pitch that a straight line reaches, the nearest first. */
  visibleFrom(position: Position): number[] {
    const { positions, space, lattice } = this;
    const stepsTo = (node: number): number => this.stepsBetween(position, positions[node]);
    return this.within(position, lattice.pitch)
      .filter((node) => stepsTo(node) <= 1 + 1e-9 && space.isClear(position, positions[node]))
      .sort((a, b) => stepsTo(a) - stepsTo(b));
  }

  /** A distance in pitches. */
  stepsBetween(a: Position, b: Position): number {
    const { pitch } = this.lattice;
    return Math.hypot((a[0] - b[0]) / pitch[0], (a[1] - b[1]) / pitch[1], (a[2] - b[2]) / pitch[2]);
  }

  /** The nodes within some reach along each axis, and perhaps a few beyond it. */
  within(position: Position, reach: Position): number[] {
    const { size } = this.lattice;
    const low = position.map((value, axis) => this.placeOf(value - reach[axis], axis));
    const high = position.map((value, axis) => this.placeOf(value + reach[axis], axis));
    const found: number[] = [];
    for (let z = low[2]; z <= high[2]; z++) {
      for (let y = low[1]; y <= high[1]; y++) {
        for (let x = low[0]; x <= high[0]; x++) {
          const point = x + size[0] * (y + size[1] * z);
          if (this.nodeAt[point] >= 0) found.push(this.nodeAt[point]);
          const extras = this.extras.get(point);
          if (extras) found.push(...extras);
        }
      }
    }
    return found;
  }

  private layRow(blockage: Uint8Array, y: number, z: number): void {
    const { origin, pitch, size } = this.lattice;
    const { positions, places, nodeAt, edges } = this;
    const row = size[0];
    const layer = row * size[1];
    for (let x = 0, point = row * y + layer * z; x < row; x++, point++) {
      if (blockage[point] >= POINT_BLOCKED) continue;
      const node = (nodeAt[point] = positions.length);
      positions.push([
        origin[0] + x * pitch[0],
        origin[1] + y * pitch[1],
        origin[2] + z * pitch[2],
      ]);
      places[3 * node] = x;
      places[3 * node + 1] = y;
      places[3 * node + 2] = z;
      if (x > 0 && !(blockage[point - 1] & (POINT_BLOCKED | 1))) edges.push(node - 1, node);
      if (y > 0 && !(blockage[point - row] & (POINT_BLOCKED | 2))) {
        edges.push(nodeAt[point - row], node);
      }
      if (z > 0 && !(blockage[point - layer] & (POINT_BLOCKED | 4))) {
        edges.push(nodeAt[point - layer], node);
      }
    }
  }

  private isAt(node: number, position: Position): boolean {
    return node >= 0 && distance(this.positions[node], position) <= ROUNDING / 10;
  }

  /** The nearest point of the lattice. */
  private pointOf(position: Position): number {
    const { size } = this.lattice;
    const row = this.placeOf(position[1], 1) + size[1] * this.placeOf(position[2], 2);
    return this.placeOf(position[0], 0) + size[0] * row;
  }

  private placeOf(value: number, axis: number): number {
    const { origin, pitch, size } = this.lattice;
    return Math.min(size[axis] - 1, Math.max(0, Math.round((value - origin[axis]) / pitch[axis])));
  }
}
