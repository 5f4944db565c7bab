// Priority inheritance with backtracking (Okumura, Machida, Défago and Tamura, 2022), for robots
// with real size: one move may have to push several others, and is taken back if any cannot go.
import type { Budget } from "../budget.ts";
import type { Random } from "../random.ts";
import { APART } from "./bodies.ts";
import { Corridors } from "./corridors.ts";
import { type Configuration, type Instance, NONE } from "./instance.ts";
import { PlainPreferences } from "./plain-preferences.ts";
import { Preferences } from "./preferences.ts";
import type { Ranking } from "./ranking.ts";
import type { Graph } from "./graph.ts";

/** Moves that a step must contain, as a list. */
export interface Constraint {
  robot: number;
  node: number;
  depth: number;
  rest: Constraint | undefined;
}

/** A longer chain of pushes would overflow the stack. */
const MOST_PUSHED = 800;
/** Up to this many robots, looking at each is quicker than looking at the nodes around. */
const FEW = 120;
const NOBODY: readonly number[] = [];

/** Finds one step for all robots. A robot that has not decided yet is always free to stay. */
export class Pibt {
  private readonly instance: Instance;
  private readonly graph: Graph;
  private readonly budget: Budget;
  private readonly corridors: Corridors;
  private readonly preferences: Ranking;
  private now: Configuration;
  private readonly next: Configuration;
  /** The robot at each node, and the one that goes there. */
  private readonly standing: Int32Array;
  private readonly claimed: Int32Array;
  /** 1 for a robot that was pushed in this step and could not go. */
  private readonly stuck: Uint8Array;
  /** The robots that have decided, in order. */
  private readonly trail: Int32Array;
  private decided = 0;

  constructor(instance: Instance, random: Random, budget: Budget) {
    const { roadmap, starts } = instance;
    this.instance = instance;
    this.graph = roadmap.graph;
    this.budget = budget;
    this.now = starts;
    this.next = new Int32Array(starts.length).fill(NONE);
    this.trail = new Int32Array(starts.length);
    this.stuck = new Uint8Array(starts.length);
    this.standing = new Int32Array(roadmap.positions.length).fill(NONE);
    this.claimed = this.standing.slice();
    this.corridors = new Corridors(instance, this.standing);
    this.preferences = new (instance.isSecond ? PlainPreferences : Preferences)(
      instance,
      this.standing,
      random,
    );
  }

  /** The configuration after `now`, which came after `before`, unless the constraint allows none. */
  step(
    before: Configuration,
    now: Configuration,
    order: Int32Array,
    constraint: Constraint | undefined,
    guide?: Configuration,
  ): Configuration | undefined {
    const { standing, next } = this;
    this.now = now;
    this.preferences.before = before;
    this.preferences.guide = guide;
    this.stuck.fill(0);
    for (let robot = 0; robot < now.length; robot++) standing[now[robot]] = robot;
    let result: Configuration | undefined;
    if (this.obey(constraint)) {
      for (let at = 0; at < order.length; at++) if (next[order[at]] === NONE) this.lead(order[at]);
      result = next.slice();
    }
    this.undo(0);
    for (let robot = 0; robot < now.length; robot++) standing[now[robot]] = NONE;
    return result;
  }

  private obey(constraint: Constraint | undefined): boolean {
    for (let each = constraint; each; each = each.rest) {
      if (this.collides(each.robot, each.node, this.nearby(each.robot))) return false;
      this.decide(each.robot, each.node);
    }
    for (let each = constraint; each; each = each.rest) {
      if (!this.push(each.robot, this.nearby(each.robot), 0)) return false;
    }
    return true;
  }

  /** Moves a robot that nobody pushes. */
  private lead(robot: number): void {
    const here = this.now[robot];
    const isDone = this.preferences.stays(robot, here);
    if (isDone || !this.move(robot, 0)) this.decide(robot, here);
    if (isDone || this.next[robot] !== here || this.instance.bodies.plain[here]) return;
    const [wanted] = this.preferences.list(robot, here);
    if (wanted !== here) this.shoo(robot, wanted, 0);
  }

  private move(robot: number, depth: number): boolean {
    if (this.stuck[robot] || depth > MOST_PUSHED) return false;
    const here = this.now[robot];
    const nearby = this.nearby(robot);
    const { ranked, stride } = this.preferences;
    const first = robot * stride;
    const count = this.preferences.rank(robot, here);
    const partner = this.corridors.findPartner(robot, here, ranked[first], this.next);
    if (partner !== NONE) this.preferences.rankBackwards(robot, here, count);
    for (let choice = 0; choice < count; choice++) {
      const node = ranked[first + choice];
      if (!this.attempt(robot, node, nearby, depth)) continue;
      if (partner !== NONE && choice === 0 && this.next[partner] === NONE) {
        this.attempt(partner, here, this.nearby(partner), depth);
      }
      return true;
    }
    this.stuck[robot] = 1;
    return false;
  }

  private attempt(robot: number, node: number, nearby: readonly number[], depth: number): boolean {
    if (this.collides(robot, node, nearby)) return false;
    const mark = this.decided;
    this.decide(robot, node);
    if (this.push(robot, nearby, depth)) return true;
    this.undo(mark);
    return false;
  }

  /** Whether a move clashes with one that is decided. */
  private collides(robot: number, node: number, nearby: readonly number[]): boolean {
    const { now, next } = this;
    const facing = this.standing[node];
    if (this.claimed[node] !== NONE) return true;
    if (facing !== NONE && facing !== robot && next[facing] === now[robot]) return true;
    return nearby !== NOBODY && this.grazes(robot, node, nearby);
  }

  private grazes(robot: number, node: number, nearby: readonly number[]): boolean {
    const { now, next } = this;
    this.budget.spend(nearby.length / 4);
    for (const other of nearby) {
      if (next[other] === NONE) continue;
      if (this.instance.bodies.gap(now[robot], node, now[other], next[other]) < APART) return true;
    }
    return false;
  }

  /** Moves everyone who would be in the way of a robot's move by staying. */
  private push(robot: number, nearby: readonly number[], depth: number): boolean {
    const { next } = this;
    const facing = this.standing[next[robot]];
    if (facing !== NONE && next[facing] === NONE && !this.move(facing, depth + 1)) return false;
    return nearby === NOBODY || this.pushAside(robot, nearby, depth);
  }

  private pushAside(robot: number, nearby: readonly number[], depth: number): boolean {
    for (const other of nearby) {
      if (this.blocks(other, robot, this.next[robot]) && !this.move(other, depth + 1)) return false;
    }
    return true;
  }

  private blocks(other: number, robot: number, node: number): boolean {
    const { now, next, instance } = this;
    if (next[other] !== NONE) return false;
    return instance.bodies.gap(now[robot], node, now[other], now[other]) < APART;
  }

  /** Where others cannot clear a robot's way within one step, they start to while it waits. */
  private shoo(robot: number, wanted: number, depth: number): void {
    const { now, instance, graph } = this;
    for (const other of this.nearby(robot)) {
      if (depth > MOST_PUSHED || !this.blocks(other, robot, wanted)) continue;
      const here = now[other];
      const roomAt = (node: number): number =>
        Math.min(1, instance.bodies.gap(now[robot], wanted, node, node));
      const ranked = this.preferences.list(other, here);
      const aside = ranked.filter((node) => roomAt(node) > roomAt(here));
      aside.sort((a, b) => roomAt(b) - roomAt(a));
      const nearby = this.nearby(other);
      this.budget.spend(graph.offsets[here + 1] - graph.offsets[here]);
      if (aside.some((node) => this.attempt(other, node, nearby, depth))) continue;
      this.decide(other, here);
      if (aside.length > 0) this.shoo(other, aside[0], depth + 1);
    }
  }

  /** The robots whose moves may clash with this one's, other than by sharing a node or an edge. */
  private nearby(robot: number): readonly number[] {
    return this.instance.bodies.plain[this.now[robot]] ? NOBODY : this.findNearby(robot);
  }

  private findNearby(robot: number): number[] {
    const { now, standing } = this;
    const { bodies, roadmap } = this.instance;
    const here = now[robot];
    const found: number[] = [];
    if (now.length <= FEW) {
      for (let other = 0; other < now.length; other++) {
        if (other !== robot && bodies.areWithinReach(here, now[other])) found.push(other);
      }
      this.budget.spend(now.length / 8);
      return found;
    }
    const nodes = roadmap.within(roadmap.positions[here], bodies.reach);
    for (const node of nodes)
      if (standing[node] !== NONE && node !== here) found.push(standing[node]);
    this.budget.spend(nodes.length / 4);
    return found;
  }

  private decide(robot: number, node: number): void {
    this.next[robot] = node;
    this.claimed[node] = robot;
    this.trail[this.decided++] = robot;
  }

  private undo(mark: number): void {
    const { trail, next, claimed } = this;
    while (this.decided > mark) {
      const robot = trail[--this.decided];
      claimed[next[robot]] = NONE;
      next[robot] = NONE;
    }
  }
}
