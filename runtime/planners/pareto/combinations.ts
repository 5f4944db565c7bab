// The search over m routes a robot: Roger (2020), section 3.5. Time is that of the last to arrive,
// so the bound is the maximum norm of the routes' lengths.
import type { KeepOut } from "../../../compiler/ir/vehicle.ts";
import type { Budget } from "../budget.ts";
import { conflictsOf } from "./conflicts.ts";
import { type Course, isPassable, project } from "./projection.ts";
import { type Target, Timetable, type Timing } from "./timetable.ts";
import type { CoordinationSpace, Encounter, Traversal } from "./traversal.ts";

export interface Choices {
  /** By robot, the shortest first. Each has at least one. */
  courses: readonly Course[][];
  keepOutOf: (robot: number, other: number) => KeepOut;
}

export interface Outcome {
  /** Its courses are by robot. */
  timing: Timing;
  encounters: readonly Encounter[];
  /** The ways to give each robot one of its courses. */
  combinations: number;
  /** How many of those were traversed whole. */
  searched: number;
  /** Whether the search for the least makespan came to its end within the budget. */
  fastest: boolean;
  /** Whether that for a timing in which some arrive sooner and none later did. */
  undominated: boolean;
}

/** The share of the budget that is kept for breaking ties, once there is a timing. */
const FOR_TIES = 0.15;
/** With no timing after this share of it, the rest is left for other routes. */
const PATIENCE = 0.6;
/** The work that the first round may do, for ten robots. Each next has more, and ranks them afresh. */
const FIRST_ROUND = 200_000;
const GROWTH = 1.5;
/** No one traversal may take more of a round than this. */
const ONE_TRAVERSAL = 0.05;

/** The least makespan over every combination, with arrival times that no other timing dominates. */
export function searchCombinations(
  choices: Choices,
  traversal: Traversal,
  budget: Budget,
): Outcome | undefined {
  return new CombinationSearch(choices, traversal, budget).run();
}

/**
 * Gives the robots their courses one by one. More robots never make a crossing quicker, so courses
 * that already miss the target prune every combination that has them.
 */
class CombinationSearch {
  private readonly choices: Choices;
  private readonly traversal: Traversal;
  private readonly budget: Budget;
  private readonly timetable: Timetable;
  private readonly encounters = new Map<Course, Map<Course, Encounter | undefined>>();
  private readonly searched = new Set<string>();
  /** By robot, how often it has been the one that did not fit. Those go first. */
  private readonly failures: number[];
  private best: Pick<Outcome, "timing" | "encounters"> | undefined;
  private target: Target;
  private breakingTies = false;
  private effort = 0;
  /** What is left of the budget when the round is over. */
  private floor = 0;
  /** Whether this round has left nothing out. */
  private whole = true;

  constructor(choices: Choices, traversal: Traversal, budget: Budget) {
    const { courses } = choices;
    this.choices = choices;
    this.traversal = traversal;
    this.budget = budget;
    this.timetable = new Timetable(courses, budget);
    this.failures = courses.map(() => 1);
    for (const course of courses.flat()) this.encounters.set(course, new Map());
    // Someone moves at every step, so no timing takes longer than this.
    const longest = courses.flat().reduce((sum, { steps }) => sum + steps, 0);
    this.target = { deadlines: courses.map(() => longest), total: Infinity };
  }

  run(): Outcome | undefined {
    const fastest = this.improve(FOR_TIES * this.budget.left);
    if (!this.best) return undefined;
    this.breakingTies = true;
    this.aimToBeat(this.best.timing);
    const undominated = this.improve(0);
    const combinations = this.choices.courses.reduce((product, { length }) => product * length, 1);
    return { ...this.best, combinations, searched: this.searched.size, fastest, undominated };
  }

  /** True if nothing meets the target in the end, and false if the budget ran out first. */
  private improve(forLater: number): boolean {
    const { budget, choices } = this;
    const unspent = (1 - PATIENCE) * budget.left;
    const reserve = (): number => (this.best ? forLater : unspent);
    const first = FIRST_ROUND * Math.max(1, choices.courses.length / 10) ** 2;
    for (let work = first; budget.left > reserve(); work *= GROWTH) {
      this.effort = ONE_TRAVERSAL * work;
      this.floor = Math.max(reserve(), budget.left - work);
      this.whole = true;
      this.extend({ courses: [], encounters: [], hint: [] }, choices.courses);
      if (this.whole) return true;
    }
    return false;
  }

  private aimToBeat({ times }: Timing): void {
    const arrivals = times.map((each) => each[each.length - 1]);
    const makespan = Math.max(...arrivals);
    this.target = this.breakingTies
      ? { deadlines: arrivals, total: arrivals.reduce((sum, time) => sum + time) - 1 }
      : { deadlines: arrivals.map(() => makespan - 1), total: Infinity };
  }

  /** `waiting` has, for each robot without a course, those that are still open to it. */
  private extend(space: CoordinationSpace, waiting: readonly Course[][]): void {
    const easeOf = (open: Course[]): number => open.length / this.failures[open[0].robot];
    const next = waiting.reduce((a, b) => (easeOf(b) < easeOf(a) ? b : a));
    const rest = waiting.filter((open) => open !== next);
    const held = this.best?.timing.courses[next[0].robot];
    for (const course of [...next].sort((a, b) => Number(b === held) - Number(a === held))) {
      if (this.budget.left <= this.floor) {
        this.whole = false;
        return;
      }
      const courses = [...space.courses, course];
      if (!courses.every((other) => this.fit(course, other))) continue;
      const narrowed = rest.map((open) => open.filter((other) => this.fit(course, other)));
      const starved = narrowed.findIndex((open) => open.length === 0);
      if (starved >= 0) {
        this.failures[course.robot]++;
        this.failures[rest[starved][0].robot]++;
        continue;
      }
      const met = space.courses.flatMap((other) => this.encounterOf(course, other) ?? []);
      const larger = { courses, encounters: [...space.encounters, ...met], hint: space.hint };
      if (rest.length === 0) {
        this.finish(larger);
        continue;
      }
      const timing = this.traverse(larger, narrowed);
      if (timing) this.extend({ ...larger, hint: timing.orders }, narrowed);
      else this.failures[course.robot]++;
    }
  }

  private finish(whole: CoordinationSpace): void {
    const last = whole.courses[whole.courses.length - 1];
    const courses = [...whole.courses].sort((a, b) => a.robot - b.robot);
    const space = { ...whole, courses };
    this.searched.add(courses.map((each) => this.choices.courses[each.robot].indexOf(each)).join());
    for (let timing = this.traverse(space, []); timing; timing = this.traverse(space, [])) {
      this.best = { timing, encounters: space.encounters };
      this.aimToBeat(timing);
    }
    this.failures[last.robot]++;
  }

  private traverse(space: CoordinationSpace, waiting: readonly Course[][]): Timing | undefined {
    const { timetable, budget, effort, target } = this;
    const total = waiting.reduce((left, [shortest]) => left - shortest.steps, target.total);
    budget.spend(40 + space.encounters.length);
    const found = this.traversal(space, { ...target, total }, { timetable, budget, effort });
    if (found === "gave up") this.whole = false;
    return typeof found === "string" ? undefined : found;
  }

  /** Whether two courses could meet the target, if no other robots were there. */
  private fit(course: Course, other: Course): boolean {
    const { deadlines } = this.target;
    this.budget.spend(1);
    if (this.budget.spent) {
      this.whole = false;
      return false;
    }
    if (other.steps > deadlines[other.robot]) return false;
    if (course === other) return true;
    const conflicts = this.encounterOf(course, other)?.conflicts ?? [];
    return conflicts.every((orders) =>
      orders.some(({ follower, arrival }) => arrival <= deadlines[follower]),
    );
  }

  private encounterOf(first: Course, second: Course): Encounter | undefined {
    if (first.robot > second.robot) return this.encounterOf(second, first);
    const known = this.encounters.get(first)!;
    if (known.has(second)) return known.get(second);
    const keepOut = this.choices.keepOutOf(first.robot, second.robot);
    const projection = project(first, second, keepOut, this.budget);
    const encounter = projection && {
      first,
      second,
      projection,
      conflicts: isPassable(projection) ? conflictsOf(first, second, projection) : [[]],
    };
    this.budget.spend(projection ? 200 + 2 * projection.moves.length : 20);
    known.set(second, encounter);
    return encounter;
  }
}
