// One robot's soonest way among the others' paths. A state is a node for as long as it is free:
// Phillips and Likhachev, "SIPP: safe interval path planning for dynamic environments" (2011).
import { Buckets } from "../buckets.ts";
import type { Graph } from "../graph.ts";
import type { HopTables } from "../hop-tables.ts";
import { type Instance, NONE } from "../instance.ts";
import type { Path } from "../paths.ts";
import type { Reservations } from "./reservations.ts";

const MOST_STATES = 1 << 18;

export class IntervalSearch {
  /** The states that all searches have made. */
  work = 0;
  private readonly instance: Instance;
  private readonly graph: Graph;
  private readonly hops: HopTables;
  private readonly reservations: Reservations;
  private readonly queue: Buckets;
  /** For each state, the first step at which its node is taken again. */
  private readonly ends = new Int32Array(MOST_STATES);
  /** The states at each node, as a list. An entry left by an earlier search names another node. */
  private readonly latest: Int32Array;
  private readonly earlier = new Int32Array(MOST_STATES);
  /** The step from which nobody else comes to the goal. */
  private hold = 0;

  constructor(instance: Instance, reservations: Reservations) {
    this.instance = instance;
    this.graph = instance.roadmap.graph;
    this.hops = instance.hops;
    this.reservations = reservations;
    this.queue = new Buckets(MOST_STATES, reservations.horizon + 2);
    this.latest = new Int32Array(this.graph.size);
  }

  /** Nothing, if it cannot arrive by `latest`. `twist` chooses among equally good ways. */
  find(robot: number, latest: number, twist: number): Path | undefined {
    const { queue, reservations, ends } = this;
    const start = this.instance.starts[robot];
    const goal = this.instance.goals[robot];
    this.hold = reservations.freeFrom(goal);
    if (this.hold > latest) return undefined;
    queue.clear();
    this.add(start, 0, reservations.nextTaken(start, 0), 0, NONE);
    let state = queue.pop();
    for (; state !== NONE; state = queue.pop()) {
      if (queue.nodes[state] === goal && ends[state] > reservations.horizon) break;
      if (ends[state] > 0) this.expand(robot, state, latest, twist);
    }
    this.work += queue.count;
    return state === NONE ? undefined : this.pathTo(state);
  }

  private expand(robot: number, state: number, latest: number, twist: number): void {
    const { reservations, hops } = this;
    const { offsets, targets } = this.graph;
    const node = this.queue.nodes[state];
    const soonest = this.queue.times[state] + 1;
    const end = this.ends[state];
    const count = offsets[node + 1] - offsets[node];
    for (let choice = 0; choice < count; choice++) {
      const next = targets[offsets[node] + ((choice + twist) % count)];
      const left = hops.from(robot, next);
      const last = Math.min(end, latest - left);
      for (let time = soonest; time <= last;) {
        time = reservations.nextFree(next, time);
        if (time > last) break;
        if (time === end && reservations.oncoming(node, next, time) !== NONE) break;
        const until = reservations.nextTaken(next, time);
        this.add(next, time, until, left, state);
        time = until + 1;
      }
    }
  }

  private add(node: number, time: number, end: number, left: number, parent: number): void {
    const { queue, ends, earlier, latest } = this;
    const isListed = latest[node] < queue.count && queue.nodes[latest[node]] === node;
    const first = isListed ? latest[node] : NONE;
    for (let other = first; other !== NONE; other = earlier[other]) {
      if (ends[other] !== end) continue;
      if (queue.times[other] <= time) return;
      ends[other] = 0;
      break;
    }
    // All that would be too early for the goal arrive together, so the nearest to it goes first.
    const state = queue.push(time + left <= this.hold ? left : time + left, node, time, parent);
    if (state === NONE) return;
    ends[state] = end;
    earlier[state] = first;
    latest[node] = state;
  }

  private pathTo(last: number): Path {
    const { nodes, times, parents } = this.queue;
    const path = new Int32Array(times[last] + 1);
    for (let state = last, time = times[last]; time >= 0; time--) {
      if (time < times[state]) state = parents[state];
      path[time] = nodes[state];
    }
    return path;
  }
}
