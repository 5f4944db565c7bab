import type { Position } from "../../geometry/vector.ts";

/** What a table's entry can hold. */
const FURTHEST = 0xffff;
const ROUNDING = 1e-9;

/** Nodes joined by edges that lead both ways. */
export class Graph {
  readonly size: number;
  /** Node n's neighbours are `targets` from `offsets[n]` up to `offsets[n + 1]`. */
  readonly offsets: Int32Array;
  readonly targets: Int32Array;
  /** For each edge, the one that leads back. */
  readonly reverses: Int32Array;
  /** For each edge, a bit for each way that it leads: east, west, north, south, up and down. */
  readonly directions: Uint8Array;
  readonly mostNeighbours: number;
  private readonly queue: Int32Array;

  /** `ends` holds the two ends of each edge in turn. */
  constructor(positions: readonly Position[], ends: readonly number[]) {
    this.size = positions.length;
    this.offsets = new Int32Array(this.size + 1);
    this.targets = new Int32Array(ends.length);
    this.reverses = new Int32Array(ends.length);
    this.directions = new Uint8Array(ends.length);
    this.queue = new Int32Array(this.size);
    this.mostNeighbours = this.count(ends);
    this.join(positions, ends);
  }

  /** The edge between two neighbours. */
  edgeBetween(from: number, to: number): number {
    let edge = this.offsets[from];
    while (this.targets[edge] !== to) edge++;
    return edge;
  }

  /** Breadth first, puts one more than its edges from a goal at each node of a table of zeros. */
  spread(goal: number, table: Uint16Array): void {
    const { offsets, targets, queue } = this;
    table[(queue[0] = goal)] = 1;
    for (let head = 0, tail = 1; head < tail; head++) {
      const node = queue[head];
      const further = table[node] + 1;
      if (further > FURTHEST) return;
      for (let edge = offsets[node], end = offsets[node + 1]; edge < end; edge++) {
        const next = targets[edge];
        if (table[next] !== 0) continue;
        table[next] = further;
        queue[tail++] = next;
      }
    }
  }

  /** Sets the offsets, and gives the most neighbours that a node has. */
  private count(ends: readonly number[]): number {
    const { offsets } = this;
    for (let at = 0; at < ends.length; at++) offsets[ends[at] + 1]++;
    let most = 0;
    for (let node = 0; node < this.size; node++) {
      most = Math.max(most, offsets[node + 1]);
      offsets[node + 1] += offsets[node];
    }
    return most;
  }

  private join(positions: readonly Position[], ends: readonly number[]): void {
    const { targets, reverses, directions } = this;
    const filled = this.offsets.slice();
    for (let at = 0; at < ends.length; at += 2) {
      const there = filled[ends[at]]++;
      const back = filled[ends[at + 1]]++;
      targets[there] = ends[at + 1];
      targets[back] = ends[at];
      reverses[there] = back;
      reverses[back] = there;
      for (let axis = 0; axis < 3; axis++) {
        const change = positions[ends[at + 1]][axis] - positions[ends[at]][axis];
        if (Math.abs(change) < ROUNDING) continue;
        directions[there] |= (change > 0 ? 1 : 2) << (2 * axis);
        directions[back] |= (change > 0 ? 2 : 1) << (2 * axis);
      }
    }
  }
}
