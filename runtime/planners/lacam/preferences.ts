import type { Random } from "../random.ts";
import type { HopTables } from "./hop-tables.ts";
import { type Configuration, type Instance, NONE } from "./instance.ts";
import { Ranking } from "./ranking.ts";

/** Ties are broken by noise from 0 up to this, which the other costs are measured against. */
const NOISE = 256;
/** A hop outweighs every way of breaking a tie. */
const HOP = 64 * NOISE;
/** A guide outweighs the two hops by which any two choices differ. */
const GUIDE = 4 * HOP;
const HINDRANCE = 2 * NOISE;
/** For pushing a robot off its goal, which undoes its arrival. */
const EVICTION = 1.5 * NOISE;
/** A robot mostly keeps its direction. Among neighbours in a group of more than a few, that makes queues longer. */
const [TURN, FEW] = [180, 64];
/** Drawing a number costs more than all the rest of a move, so a table of them is used in turn. */
const DRAWS = 1021;

/** Nearer to the goal first. Ties go to what keeps out of others' way, and then to going straight on. */
export class Preferences extends Ranking {
  private readonly hops: HopTables;
  private readonly goals: Configuration;
  private readonly standing: Int32Array;
  private readonly noise = new Uint8Array(DRAWS);
  private drawn = 0;

  constructor(instance: Instance, standing: Int32Array, random: Random) {
    super(instance);
    this.hops = instance.hops;
    this.goals = instance.goals;
    this.standing = standing;
    for (let at = 0; at < DRAWS; at++) this.noise[at] = NOISE * random();
  }

  rankBackwards(robot: number, here: number): void {
    this.rank(robot, here, true);
  }

  stays(robot: number, here: number): boolean {
    return here === (this.guide ?? this.goals)[robot];
  }

  rank(robot: number, here: number, backing = false): number {
    const { ranked, costs, standing, hops } = this;
    const { offsets, targets, directions } = this.graph;
    const first = robot * this.stride;
    const edges = offsets[here] - 1;
    const count = offsets[here + 1] - edges;
    const left = hops.from(robot, here);
    const hop = backing ? -HOP : HOP;
    const before = this.before[robot];
    let behind = 0;
    let crowd = 0;
    ranked[first] = here;
    costs[0] = NOISE / 2;
    for (let choice = 1; choice < count; choice++) {
      const node = (ranked[first + choice] = targets[edges + choice]);
      this.drawn = this.drawn > 0 ? this.drawn - 1 : DRAWS - 1;
      costs[choice] = hop * Math.min(hops.known(robot, node) - left, 1) + this.noise[this.drawn];
      if (node === before) behind = directions[this.graph.reverses[edges + choice]];
      crowd |= ~standing[node];
    }
    if (crowd !== 0) this.mindOthers(first, count, here);
    if (crowd === 0 || this.goals.length <= FEW) {
      for (let choice = 1; choice < count; choice++) {
        if (directions[edges + choice] & behind) costs[choice] -= TURN;
      }
    }
    if (this.guide && !backing) this.follow(first, count, this.guide[robot]);
    this.sort(first, count);
    return count;
  }

  /** Stepping aside beats being pushed along a neighbour's way (Okumura and Nagai, 2025). */
  private mindOthers(first: number, count: number, here: number): void {
    const { ranked, costs, hops } = this;
    for (let beside = 1; beside < count; beside++) {
      const other = this.standing[ranked[first + beside]];
      if (other === NONE) continue;
      if (this.goals[other] === ranked[first + beside]) {
        costs[beside] += EVICTION;
        continue;
      }
      const level = hops.known(other, here);
      for (let choice = 1; choice < count; choice++) {
        const hinders = choice !== beside && hops.known(other, ranked[first + choice]) < level;
        if (hinders) costs[choice] += HINDRANCE;
      }
    }
  }

  private follow(first: number, count: number, node: number): void {
    for (let choice = 0; choice < count; choice++) {
      if (this.ranked[first + choice] === node) this.costs[choice] -= GUIDE;
    }
  }
}
