// Rapidly-exploring random trees (LaValle, 1998), grown from both ends (Kuffner and LaValle, 2000).
// To find narrow passages, some targets are drawn in gaps (the bridge test: Hsu et al., 2003), and a
// blocked step slides along what blocks it (retraction: Zhang and Manocha, 2008).
import { argumentOf } from "../../../compiler/ir/value.ts";
import type { FreeSpace } from "../../geometry/free-space.ts";
import { advance, distance, dot, mix, type Position } from "../../geometry/vector.ts";
import type { Budget } from "../budget.ts";
import type { PathProblem, Search } from "../planner.ts";
import type { Random } from "../random.ts";
import { PointTree } from "./point-tree.ts";

/** In units of the budget. */
export const WORK = { look: 0.02, check: 1, draw: 1 };
/** Where no step is given, it is this share of the region's diagonal, or less among many solids. */
const STEP_SHARE = 1 / 12;
const STEP_SPACINGS = 3;
/** A blocked step is tried at full length, then halved this often. */
const HALVINGS = 3;
/** The barriers that a point is pushed out of, one after another, before it is given up. */
const PUSHES = 4;
/** A point is pushed beyond a barrier's edge by up to this share of the clearance. */
const STANDOFF = 0.5;
/** The share of targets that are sought in a gap near the tree, and how many tries each gets. */
const GAP_SHARE = 0.5;
const GAP_TRIES = 6;
/** A gap leaves a centre less room than this many clearances. */
const GAP_WIDTH = 3;
/** The nearest node is often behind a wall, so this many are tried. */
const CANDIDATES = 6;
/** A point that this many nodes can reach adds nothing, and another is drawn, up to `DRAWS` times. */
const CROWD = 4;
const DRAWS = 8;

export class RandomTree {
  readonly parents: number[] = [];
  private readonly index = new PointTree();
  private readonly budget: Budget;

  constructor(root: Position, budget: Budget) {
    this.budget = budget;
    this.add(root, -1);
  }

  get points(): readonly Position[] {
    return this.index.points;
  }

  add(point: Position, parent: number): number {
    this.parents.push(parent);
    return this.index.add(point);
  }

  nearest(target: Position, count: number, reach?: number): number[] {
    this.index.looks = 0;
    const found = this.index.nearest(target, count, reach);
    this.budget.spend(this.index.looks * WORK.look);
    return found;
  }

  /** The nodes from one to the root. */
  ancestry(node: number): number[] {
    const nodes: number[] = [];
    for (let at = node; at >= 0; at = this.parents[at]) nodes.push(at);
    return nodes;
  }

  /** The points from the root to a node. */
  wayTo(node: number): Position[] {
    return this.ancestry(node)
      .map((at) => this.points[at])
      .reverse();
  }
}

/** Two trees that have met: the first from the start, the second from the goal. */
export interface Meeting {
  trees: [RandomTree, RandomTree];
  /** A node of each, with a clear line between them. */
  nodes: [number, number];
}

/** Grows trees for one problem, and counts the iterations that they take. */
export class Grower {
  readonly step: number;
  readonly random: Random;
  private iterationsLeft: number;
  private readonly problem: PathProblem;
  private readonly space: FreeSpace;
  private readonly budget: Budget;
  private readonly goalBias: number;
  private readonly normal = new Float64Array(3);

  constructor(problem: PathProblem, search: Search) {
    const { region, solids, clearance } = problem.space;
    const longest = STEP_SHARE * distance(region.min, region.max);
    const chosen = Math.max(clearance, Math.min(longest, STEP_SPACINGS * solids.spacing));
    this.step = argumentOf(search.arguments, "step", "quantity") ?? chosen;
    this.iterationsLeft = argumentOf(search.arguments, "iterations", "quantity")!;
    this.goalBias = argumentOf(search.arguments, "goal_bias", "quantity")!;
    this.problem = problem;
    this.space = problem.space;
    this.random = search.random;
    this.budget = search.budget;
  }

  /** Begins an iteration, if one is left. */
  iterate(): boolean {
    this.budget.spend(WORK.draw);
    return this.iterationsLeft-- > 0 && !this.budget.spent;
  }

  /** In each iteration one tree takes a step, and the other then heads straight for it. */
  connect(): Meeting | undefined {
    const { problem, budget } = this;
    const trees: Meeting["trees"] = [
      new RandomTree(problem.from, budget),
      new RandomTree(problem.to, budget),
    ];
    for (let turn = 0; this.iterate(); turn++) {
      // The smaller tree is the one that is hemmed in, so it gets three turns in four.
      const smaller = trees[0].points.length <= trees[1].points.length ? 0 : 1;
      const side = turn % 4 === 3 ? 1 - smaller : smaller;
      const [growing, other] = [trees[side], trees[1 - side]];
      let node: number | undefined;
      for (let draw = 0; draw < DRAWS && node === undefined; draw++) {
        const target = this.random() < this.goalBias ? other.points[0] : this.drawFor(growing);
        node = this.extend(growing, target);
      }
      if (node === undefined) continue;
      const met = this.approach(other, growing.points[node]);
      if (met !== undefined) return { trees, nodes: side === 0 ? [node, met] : [met, node] };
    }
    return undefined;
  }

  /** A point anywhere in the region. */
  draw(): Position {
    const { min, max } = this.space.region;
    const along = (axis: number): number => min[axis] + this.random() * (max[axis] - min[axis]);
    return [along(0), along(1), along(2)];
  }

  /** A point at most a step towards a target, with a clear line to it. */
  steer(from: Position, target: Position): Position | undefined {
    const length = distance(from, target);
    if (length === 0) return undefined;
    let share = Math.min(1, this.step / length);
    for (let halving = 0; halving <= HALVINGS; halving++, share /= 2) {
      const point = this.pushOut(mix(from, target, share));
      if (point && distance(from, point) <= this.step * (1 + 1e-9) && this.isClear(from, point))
        return point;
    }
    return undefined;
  }

  isClear(from: Position, to: Position): boolean {
    this.budget.spend(WORK.check);
    return this.space.isClear(from, to);
  }

  private drawFor({ points }: RandomTree): Position {
    const { random, space, normal } = this;
    if (random() >= GAP_SHARE) return this.draw();
    for (let trial = 0; trial < GAP_TRIES; trial++) {
      // Newer points are likelier to be on the frontier.
      const centre = points[Math.floor((1 - random() ** 2) * (points.length - 1))];
      const offset = [random() - 0.5, random() - 0.5, random() - 0.5];
      const [x, y, z] = space.clamp(advance(centre, offset, 4 * this.step));
      const barriers = space.near(x, y, x, y, this.step);
      this.budget.spend(2 * WORK.check + barriers.length * WORK.look);
      if (barriers.length === 0) continue;
      const barrier = barriers[Math.floor(random() * barriers.length)];
      const beside = this.moveToSlack([x, y, z], barrier, 0);
      const away: Position = [normal[0], normal[1], normal[2]];
      const point = beside && this.pushOut(beside);
      if (!point) continue;
      const across = advance(point, away, GAP_WIDTH * space.clearance);
      const pinch = space.pinchOn(across, across, 0);
      if (!pinch || dot(pinch.normal, away) > 0.5) continue;
      const middle = advance(point, away, (GAP_WIDTH * space.clearance + pinch.slack) * random());
      return space.clamp(middle);
    }
    return this.draw();
  }

  /** Takes one step towards a target, and gives the new node. */
  private extend(tree: RandomTree, target: Position): number | undefined {
    const near = tree.nearest(target, CANDIDATES);
    const within = (node: number, reach: number): boolean =>
      distance(tree.points[node], target) <= reach;
    const seen = near.filter(
      (node) => within(node, this.step) && this.isClear(tree.points[node], target),
    );
    if (seen.length > 0) return seen.length < CROWD ? tree.add(target, seen[0]) : undefined;
    const point = this.steer(tree.points[near[0]], target);
    if (!point) return undefined;
    const crowd = tree
      .nearest(point, CROWD, this.step)
      .filter((node) => this.isClear(tree.points[node], point));
    return crowd.length < CROWD ? tree.add(point, near[0]) : undefined;
  }

  /** Steps straight towards a target. Gives the node that has it within a clear step, if one does. */
  private approach(tree: RandomTree, target: Position): number | undefined {
    const near = tree.nearest(target, CANDIDATES);
    let node = near.find((each) => this.isClear(tree.points[each], target));
    if (node === undefined) return undefined;
    while (!this.budget.spent) {
      const from = tree.points[node];
      const share = this.step / distance(from, target);
      if (share >= 1) return node;
      this.budget.spend(WORK.check);
      node = tree.add(mix(from, target, share), node);
    }
    return undefined;
  }

  private pushOut(start: Position): Position | undefined {
    let point: Position | undefined = start;
    let standoff = STANDOFF * this.space.clearance * this.random();
    for (let push = 0; point && push <= PUSHES; push++, standoff /= 4) {
      this.budget.spend(WORK.check);
      const barrier = this.space.blockerOn(point, point);
      if (barrier === undefined) return point;
      point = this.moveToSlack(point, barrier, standoff);
    }
    return undefined;
  }

  /** A step of Newton's method on one barrier's slack, within the region. It leaves `normal` set. */
  private moveToSlack(point: Position, barrier: number, wanted: number): Position | undefined {
    const { space, normal } = this;
    const slack = space.slack(barrier, point[0], point[1], point[2], normal);
    if (space.planar) normal[2] = 0;
    const steepness = dot(normal, normal);
    return steepness > 0
      ? space.clamp(advance(point, normal, (wanted - slack) / steepness))
      : undefined;
  }
}
