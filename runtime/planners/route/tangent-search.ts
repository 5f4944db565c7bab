// A* over the tangent graph (Liu and Arimoto, 1992), whose edges are checked as they come off the queue.
import FlatQueue from "flatqueue";
import type { FreeSpace, Parked } from "../../geometry/free-space.ts";
import { distance, type Position, wrapAngle } from "../../geometry/vector.ts";
import { Budget } from "../budget.ts";
import type { PathProblem, Route } from "../planner.ts";
import {
  cornersAround,
  type Disc,
  discAt,
  discsOfParked,
  endsOf,
  type Sense,
  type Tangent,
  tangentBetween,
} from "./discs.ts";
import { Section, SENSES } from "./section.ts";
import { skipCorners } from "./shaping.ts";

/** A route, the knowledge that there is none, or neither. */
export type Finding = Route | "no way" | "undecided";

/** A way from the start to the end of a tangent. */
interface Arrival {
  tangent: Tangent;
  cost: number;
  /** The signed angle that it goes round the previous disc. */
  sweep: number;
  previous: Arrival | undefined;
}

interface Scope {
  /** The discs whose tangents are worked out afresh. */
  loose: readonly Disc[];
  /** The others. */
  remembered: Section | undefined;
  /** No longer route is looked for. */
  longest: number;
  /** The weight on the heuristic. At 1, the route found is the shortest. */
  greed: number;
}

interface Visited {
  /** Whether nothing comes near the exposed part of the disc, so that its arcs need no check. */
  open: boolean;
  arrivals: Arrival[];
}

/** Beyond these, cells are quicker: the graph's work grows with the square of its size. */
const MOST_SOLIDS = 20_000;
const MOST_DISCS = 8000;
/** The share of a budget that may be spent here, which leaves the rest for another method. */
const BUDGET_SHARE = 0.5;
/** From this many discs on, nearly all tangents are blocked, and the rest are worth remembering. */
const MANY_DISCS = 400;
/** Detours, as factors on the straight line. Trying the short ones first leaves out far discs. */
const DETOURS = [1.02, 1.1, 1.4, 2.5, Infinity];
const FEW_DISCS = 40;
/** Among this many parked robots, a great many routes are nearly shortest, and the work is capped. */
const CROWD = 150;
const CROWD_WORK = 20_000;
/** When that runs out, one more search leans on its heuristic. */
const HASTE = { greed: 1.4, detour: 1.6, work: 40_000 };
/** In units of the budget. */
const WORK = { pair: 0.25, rememberedPair: 0.04, check: 1 };
/** The share of a route's length that its chords may add to its arcs. */
const CHORD_EXCESS = 7e-4;
const WIDEST_TURN = Math.PI / 2 + 1e-6;
const ANGLE_ROUNDING = 1e-9;
const COST_ROUNDING = 1e-9;

/** The shortest route in a planar space. */
export function searchTangents(problem: PathProblem, budget: Budget): Finding {
  const { space, from, to } = problem;
  if (space.solids.owners.length > MOST_SOLIDS) return "undecided";
  const section = Section.of(space);
  const parked = discsOfParked(space);
  if (section.discs.length + parked.length > MOST_DISCS) return "undecided";

  const remembered = section.discs.length >= MANY_DISCS ? section : undefined;
  const loose = remembered ? parked : [...section.discs, ...parked];
  /** Tries each detour in turn, within some work between them all. */
  const attempt = (detours: number[], greed: number, most: number): Finding => {
    const allowed = Math.min(most, budget.left * BUDGET_SHARE);
    const share = new Budget(allowed);
    let arrival: Arrival | undefined;
    for (const detour of detours) {
      if (arrival || share.spent) break;
      const longest = detour * (distance(from, to) + space.clearance);
      arrival = new TangentSearch(problem, { loose, remembered, longest, greed }, share).run();
    }
    budget.spend(allowed - share.left);
    if (arrival) return routeOf(problem, arrival) ?? "undecided";
    const exhaustive = !share.spent && detours.includes(Infinity) && space.parked.every(isRound);
    return exhaustive ? "no way" : "undecided";
  };
  const detours = loose.length > FEW_DISCS ? DETOURS : [Infinity];
  if (parked.length <= CROWD) return attempt(detours, 1, Infinity);
  const finding = attempt(detours, 1, CROWD_WORK);
  return finding === "undecided" ? attempt([HASTE.detour], HASTE.greed, HASTE.work) : finding;
}

function isRound({ keepOut: { downwash } }: Parked): boolean {
  return downwash?.[0] === downwash?.[1];
}

class TangentSearch {
  private readonly space: FreeSpace;
  private readonly problem: PathProblem;
  private readonly remembered: Section | undefined;
  private readonly longest: number;
  private readonly greed: number;
  private readonly budget: Budget;
  private readonly goal: Disc;
  /** The discs within reach whose tangents are not remembered. */
  private readonly loose: Set<Disc>;
  private readonly fixed: readonly Disc[];
  private readonly visited = new Map<Disc, Visited>();
  private readonly queue = new FlatQueue<Arrival>();

  constructor(problem: PathProblem, { loose, remembered, longest, greed }: Scope, budget: Budget) {
    const { space, from, to } = problem;
    const inReach = ({ x, y, radius }: Disc): boolean => {
      const centre: Position = [x, y, from[2]];
      return distance(from, centre) + distance(centre, to) - 2 * radius <= longest;
    };
    this.space = space;
    this.problem = problem;
    this.remembered = remembered;
    this.longest = longest;
    this.greed = greed;
    this.budget = budget;
    this.goal = discAt(to[0], to[1], 0);
    this.loose = new Set(loose.filter(inReach));
    this.fixed = remembered?.discs.filter(inReach) ?? [];
  }

  run(): Arrival | undefined {
    const { queue, budget } = this;
    const [x, y, z] = this.problem.from;
    this.leave(discAt(x, y, 0), 1, undefined);
    for (let arrival = queue.pop(); arrival && !budget.spent; arrival = queue.pop()) {
      const { tangent, previous, sweep } = arrival;
      if (this.isPlainlyBeaten(tangent, arrival.cost)) continue;
      budget.spend(WORK.check);
      if (!this.space.isClear(...endsOf(tangent, z))) continue;
      if (previous && !this.isArcClear(previous.tangent, sweep)) continue;
      if (tangent.disc === this.goal) return arrival;
      const { arrivals } = this.visit(tangent.disc);
      const isBeatenBy = (rival: Arrival): boolean =>
        undercuts(rival, tangent, arrival.cost) &&
        this.isArcClear(rival.tangent, wrapAngle(tangent.meets - rival.tangent.meets));
      if (arrivals.some(isBeatenBy)) continue;
      arrivals.push(arrival);
      this.leave(tangent.disc, tangent.sense, arrival);
    }
    return undefined;
  }

  /** Queues every tangent that leaves a disc. */
  private leave(disc: Disc, sense: Sense, previous: Arrival | undefined): void {
    const { loose, fixed, remembered, budget } = this;
    const offerAll = (others: Iterable<Disc>): void => {
      for (const other of others) {
        for (const otherSense of SENSES) {
          this.offer(tangentBetween(disc, sense, other, otherSense), previous);
        }
      }
    };
    this.offer(tangentBetween(disc, sense, this.goal, 1), previous);
    offerAll(loose);
    budget.spend(loose.size * WORK.pair);
    if (remembered && previous && !loose.has(disc)) {
      for (const tangent of remembered.tangentsFrom(disc, sense)) this.offer(tangent, previous);
      // Charged as if they were new, so that the budget runs out at the same place on every call.
      budget.spend(remembered.discs.length * WORK.rememberedPair);
    } else {
      offerAll(fixed);
      budget.spend(fixed.length * WORK.pair);
    }
  }

  private offer(tangent: Tangent | undefined, previous: Arrival | undefined): void {
    if (!tangent) return;
    let cost = tangent.length;
    let sweep = 0;
    if (previous) {
      const { disc, sense, meets } = previous.tangent;
      let angle = sense * (tangent.leaves - meets);
      if (angle < -ANGLE_ROUNDING) {
        if (disc.spread < Math.PI) return;
        angle += 2 * Math.PI;
      }
      sweep = sense * angle;
      cost += previous.cost + angle * disc.radius;
    }
    const rest = Math.sqrt((tangent.toX - this.goal.x) ** 2 + (tangent.toY - this.goal.y) ** 2);
    if (cost + rest > this.longest || this.isPlainlyBeaten(tangent, cost)) return;
    this.queue.push({ tangent, cost, sweep, previous }, cost + this.greed * rest);
  }

  private visit(disc: Disc): Visited {
    let visited = this.visited.get(disc);
    if (!visited) {
      const open = this.checkArc(disc, -disc.spread, 2 * disc.spread);
      this.visited.set(disc, (visited = { open, arrivals: [] }));
    }
    return visited;
  }

  private isPlainlyBeaten(tangent: Tangent, cost: number): boolean {
    const visited = this.visited.get(tangent.disc);
    if (!visited?.open) return false;
    for (const rival of visited.arrivals) if (undercuts(rival, tangent, cost)) return true;
    return false;
  }

  private isArcClear({ disc, meets }: Tangent, sweep: number): boolean {
    return this.visit(disc).open || this.checkArc(disc, meets, sweep);
  }

  private checkArc(disc: Disc, bearing: number, sweep: number): boolean {
    this.budget.spend(4 * WORK.check);
    return cornersAround(this.space, disc, bearing, sweep, WIDEST_TURN) !== undefined;
  }
}

/** Whether an earlier arrival on a disc gets to a tangent's end as cheaply, by going round it. */
function undercuts(rival: Arrival, { disc, meets }: Tangent, cost: number): boolean {
  const angle = Math.abs(wrapAngle(meets - rival.tangent.meets));
  return rival.cost + angle * disc.radius <= cost + COST_ROUNDING;
}

/** Lays chords around the arcs, as few as keep the length. None, if rounding leaves one blocked. */
function routeOf({ space, from, to }: PathProblem, last: Arrival): Route | undefined {
  const bends: { tangent: Tangent; sweep: number }[] = [];
  let curved = 0;
  for (let { previous, sweep } = last; previous; { previous, sweep } = previous) {
    bends.push({ tangent: previous.tangent, sweep });
    curved += Math.abs(sweep) * previous.tangent.disc.radius;
  }
  // Chords that turn by a small angle are longer than their arc by a twelfth of its square.
  const widest = Math.min(
    WIDEST_TURN / 2,
    Math.sqrt((12 * CHORD_EXCESS * last.cost) / Math.abs(curved)),
  );
  const points = [from];
  for (const { tangent, sweep } of bends.reverse()) {
    const around = (turn: number): Position[] | undefined =>
      cornersAround(space, tangent.disc, tangent.meets, sweep, turn);
    points.push(...(around(widest) ?? around(WIDEST_TURN) ?? []));
  }
  const route = skipCorners([...points, to], space);
  return space.isRouteClear(route) ? route : undefined;
}
