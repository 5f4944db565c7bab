// PIBT sees one step ahead, and so walks into jams. Before each step, every robot here plans its next
// few among the others' plans, at a price for each meeting, and PIBT follows those where it can. After
// Arita and Okumura, "Local guidance for configuration-based multi-agent pathfinding" (2025).
import type { Budget } from "../budget.ts";
import type { Random } from "../random.ts";
import { Buckets } from "./buckets.ts";
import type { Graph } from "./graph.ts";
import type { HopTables } from "./hop-tables.ts";
import { type Configuration, type Instance, NONE } from "./instance.ts";

/** In steps of delay: meeting another's guide path, and pushing a robot off its goal. */
const [MEETING, EVICTION] = [3, 6];
/** The steps that are looked ahead. */
const WINDOW = 20;
/** The points of a path, one for each time. */
const LENGTH = WINDOW + 1;
/** The steps for which they are followed while the group comes no nearer to its goals. */
const PATIENCE = 8;
const [MOST_STATES, MOST_COST] = [1 << 16, 1 << 10];

export class Guides {
  /** Where each robot's path leads from the configuration that was last given. */
  private readonly next: Configuration;
  private readonly paths: Int32Array;
  /** For each node and time, and each edge and time, the price of the paths that use it. */
  private readonly visits: Uint16Array;
  private readonly crossings: Uint16Array;
  /** The least cost at which a node has been reached at a time, counted down from `floor`. */
  private readonly reached: Int32Array;
  private floor = 0;
  private readonly queue = new Buckets(MOST_STATES, MOST_COST);
  /** The fewest hops that all the robots have had left, and the steps since. */
  private leastLeft = Infinity;
  private stalled = 0;
  private last: Configuration | undefined;
  private readonly graph: Graph;
  private readonly hops: HopTables;
  private readonly goals: Configuration;
  private readonly random: Random;
  private readonly budget: Budget;

  constructor(instance: Instance, random: Random, budget: Budget) {
    const { roadmap, goals } = instance;
    this.graph = roadmap.graph;
    this.hops = instance.hops;
    this.goals = goals;
    this.random = random;
    this.budget = budget;
    this.next = new Int32Array(goals.length);
    this.paths = new Int32Array(goals.length * LENGTH).fill(NONE);
    this.visits = new Uint16Array(this.graph.size * LENGTH);
    this.crossings = new Uint16Array(this.graph.targets.length * LENGTH);
    this.reached = new Int32Array(this.visits.length);
  }

  /** Where the paths lead from a configuration, until the next call. Nothing, where PIBT is to go alone. */
  from(now: Configuration, order: Int32Array): Configuration | undefined {
    if (this.budget.spent || this.isStalled(now)) return undefined;
    if (now === this.last) return this.next;
    const { paths } = this;
    for (let robot = 0; robot < now.length; robot++) this.moveOn(robot, now[robot]);
    for (let round = this.last ? 1 : 0; round < 2; round++) {
      for (let at = 0; at < order.length; at++) this.review(order[at], now);
    }
    for (let robot = 0; robot < now.length; robot++) this.next[robot] = paths[robot * LENGTH + 1];
    this.budget.spend(now.length * LENGTH);
    this.last = now;
    return this.next;
  }

  /** Guides can circle for ever where PIBT's own rules would get through. */
  private isStalled(now: Configuration): boolean {
    let left = 0;
    for (let robot = 0; robot < now.length; robot++) left += this.hops.from(robot, now[robot]);
    this.stalled = left < this.leastLeft ? 0 : this.stalled + 1;
    this.leastLeft = Math.min(this.leastLeft, left);
    return this.stalled > PATIENCE;
  }

  /** Drops a path's first step and adds one at its end, or drops all of it if it was not followed. */
  private moveOn(robot: number, here: number): void {
    const { paths } = this;
    const first = robot * LENGTH;
    if (paths[first] === NONE) return;
    const isFollowed = paths[first + 1] === here;
    if (isFollowed && paths[first] === here && this.isParked(robot)) return;
    this.mark(robot, -1);
    if (!isFollowed) {
      paths[first] = NONE;
      return;
    }
    paths.copyWithin(first, first + 1, first + LENGTH);
    paths[first + LENGTH - 1] = this.onwardFrom(robot, paths[first + LENGTH - 2]);
    this.mark(robot, 1);
  }

  private onwardFrom(robot: number, node: number): number {
    const { offsets, targets } = this.graph;
    const left = this.hops.from(robot, node);
    let best = node;
    let least = Infinity;
    for (let edge = offsets[node]; edge < offsets[node + 1]; edge++) {
      if (this.hops.known(robot, targets[edge]) >= left) continue;
      const price = this.visits[(targets[edge] + 1) * LENGTH - 1] + this.random();
      if (price >= least) continue;
      best = targets[edge];
      least = price;
    }
    return best;
  }

  private review(robot: number, now: Configuration): void {
    if (this.paths[robot * LENGTH] !== NONE) {
      if (this.isIdeal(robot)) return;
      this.mark(robot, -1);
    }
    this.plan(robot, now[robot]);
    this.mark(robot, 1);
  }

  private isParked(robot: number): boolean {
    for (let at = robot * LENGTH, end = at + LENGTH; at < end; at++) {
      if (this.paths[at] !== this.goals[robot]) return false;
    }
    return true;
  }

  /** Whether a path loses no time and meets no other. */
  private isIdeal(robot: number): boolean {
    const { paths, hops, graph } = this;
    const first = robot * LENGTH;
    const left = hops.known(robot, paths[first]);
    const own = this.priceOf(robot);
    for (let time = 1; time < LENGTH; time++) {
      const from = paths[first + time - 1];
      const to = paths[first + time];
      if (hops.known(robot, to) !== Math.max(0, left - time)) return false;
      if (this.visits[to * LENGTH + time] > own) return false;
      if (from !== to && this.crossings[graph.edgeBetween(to, from) * LENGTH + time] > 0)
        return false;
    }
    return true;
  }

  private priceOf(robot: number): number {
    return this.paths[robot * LENGTH] === this.goals[robot] ? EVICTION : MEETING;
  }

  /** Adds a path to the prices, or takes it away. */
  private mark(robot: number, sign: number): void {
    const { paths, graph } = this;
    const price = sign * this.priceOf(robot);
    for (let time = 1, at = robot * LENGTH + 1; time < LENGTH; time++, at++) {
      this.visits[paths[at] * LENGTH + time] += price;
      if (paths[at - 1] === paths[at]) continue;
      this.crossings[graph.edgeBetween(paths[at - 1], paths[at]) * LENGTH + time] += price;
    }
  }

  /** A*, with a state's key the delay and the prices that it has run up. */
  private plan(robot: number, here: number): void {
    const { queue, hops, visits, crossings, reached } = this;
    const { offsets, targets, reverses } = this.graph;
    if (this.floor > 2 ** 30) reached.fill((this.floor = 0));
    const floor = (this.floor += MOST_COST);
    const twist = Math.floor(this.random() * 60);
    queue.clear();
    let end = queue.push(0, here, 0, NONE);
    for (let state = queue.pop(); state !== NONE; state = queue.pop()) {
      const node = queue.nodes[state];
      const time = queue.times[state] + 1;
      const cost = queue.key;
      if (time > 1 && reached[node * LENGTH + time - 1] !== floor - cost) continue;
      end = state;
      if (time === LENGTH) break;
      const left = hops.from(robot, node);
      const count = offsets[node + 1] - offsets[node];
      for (let choice = 0, turn = (twist % count) | 0; choice <= count; choice++) {
        const edge = offsets[node] + (turn = turn + 1 < count ? turn + 1 : 0);
        const next = choice === count ? node : targets[edge];
        let price = visits[next * LENGTH + time];
        if (next !== node) price += crossings[reverses[edge] * LENGTH + time];
        const delay =
          left === 0 && next === node ? 0 : 1 + Math.min(hops.known(robot, next) - left, 1);
        const key = cost + delay + price;
        if (reached[next * LENGTH + time] >= floor - key) continue;
        reached[next * LENGTH + time] = floor - key;
        queue.push(key, next, time, state);
      }
    }
    this.budget.spend(queue.count);
    const first = robot * LENGTH;
    this.paths.fill(queue.nodes[end], first, first + LENGTH);
    for (let state = end; state !== NONE; state = queue.parents[state]) {
      this.paths[first + queue.times[state]] = queue.nodes[state];
    }
  }
}
