// How far each node is from each robot's goal. On a large map a robot sees few of them, so a table
// is filled by A* from the goal towards the start, and taken further when the robot strays from
// what is known (Silver, "Cooperative pathfinding", 2005).
import type { Graph } from "./graph.ts";
import type { Configuration } from "./instance.ts";
import type { Roadmap } from "./roadmap.ts";

export const UNREACHED = 0xffff;

export class HopTables {
  /**
   * Each robot's table in turn. An entry is one more than the hops, so that an unknown one is 0: the
   * system then need not supply the pages that are never touched.
   */
  private readonly entries: Uint16Array;
  private readonly size: number;
  private readonly graph: Graph;
  private readonly places: Int32Array;
  private readonly starts: Configuration;
  private readonly goals: Configuration;
  /** For each table that is not complete: the known nodes that may have unknown neighbours. */
  private readonly rims: (Uint16Array | undefined)[];
  private readonly stack: Int32Array;
  private readonly rim: Uint16Array;

  constructor(roadmap: Roadmap, starts: Configuration, goals: Configuration) {
    this.graph = roadmap.graph;
    this.size = this.graph.size;
    this.places = roadmap.places;
    this.starts = starts;
    this.goals = goals;
    this.entries = new Uint16Array(goals.length * this.size);
    this.rims = Array.from(goals, () => undefined);
    this.stack = new Int32Array(this.size);
    this.rim = new Uint16Array(this.size);
    // Only on the lattice's own edges does each hop change A*'s estimate by exactly one.
    const isLazy = roadmap.regular === this.size && this.size < UNREACHED;
    goals.forEach((goal, robot) => {
      if (!isLazy) return this.fill(robot);
      this.entries[robot * this.size + (this.stack[0] = goal)] = 1;
      this.flood(robot, 1);
    });
  }

  /** `UNREACHED` only if there is no way. */
  from(robot: number, node: number): number {
    if (this.entries[robot * this.size + node] === 0) this.reach(robot, node);
    return this.known(robot, node);
  }

  /** `UNREACHED` where it is not known yet. A known node's nearer neighbours are all known. */
  known(robot: number, node: number): number {
    return (this.entries[robot * this.size + node] - 1) & UNREACHED;
  }

  private fill(robot: number): void {
    const table = this.entries.subarray(robot * this.size, (robot + 1) * this.size);
    this.graph.spread(this.goals[robot], table);
  }

  private reach(robot: number, node: number): void {
    while (this.entries[robot * this.size + node] === 0) {
      const rim = this.rims[robot];
      if (!rim) return;
      this.flood(robot, this.stepOut(robot * this.size, rim));
    }
  }

  /** Stacks the unknown neighbours of a rim, and gives their number. */
  private stepOut(table: number, rim: Uint16Array): number {
    const { stack, entries } = this;
    const { offsets, targets } = this.graph;
    let size = 0;
    for (let at = 0; at < rim.length; at++) {
      const node = rim[at];
      for (let edge = offsets[node], end = offsets[node + 1]; edge < end; edge++) {
        const next = targets[edge];
        if (entries[table + next] !== 0) continue;
        entries[table + next] = entries[table + node] + 1;
        stack[size++] = next;
      }
    }
    return size;
  }

  /** Goes on from the stacked nodes by every hop towards the start, which costs A* nothing. */
  private flood(robot: number, stacked: number): void {
    const { stack, rim, places, entries } = this;
    const { offsets, targets, directions } = this.graph;
    const table = robot * this.size;
    const start = 3 * this.starts[robot];
    const x = places[start];
    const y = places[start + 1];
    const z = places[start + 2];
    let kept = 0;
    for (let head = 0, tail = stacked; head < tail; head++) {
      const node = stack[head];
      const further = entries[table + node] + 1;
      const towards =
        sidesOf(x - places[3 * node]) |
        (sidesOf(y - places[3 * node + 1]) << 2) |
        (sidesOf(z - places[3 * node + 2]) << 4);
      let isRim = 0;
      for (let edge = offsets[node], end = offsets[node + 1]; edge < end; edge++) {
        const next = targets[edge];
        if (entries[table + next] !== 0) continue;
        if (directions[edge] & towards) {
          entries[table + next] = further;
          stack[tail++] = next;
        } else {
          isRim = 1;
        }
      }
      rim[kept] = node;
      kept += isRim;
    }
    this.rims[robot] = kept > 0 ? rim.slice(0, kept) : undefined;
  }
}

/** The bit of the direction along x in which an offset leads, if it is not 0. */
function sidesOf(offset: number): number {
  return (-offset >>> 31) | ((offset >>> 31) << 1);
}
