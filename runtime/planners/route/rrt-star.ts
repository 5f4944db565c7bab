// RRT* (Karaman and Frazzoli, 2011) as in Fink, section 2.2. Once it has a route, it draws only
// points that could shorten it (Gammell, Srinivasa and Barfoot, 2014).
import { advance, distance, dot, mix, type Position, subtract } from "../../geometry/vector.ts";
import type { Budget } from "../budget.ts";
import type { PathPlanner, PathProblem, Route } from "../planner.ts";
import { Grower, type Meeting, RandomTree, WORK } from "./random-tree.ts";
import { tighten } from "./shaping.ts";

/** Draws that fall outside the region or the ellipsoid are made again, up to this many times. */
const REDRAWS = 20;

export const rrtStar: PathPlanner = {
  kind: "path",
  findRoutes(problem, search) {
    const { space, from, to } = problem;
    if (space.isClear(from, to)) return [[from, to]];
    const route = growOptimal(problem, new Grower(problem, search), search.budget);
    return route ? [tighten(route, space)] : [];
  },
};

/** The best route in the tree when the iterations run out. */
export function growOptimal(
  problem: PathProblem,
  grower: Grower,
  budget: Budget,
): Route | undefined {
  const meeting = grower.connect();
  if (!meeting) return undefined;
  const star = new RewiredTree(problem, grower, budget);
  const goal = star.adopt(meeting);
  const { tree, costs } = star;
  while (grower.iterate()) {
    const target = drawInformed(problem, costs[goal], grower);
    const [parent] = tree.nearest(target, 1);
    const point = grower.steer(tree.points[parent], target);
    if (point) star.insert(point, parent);
  }
  return tree.wayTo(goal);
}

/** A tree in which each new point takes its cheapest parent, and offers itself to its neighbours. */
class RewiredTree {
  readonly tree: RandomTree;
  readonly costs = [0];
  private readonly children: number[][] = [[]];
  private readonly grower: Grower;
  private readonly budget: Budget;
  /** Optimal in the limit with this many neighbours, times the logarithm of the tree's size. */
  private readonly neighbourFactor: number;

  constructor({ space, from }: PathProblem, grower: Grower, budget: Budget) {
    this.tree = new RandomTree(from, budget);
    this.grower = grower;
    this.budget = budget;
    this.neighbourFactor = Math.E * (1 + 1 / (space.planar ? 2 : 3));
  }

  /** Takes in both trees of a meeting, and gives the goal's node. */
  adopt({ trees: [out, back], nodes }: Meeting): number {
    for (let node = 1; node < out.points.length; node++)
      this.insert(out.points[node], out.parents[node]);
    const adopted = new Map<number, number>();
    let last = nodes[0];
    for (const node of back.ancestry(nodes[1])) {
      last = this.insert(back.points[node], last);
      adopted.set(node, last);
    }
    back.points.forEach((point, node) => {
      if (!adopted.has(node))
        adopted.set(node, this.insert(point, adopted.get(back.parents[node])!));
    });
    return last;
  }

  /** Adds a point that has a clear line to the node `seen`. */
  insert(point: Position, seen: number): number {
    const { tree, costs, children, grower } = this;
    const { points } = tree;
    const count = Math.ceil(this.neighbourFactor * Math.log(points.length + 1));
    const near = this.budget.spent ? [] : tree.nearest(point, count, grower.step);
    const costVia = (node: number): number => costs[node] + distance(points[node], point);
    let parent = seen;
    let cost = costVia(seen);
    for (const node of near) {
      if (costVia(node) >= cost || !grower.isClear(points[node], point)) continue;
      parent = node;
      cost = costVia(node);
    }
    const added = tree.add(point, parent);
    costs.push(cost);
    children.push([]);
    children[parent].push(added);
    for (const node of near) {
      const saving = costs[node] - cost - distance(point, points[node]);
      if (saving > 1e-9 && grower.isClear(point, points[node])) this.rewire(node, added, saving);
    }
    return added;
  }

  private rewire(node: number, parent: number, saving: number): void {
    const { tree, costs, children } = this;
    const siblings = children[tree.parents[node]];
    siblings.splice(siblings.indexOf(node), 1);
    children[parent].push(node);
    tree.parents[node] = parent;
    const descendants = [node];
    for (const descendant of descendants) {
      costs[descendant] -= saving;
      for (const child of children[descendant]) descendants.push(child);
    }
    this.budget.spend(descendants.length * WORK.look);
  }
}

/** A point of the region by way of which the ends are no more than `length` apart. */
function drawInformed({ space, from, to }: PathProblem, length: number, grower: Grower): Position {
  const apart = distance(from, to);
  const major = length / 2;
  const minor = Math.sqrt(Math.max(0, length ** 2 - apart ** 2)) / 2;
  const axis = subtract(to, from);
  const signed = (): number => 2 * grower.random() - 1;
  // Either set may be far smaller than the other, so draws are made from each in turn.
  for (let draw = 0; draw < REDRAWS; draw++) {
    const anywhere = grower.draw();
    if (distance(from, anywhere) + distance(anywhere, to) <= length) return anywhere;
    const ball: Position = [signed(), signed(), space.planar ? 0 : signed()];
    if (dot(ball, ball) > 1) continue;
    const stretch = ((major - minor) * dot(ball, axis)) / apart ** 2;
    const point = advance(advance(mix(from, to, 0.5), ball, minor), axis, stretch);
    if (space.inRegion(point)) return space.clamp(point);
  }
  return grower.draw();
}
