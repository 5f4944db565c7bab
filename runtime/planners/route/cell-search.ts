// A* (Hart, Nilsson and Raphael, 1968) and Lazy Theta* (Nash, Koenig and Tovey, 2010) over a tree
// of cells that is refined until it finds any gap with 2 cm to spare.
import FlatQueue from "flatqueue";
import type { Grid } from "../../../compiler/ir/world.ts";
import type { FreeSpace } from "../../geometry/free-space.ts";
import { distance, lengthOf, type Position } from "../../geometry/vector.ts";
import type { Budget } from "../budget.ts";
import type { Route } from "../planner.ts";
import { type Cell, CellTree } from "./cells.ts";

export interface SearchStyle {
  /** Lets a route run straight to any cell that it can see, instead of from each to the next. */
  anyAngle: boolean;
  /** What a metre of travel costs at a point, over and above its length. */
  penalty?: (point: Position) => number;
}

interface Visit {
  point: Position;
  /** Absent at the two ends. */
  cell?: Cell;
  cost: number;
  parent?: Visit;
  closed: boolean;
}

/** Cells this size, in metres, pass through any gap that has 2 cm to spare. */
const FINEST = 0.01;
/** A route within this factor of the straight line is not worth a finer search. */
const GOOD_ENOUGH = 1.1;
/** A finer search looks only for routes that are at most this share of the best so far. */
const WORTH_FINDING = 0.95;
/** The cells that a finer search may look at once there is a route. */
const SHORTCUT_WORK = 30_000;
/** Leaning on the heuristic a little saves flooding every route of the same length. */
const GREED = 1.02;

/** The best route that ever finer cells give, or none if there is none or the budget runs out. */
export function searchCells(
  space: FreeSpace,
  from: Position,
  to: Position,
  style: SearchStyle,
  budget: Budget,
): Route | undefined {
  const grid = gridOf(space);
  const { clearance } = space;
  // Where a robot fits in a map's own cells, their centres lead everywhere that it can go.
  const fits = grid !== undefined && grid.cell >= 2 * clearance;
  const sizes = [fits ? grid.cell : 2 * clearance, clearance / 4].filter((size) => size > FINEST);
  let best: Route | undefined;
  for (const finest of [...sizes, FINEST]) {
    const tree = new CellTree(space, [from, to], finest, grid);
    const longest = best ? WORTH_FINDING * lengthOf(best) : Infinity;
    const most = Math.min(budget.left, best ? SHORTCUT_WORK : Infinity);
    best = search(space, tree, { from, to, finest, longest, most }, style) ?? best;
    budget.spend(tree.work);
    if (budget.spent || !tree.truncated) break;
    if (best && (fits || style.penalty || lengthOf(best) <= GOOD_ENOUGH * distance(from, to)))
      break;
  }
  return best;
}

/** The occupancy grid that a space's solids come from, if any do. */
export function gridOf({ solids }: FreeSpace): Grid | undefined {
  return solids.obstacles.map(({ shape }) => shape).find((shape) => shape.kind === "grid");
}

interface Query {
  from: Position;
  to: Position;
  finest: number;
  longest: number;
  most: number;
}

function search(
  space: FreeSpace,
  tree: CellTree,
  { from, to, finest, longest, most }: Query,
  { anyAngle, penalty }: SearchStyle,
): Route | undefined {
  const start: Visit = { point: from, cost: 0, closed: false };
  const goal: Visit = { point: to, cost: Infinity, closed: false };
  const visits = new Map<Cell, Visit>();
  const visitOf = (cell: Cell): Visit => {
    let visit = visits.get(cell);
    if (!visit) {
      visit = { point: cell.point, cell, cost: Infinity, parent: undefined, closed: false };
      visits.set(cell, visit);
    }
    return visit;
  };
  const [first, last] = [from, to].map((end) => new Set(tree.around(end, 2 * finest).map(visitOf)));
  const neighboursOf = (visit: Visit): Visit[] => {
    if (!visit.cell) return [...(visit === start ? first : last)];
    const neighbours = tree.neighbours(visit.cell).map(visitOf);
    if (first.has(visit)) neighbours.push(start);
    if (last.has(visit)) neighbours.push(goal);
    return neighbours;
  };
  const costVia = (parent: Visit, { point }: Visit): number =>
    parent.cost + distance(parent.point, point) * (1 + (penalty?.(point) ?? 0));

  // An edge is checked only when its end comes off the queue. If it is blocked, the end takes the
  // cheapest closed neighbour that can see it, or waits to be reached some other way.
  const settle = (visit: Visit, neighbours: Visit[]): boolean => {
    if (!visit.parent || space.isClear(visit.parent.point, visit.point)) return true;
    const parent = neighbours
      .filter(({ closed }) => closed)
      .sort((a, b) => costVia(a, visit) - costVia(b, visit))
      .find(({ point }) => space.isClear(point, visit.point));
    visit.parent = parent;
    visit.cost = parent ? costVia(parent, visit) : Infinity;
    return parent !== undefined;
  };

  const open = new FlatQueue<Visit>();
  open.push(start, 0);
  for (let visit = open.pop(); visit && tree.work < most; visit = open.pop()) {
    if (visit.closed || visit.cost === Infinity) continue;
    const neighbours = neighboursOf(visit);
    if (!settle(visit, neighbours)) continue;
    visit.closed = true;
    if (visit === goal) return routeTo(goal);
    const parent = (anyAngle && visit.parent) || visit;
    for (const next of neighbours) {
      if (next.closed) continue;
      const cost = costVia(parent, next);
      const rest = distance(next.point, to);
      if (cost >= next.cost || cost + rest > longest) continue;
      next.cost = cost;
      next.parent = parent;
      open.push(next, cost + GREED * rest);
    }
  }
  return undefined;
}

function routeTo(goal: Visit): Route {
  const route: Position[] = [];
  for (let visit: Visit | undefined = goal; visit; visit = visit.parent) route.push(visit.point);
  return route.reverse();
}
