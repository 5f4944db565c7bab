// Two ways to the quickest sequence of primitives. Each gives the node at which it ends.
import FlatQueue from "flatqueue";
import { distance } from "../../geometry/vector.ts";
import type { Search } from "../planner.ts";
import type { Lattice, Move, Node } from "./lattice.ts";

/** Seconds by which two sums of the same primitives may differ. */
const SAME = 1e-9;
/** The share of the samples that are the goal, and the nodes that are scanned for one unit of work. */
const [GOAL_BIAS, SCAN] = [0.05, 100];

function relax(from: Node, { to, primitive }: Move): boolean {
  const cost = from.cost + primitive.seconds;
  if (cost >= to.cost - SAME) return false;
  Object.assign(to, { cost, parent: from, via: primitive });
  return true;
}

/** A*, which is exact: nothing reaches the goal sooner than in a straight line at the top speed. */
export function searchExactly(lattice: Lattice, { budget }: Search): Node | undefined {
  const open = new FlatQueue<Node>();
  const boundOf = ({ cost, position }: Node): number =>
    cost + distance(position, lattice.problem.to) / lattice.fastest;
  let best: { node?: Node; cost: number } = { cost: Infinity };
  for (open.push(lattice.start, 0); open.length > 0 && open.peekValue()! < best.cost;) {
    if (budget.spent) return undefined;
    const node = open.pop()!;
    const cost = node.cost + lattice.finishFrom(node);
    if (cost < best.cost) best = { node, cost };
    for (const move of lattice.movesFrom(node))
      if (relax(node, move)) open.push(move.to, boundOf(move.to));
  }
  return best.node;
}

/**
 * Fink's dynamic RRT* (2019, section 3.2.1). Each sample adds the new pose that comes nearest to it,
 * under its quickest parent, and any saving is passed on through the tree.
 */
export function growTree(
  lattice: Lattice,
  iterations: number,
  { random, budget }: Search,
): Node | undefined {
  const { space, to } = lattice.problem;
  const { min, max } = space.region;
  const tree = new Set<Node>();
  // Poses that one primitive reaches from the tree. Each has its quickest parent already.
  const fringe = [lattice.start];
  for (let count = 0; count <= iterations && fringe.length > 0 && !budget.spent; count++) {
    const [x, y] =
      random() < GOAL_BIAS
        ? to
        : [0, 1].map((axis) => min[axis] + random() * (max[axis] - min[axis]));
    let [nearest, least] = [0, Infinity];
    fringe.forEach(({ position }, at) => {
      const squared = (position[0] - x) ** 2 + (position[1] - y) ** 2;
      if (squared < least) [nearest, least] = [at, squared];
    });
    budget.spend(fringe.length / SCAN);
    const changed = fringe.splice(nearest, 1);
    tree.add(changed[0]);
    for (const node of changed) {
      for (const move of lattice.movesFrom(node)) {
        if (move.to.cost === Infinity) fringe.push(move.to);
        if (relax(node, move) && tree.has(move.to)) changed.push(move.to);
      }
    }
  }
  const ends = [...tree].map((node) => ({ node, cost: node.cost + lattice.finishFrom(node) }));
  const best = ends.reduce((quickest, end) => (end.cost < quickest.cost ? end : quickest));
  return best.cost < Infinity ? best.node : undefined;
}
