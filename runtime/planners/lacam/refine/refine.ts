// Large-neighbourhood search: a few robots' paths are taken up and planned again one by one, and the
// new ones are kept unless they cost more. Li, Chen, Harabor, Stuckey and Koenig, "Anytime
// multi-agent path finding via large neighborhood search" (2021).
import type { Budget } from "../../budget.ts";
import type { Random } from "../../random.ts";
import { APART } from "../bodies.ts";
import type { Instance } from "../instance.ts";
import { makespanOf, nodeAt, type Path, stepsAlone, sumOfCostsOf } from "../paths.ts";
import { IntervalSearch } from "./intervals.ts";
import { Neighbourhoods } from "./neighbourhoods.ts";
import { Reservations } from "./reservations.ts";

/** Nodes times steps. A schedule that is larger is left as it is. */
const MOST_RESERVATIONS = 400_000_000;
/** In the budget's units: drawing a neighbourhood, besides a look at each robot. */
const DRAW_WORK = 100;
/** The share of the draws that take the last robot to arrive, while it is later than aimed for and after. */
const [URGENT, CALM] = [0.5, 0.1];

export interface Terms {
  /** While the makespan is above this, it is the chief concern. */
  aim: number;
  /** The makespan may grow up to this, but only where the others gain more steps than it loses. */
  most: number;
}

/** Lowers the sum of costs until the budget is spent or no robot is late. */
export function refine(
  instance: Instance,
  given: readonly Path[],
  { aim, most }: Terms,
  random: Random,
  budget: Budget,
): readonly Path[] {
  if (instance.roadmap.graph.size * Math.max(most, makespanOf(given)) > MOST_RESERVATIONS)
    return given;
  const refiner = new Refiner(instance, given, most, random, budget);
  while (refiner.delay > 0 && !budget.spent) {
    refiner.attempt(random() < (refiner.makespan > aim ? URGENT : CALM));
  }
  return refiner.paths;
}

class Refiner {
  readonly paths: Path[];
  /** The sum of costs, less what it would be were each robot alone. */
  delay: number;
  makespan: number;
  private readonly most: number;
  private readonly instance: Instance;
  private readonly least: Int32Array;
  private readonly reservations: Reservations;
  private readonly search: IntervalSearch;
  private readonly neighbourhoods: Neighbourhoods;
  private readonly random: Random;
  private readonly budget: Budget;

  constructor(
    instance: Instance,
    given: readonly Path[],
    most: number,
    random: Random,
    budget: Budget,
  ) {
    const { roadmap } = instance;
    const paths = (this.paths = [...given]);
    this.most = most;
    this.instance = instance;
    this.random = random;
    this.budget = budget;
    this.makespan = makespanOf(paths);
    this.least = stepsAlone(instance);
    this.delay = sumOfCostsOf(paths) - this.least.reduce((sum, steps) => sum + steps, 0);
    this.reservations = new Reservations(roadmap.graph.size, Math.max(most, this.makespan));
    paths.forEach((path, robot) => this.reservations.reserve(robot, path));
    this.search = new IntervalSearch(instance, this.reservations);
    this.neighbourhoods = new Neighbourhoods(
      instance,
      paths,
      this.reservations,
      this.least,
      random,
    );
  }

  attempt(forLast: boolean): void {
    const { paths, reservations, least, search } = this;
    const group = this.neighbourhoods.draw(this.delay, forLast);
    const before = group.map((robot) => paths[robot]);
    let spare = 0;
    for (const robot of group) {
      reservations.release(paths[robot]);
      spare += paths[robot].length - 1 - least[robot];
    }
    let planned = 0;
    for (const robot of group) {
      const latest = Math.min(Math.max(this.most, this.makespan), least[robot] + spare);
      const path = search.find(robot, latest, Math.floor(this.random() * 60));
      if (!path) break;
      reservations.reserve(robot, (paths[robot] = path));
      spare -= path.length - 1 - least[robot];
      planned++;
    }
    this.budget.spend(DRAW_WORK + paths.length / 8 + search.work);
    search.work = 0;

    const growth = makespanOf(group.map((robot) => paths[robot])) - this.makespan;
    const isBetter = planned === group.length && (growth <= 0 || spare > growth);
    if (isBetter && group.every((robot) => this.keepsApart(robot))) {
      this.delay -= spare;
      if (growth > 0 || makespanOf(before) === this.makespan) this.makespan = makespanOf(paths);
      return;
    }
    for (let at = 0; at < planned; at++) reservations.release(paths[group[at]]);
    group.forEach((robot, at) => reservations.reserve(robot, (paths[robot] = before[at])));
  }

  /** The search knows only of shared nodes and edges. Off the plain lattice, bodies clash sooner. */
  private keepsApart(robot: number): boolean {
    const { paths } = this;
    const { bodies } = this.instance;
    for (let time = 0; time < this.reservations.horizon; time++) {
      const from = nodeAt(paths[robot], time);
      if (bodies.plain[from]) continue;
      const to = nodeAt(paths[robot], time + 1);
      this.budget.spend(paths.length / 4);
      for (let other = 0; other < paths.length; other++) {
        const there = nodeAt(paths[other], time);
        if (other === robot || !bodies.areWithinReach(from, there)) continue;
        if (bodies.gap(from, to, there, nodeAt(paths[other], time + 1)) < APART) return false;
      }
    }
    return true;
  }
}
