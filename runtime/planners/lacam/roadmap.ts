import type { Vector3 } from "../../../compiler/ir/world.ts";
import { type FreeSpace, ROUNDING } from "../../geometry/free-space.ts";
import { distance, type Position } from "../../geometry/vector.ts";
import type { Lattice } from "./lattice.ts";

/** Node n's neighbours are `targets` from `offsets[n]` up to `offsets[n + 1]`. */
export interface Graph {
  offsets: Int32Array;
  targets: Int32Array;
}

export const UNREACHED = 0xffff;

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
    const { origin, pitch, size } = lattice;
    const { positions, edges } = this;
    const nodeAt = (this.nodeAt = new Int32Array(size[0] * size[1] * size[2]).fill(-1));
    const strides = [1, size[0], size[0] * size[1]];
    const longest = Math.max(pitch[0], pitch[1], size[2] > 1 ? pitch[2] : 0);
    for (let point = 0; point < nodeAt.length; point++) {
      const place = strides.map((stride, axis) => Math.floor(point / stride) % size[axis]);
      const position = place.map((count, axis) => origin[axis] + count * pitch[axis]) as Vector3;
      const slack = space.pinchOn(position, position, longest)?.slack ?? longest;
      if (slack < -ROUNDING) continue;
      const node = (nodeAt[point] = positions.push(position) - 1);
      for (let axis = 0; axis < 3; axis++) {
        const before = place[axis] > 0 ? nodeAt[point - strides[axis]] : -1;
        if (before < 0) continue;
        if (slack >= pitch[axis] || space.isClear(positions[before], position)) {
          edges.push(before, node);
        }
      }
    }
    this.regular = positions.length;
  }

  get graph(): Graph {
    return (this.built ??= compress(this.positions.length, this.edges));
  }

  /** The node at a position. If there is none, one is made and joined to those that it can see. */
  insert(position: Position): number {
    const visible = this.visibleFrom(position);
    if (visible.length > 0 && distance(this.positions[visible[0]], position) <= ROUNDING / 10) {
      return visible[0];
    }
    const node = this.positions.push(position) - 1;
    const [x, y, z] = position.map((value, axis) => this.placeOf(value, axis));
    const point = x + this.lattice.size[0] * (y + this.lattice.size[1] * z);
    this.extras.set(point, [...(this.extras.get(point) ?? []), node]);
    for (const other of visible) this.edges.push(other, node);
    this.built = undefined;
    return node;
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

  private placeOf(value: number, axis: number): number {
    const { origin, pitch, size } = this.lattice;
    return Math.min(size[axis] - 1, Math.max(0, Math.round((value - origin[axis]) / pitch[axis])));
  }
}

function compress(nodes: number, edges: readonly number[]): Graph {
  const offsets = new Int32Array(nodes + 1);
  for (const end of edges) offsets[end + 1]++;
  for (let node = 0; node < nodes; node++) offsets[node + 1] += offsets[node];
  const filled = offsets.slice();
  const targets = new Int32Array(edges.length);
  edges.forEach((end, at) => (targets[filled[end]++] = edges[at ^ 1]));
  return { offsets, targets };
}

let queue = new Int32Array(0);

/** The number of edges from each node to a goal, by breadth-first search. */
export function hopsTo({ offsets, targets }: Graph, goal: number): Uint16Array {
  const hops = new Uint16Array(offsets.length - 1).fill(UNREACHED);
  if (queue.length < hops.length) queue = new Int32Array(hops.length);
  const waiting = queue;
  hops[(waiting[0] = goal)] = 0;
  for (let head = 0, tail = 1; head < tail; head++) {
    const node = waiting[head];
    const further = hops[node] + 1;
    if (further === UNREACHED) break;
    for (let edge = offsets[node], end = offsets[node + 1]; edge < end; edge++) {
      const next = targets[edge];
      if (hops[next] !== UNREACHED) continue;
      hops[next] = further;
      waiting[tail++] = next;
    }
  }
  return hops;
}
