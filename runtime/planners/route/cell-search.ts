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
/** The work that a finer search may do once there is a route. */
const SHORTCUT_WORK = 50_000;
/** Leaning on the heuristic a little saves flooding every route of the same length. */
const GREED = 1.02;
/** After this many turns, the search from the goal gets one turn in `BACKWARD_TURN`. */
const HEAD_START = 1000;
const BACKWARD_TURN = 4;
/** What checking a line costs, in units of a budget. */
const CHECK_WORK = 1;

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
  const sizes = [fits ? grid.cell : 2 * clearance, clearance / 4].filter(
    (size) => size > 3 * FINEST,
  );
  let best: Route | undefined;
  for (const finest of [...sizes, FINEST]) {
    const tree = new CellTree(space, [from, to], finest, grid);
    const longest = best ? WORTH_FINDING * lengthOf(best) : Infinity;
    const most = Math.min(budget.left, best ? SHORTCUT_WORK : Infinity);
    best = race(space, tree, { from, to, finest, longest }, style, most) ?? best;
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
}

/**
 * Searches from the start and, if that is slow, from the goal as well. An end that is shut in, or
 * hard to get into, then settles the matter without the whole map being flooded.
 */
function race(
  space: FreeSpace,
  tree: CellTree,
  query: Query,
  style: SearchStyle,
  most: number,
): Route | undefined {
  const forward = new CellSearch(space, tree, query, style);
  let backward: CellSearch | undefined;
  for (let turn = 0; tree.work < most; turn++) {
    if (!forward.advance()) return forward.route;
    if (turn < HEAD_START || turn % BACKWARD_TURN > 0) continue;
    backward ??= new CellSearch(space, tree, { ...query, from: query.to, to: query.from }, style);
    if (!backward.advance()) return backward.route?.toReversed();
  }
  return undefined;
}

class CellSearch {
  route: Route | undefined;
  private readonly space: FreeSpace;
  private readonly tree: CellTree;
  private readonly style: SearchStyle;
  private readonly longest: number;
  private readonly start: Visit;
  private readonly goal: Visit;
  /** The cells around the start, and those around the goal. */
  private readonly first: Set<Visit>;
  private readonly last: Set<Visit>;
  private readonly visits: (Visit | undefined)[] = [];
  private readonly open = new FlatQueue<Visit>();

  constructor(
    space: FreeSpace,
    tree: CellTree,
    { from, to, finest, longest }: Query,
    style: SearchStyle,
  ) {
    this.space = space;
    this.tree = tree;
    this.style = style;
    this.longest = longest;
    this.start = createVisit(from);
    this.goal = createVisit(to);
    this.first = new Set(tree.around(from, 2 * finest).map(this.visitOf));
    this.last = new Set(tree.around(to, 2 * finest).map(this.visitOf));
    this.start.cost = 0;
    this.open.push(this.start, 0);
  }

  /** Closes one more cell, or tries to. False once the search is over. */
  advance(): boolean {
    const { open, goal } = this;
    let visit = open.pop();
    while (visit && (visit.closed || visit.cost === Infinity)) visit = open.pop();
    if (!visit) return false;
    const neighbours = this.neighboursOf(visit);
    if (!this.settle(visit, neighbours)) return true;
    visit.closed = true;
    if (visit === goal) {
      this.route = routeTo(goal);
      return false;
    }
    const parent = (this.style.anyAngle && visit.parent) || visit;
    for (const next of neighbours) {
      if (next.closed) continue;
      const cost = this.costVia(parent, next);
      const rest = distance(next.point, goal.point);
      if (cost >= next.cost || cost + rest > this.longest) continue;
      next.cost = cost;
      next.parent = parent;
      open.push(next, cost + GREED * rest);
    }
    return true;
  }

  private readonly visitOf = (cell: Cell): Visit => {
    const { visits } = this;
    while (visits.length <= cell.id) visits.push(undefined);
    return (visits[cell.id] ??= createVisit(cell.point, cell));
  };

  private neighboursOf(visit: Visit): Visit[] {
    const { first, last, start, goal } = this;
    if (!visit.cell) return [...(visit === start ? first : last)];
    const neighbours = this.tree.neighbours(visit.cell).map(this.visitOf);
    if (first.has(visit)) neighbours.push(start);
    if (last.has(visit)) neighbours.push(goal);
    return neighbours;
  }

  private costVia(parent: Visit, { point }: Visit): number {
    return parent.cost + distance(parent.point, point) * (1 + (this.style.penalty?.(point) ?? 0));
  }

  /**
   * An edge is checked only when its end comes off the queue. If it is blocked, the end takes the
   * cheapest closed neighbour that can see it, or waits to be reached some other way.
   */
  private settle(visit: Visit, neighbours: Visit[]): boolean {
    const sees = ({ point }: Visit): boolean => {
      this.tree.work += CHECK_WORK;
      return this.space.isClear(point, visit.point);
    };
    if (!visit.parent || sees(visit.parent)) return true;
    const parent = neighbours
      .filter(({ closed }) => closed)
      .sort((a, b) => this.costVia(a, visit) - this.costVia(b, visit))
      .find(sees);
    visit.parent = parent;
    visit.cost = parent ? this.costVia(parent, visit) : Infinity;
    return parent !== undefined;
  }
}

function createVisit(point: Position, cell?: Cell): Visit {
  return { point, cell, cost: Infinity, parent: undefined, closed: false };
}

function routeTo(goal: Visit): Route {
  const route: Position[] = [];
  for (let visit: Visit | undefined = goal; visit; visit = visit.parent) route.push(visit.point);
  return route.reverse();
}
