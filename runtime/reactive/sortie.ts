// Flies statements under the guard. A rehearsal and a flight both run this.
import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import { type Statement, type Step, stepsOf } from "../../compiler/ir/mission.ts";
import type { Action, Leg } from "../../compiler/ir/plan.ts";
import { TICK } from "../executor/model.ts";
import type { Argument } from "../../compiler/ir/value.ts";
import type { Position } from "../geometry/vector.ts";
import { BackendFailure } from "../planning/backend-failure.ts";
import { refusalAt } from "../planning/refusal.ts";
import { sourcesIn, withFinds } from "../planning/situation.ts";
import { actionOf } from "../steps/actions.ts";
import { Lights } from "../steps/lights.ts";
import { confer, convene } from "./confer.ts";
import type { Crew, Routine } from "./crew.ts";
import type { Prospect, Repertoire } from "./itinerary.ts";
import type { Navigator } from "./navigator.ts";
import { Task } from "./task.ts";

export interface SortieOptions extends Repertoire {
  seed: number;
  navigator?: Navigator;
  /** Sources that are found are added. */
  finds: Map<string, Position>;
  /** Performs an action. For a `wait`, it is asked at each tick until it says to go on. */
  act(action: Action): boolean;
  /** Each leg is added as it begins, and its end is kept up to date. */
  legs: Leg[];
}

export class Sortie {
  readonly warnings: Diagnostic[] = [];
  private readonly crew: Crew;
  private readonly options: SortieOptions;
  /** The steps that are under way. */
  private readonly running = new Map<Leg, Step>();
  /** The robots of each branch that has not ended. They are not planned round as if they stood. */
  private readonly branches = new Map<Routine, Set<number>>();
  private waits = 0;

  constructor(crew: Crew, options: SortieOptions) {
    this.crew = crew;
    this.options = options;
  }

  /** Whether the robot is in a step that can do without it. */
  canSpare(robot: number): boolean {
    return [...this.running.values()].some(
      ({ verb, robots }) =>
        this.options.steps.get(verb)!.search &&
        robots.includes(robot) &&
        this.crew.present(robots).some((other) => other !== robot),
    );
  }

  /**
   * `first` is the place of the first step among the mission's, and `robots` are all that wait for
   * these statements. Throws a refusal if one fails.
   */
  *fly(
    statements: readonly Statement[],
    first: number,
    robots: readonly number[] = [...this.crew.pilots.keys()],
  ): Routine {
    let index = first;
    for (const statement of statements) {
      const count = stepsOf([statement]).length;
      if (count > 0) yield* convene(this.crew, index, robots);
      if (statement.kind === "step") yield* this.perform(statement, index);
      else yield* this.flyTogether(statement.branches, index);
      index += count;
    }
  }

  private *flyTogether(branches: readonly Statement[][], first: number): Routine {
    let index = first;
    let routines = branches.flatMap((branch) => {
      const steps = stepsOf(branch);
      const members = new Set(steps.flatMap(({ robots }) => robots));
      const routine = this.fly(branch, index, [...members]);
      index += steps.length;
      if (this.crew.council && !members.has(this.crew.council.own)) return [];
      this.branches.set(routine, members);
      return [routine];
    });
    const goesOn = (routine: Routine): boolean =>
      !(routine.next().done && this.branches.delete(routine));
    while ((routines = routines.filter(goesOn)).length > 0) yield;
  }

  private *perform(written: Step, index: number): Routine {
    const { crew, options } = this;
    const { verb, span, robots } = written;
    const { instant, search } = options.steps.get(verb)!;
    // Nothing may be in motion at a `wait`, in any branch.
    if (verb === "wait") this.waits++;
    while (verb === "wait" ? this.running.size > 0 : this.waits > 0) yield;

    const leg: Leg = {
      step: verb,
      line: span.line,
      start: crew.now,
      end: crew.now,
      status: "rehearsed",
      index,
      robots,
      span,
    };
    options.legs.push(leg);
    const step = without(
      search ? written : withFinds(written, options.finds, crew.stage),
      crew.lost,
    );
    if (instant) {
      // Any one process's operator may end a `wait`.
      while (!options.act(actionOf(step, crew.now)) && !crew.council?.isCalled) yield;
      if (verb === "wait") {
        yield* confer(crew);
        this.waits--;
      }
      leg.end = crew.now;
      return;
    }
    if (step.robots.length === 0) return;

    this.running.set(leg, step);
    const task = new Task(
      crew,
      step,
      index,
      () => this.prospectOf(step),
      options.navigator,
    ).perform();
    const lights = new Lights(step, crew.now);
    let progress = task.next();
    for (; !progress.done; progress = task.next()) {
      for (const action of lights.before(crew.now + TICK)) options.act(action);
      yield;
      leg.end = crew.now;
      for (const robot of step.robots) {
        const failure = crew.failures.get(robot);
        if (!crew.failures.delete(robot)) continue;
        throw failure instanceof BackendFailure ? refusalAt(span, failure.finding) : failure;
      }
    }
    for (const action of lights.endAt(crew.now)) options.act(action);
    this.running.delete(leg);
    for (const robot of step.robots) crew.courses[robot] = crew.station(robot);

    const { report, warnings, found } = progress.value;
    Object.assign(leg, report);
    this.warnings.push(...warnings);
    if (!found) return;
    options.finds.set(sourcesIn(written)[0], found);
    crew.journal.record("found", crew.now, crew.present(robots), found);
  }

  private prospectOf({ robots }: Step): Prospect {
    const { crew } = this;
    const { steps, backends, seed } = this.options;
    const others = [...this.branches.values()].filter((members) => !members.has(robots[0]));
    const busy = [...others.flatMap((members) => [...members]), ...crew.busy, ...crew.lost];
    const { stage, situation, padding } = crew;
    return { steps, backends, seed, stage, situation, busy, padding };
  }
}

/** The step for the robots that are left, each with the point or the slot that was its own. */
function without(step: Step, lost: ReadonlySet<number>): Step {
  if (!step.robots.some((robot) => lost.has(robot))) return step;
  const keep = <Item>(items: readonly Item[]): Item[] =>
    items.filter((_, place) => !lost.has(step.robots[place]));
  const thin = (name: string, { value, span }: Argument): Argument => {
    if (value.type === "formation") {
      return {
        span,
        value: { ...value, value: { ...value.value, offsets: keep(value.value.offsets) } },
      };
    }
    const isOneEach = value.type === "points" && name === "destination";
    return { span, value: isOneEach ? { ...value, value: keep(value.value) } : value };
  };
  const given = Object.entries(step.arguments).map(([name, each]) => [name, thin(name, each)]);
  return { ...step, robots: keep(step.robots), arguments: Object.fromEntries(given) };
}
