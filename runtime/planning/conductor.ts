// Plans a mission's statements. The steps of a `together` are planned one at a time, the earliest
// first, each around those before it. Where that leaves one no way, other orders are tried.
import { type Statement, stepsOf } from "../../compiler/ir/mission.ts";
import { argumentOf } from "../../compiler/ir/value.ts";
import { NeedsGuard, planAndBake } from "../baking/bake.ts";
import { mustReact, rehearseStatement } from "../baking/rehearse-statement.ts";
import type { Position } from "../geometry/vector.ts";
import { TOLERANCE } from "../proof/tolerance.ts";
import { findsOwnWay, reacts } from "../reactive/briefing.ts";
import { Lights } from "../steps/lights.ts";
import type { StepPlanner } from "../steps/step.ts";
import { Agenda } from "./agenda.ts";
import { blameBackends } from "./backend-failure.ts";
import { type Cue, Manoeuvre, type Planning } from "./manoeuvre.ts";
import { planSteps } from "./plan-steps.ts";
import { attempt, Refusal } from "./refusal.ts";
import { mapSteps, sourcesIn, withFinds } from "./situation.ts";

/** How many times a `together` is begun again with the branch that failed going first. */
const MOST_RESTARTS = 3;

const IN_THE_WAY = [
  "goal-occupied",
  "blocked-by-robot",
  "cannot-pass",
  "robots-too-close",
  "in-downwash",
];

/** A step that was refused, or with no refusal, one that misses its deadline. */
interface Setback {
  refusal?: Refusal;
  /** Its branch, unless no other was planned before it, so that going first would change nothing. */
  branch: number | undefined;
}

export class Conductor {
  private readonly planning: Planning;
  private readonly steps: ReadonlyMap<string, StepPlanner>;
  private readonly onStep: (cue: Cue) => void;
  private readonly finds = new Map<string, Position>();

  constructor(
    planning: Planning,
    steps: ReadonlyMap<string, StepPlanner>,
    onStep: (cue: Cue) => void,
  ) {
    this.planning = planning;
    this.steps = steps;
    this.onStep = onStep;
  }

  /** After a refusal, the timeline holds the statements before the one that was refused. */
  conduct(body: readonly Statement[]): Refusal | undefined {
    let [index, time] = [0, 0];
    for (const statement of body) {
      const end = this.plan(statement, index, time) ?? this.rehearse(statement, index, time);
      if (end instanceof Refusal) return end;
      [index, time] = [index + stepsOf([statement]).length, end];
    }
    return undefined;
  }

  /** Gives the time at which the statement ends, or nothing if it has to be flown under the guard. */
  private plan(statement: Statement, index: number, time: number): number | Refusal | undefined {
    const { steps, finds } = this;
    const { timeline, backends } = this.planning;
    const needsGuard = stepsOf([statement]).some(
      (step) =>
        mustReact(step, steps) ||
        (reacts(step, steps) && (findsOwnWay(step, backends) || sourcesIn(step).length > 0)),
    );
    if (needsGuard) return undefined;
    const { mark } = timeline;
    const placed = mapSteps(statement, (step) => withFinds(step, finds, this.planning.stage));
    try {
      const result = this.tryOrders(() => new Agenda(placed, index, time));
      return result instanceof Refusal ? result : result.end;
    } catch (error) {
      if (!(error instanceof NeedsGuard)) throw error;
      timeline.rollBack(mark);
      return undefined;
    }
  }

  private rehearse(statement: Statement, index: number, start: number): number | Refusal {
    const { planning, steps, finds } = this;
    const { mark } = planning.timeline;
    this.onStep({ step: stepsOf([statement])[0], index, start });
    const end = attempt(() =>
      rehearseStatement(planning, steps, statement, { index, start, finds }),
    );
    if (end instanceof Refusal) planning.timeline.rollBack(mark);
    return end;
  }

  /** Plans one statement, and again with each branch first that is refused or misses a deadline. */
  private tryOrders(begin: () => Agenda): Agenda | Refusal {
    const { timeline } = this.planning;
    const { mark } = timeline;
    let [refusal, workable]: [Refusal?, number[]?] = [];
    for (let favoured: number[] = []; ;) {
      const agenda = begin();
      const setback = this.work(agenda, favoured);
      if (!setback) return agenda;
      const { branch } = setback;
      const hopeless =
        branch === undefined || favoured.includes(branch) || favoured.length === MOST_RESTARTS;
      // A plan that is only late is kept, for the prover to say by how much.
      if (hopeless && !setback.refusal && !workable) return agenda;
      if (setback.refusal) refusal ??= setback.refusal;
      else workable ??= favoured;
      timeline.rollBack(mark);
      if (hopeless) break;
      favoured = [...favoured, branch];
    }
    if (!workable) return refusal!;
    const agenda = begin();
    this.work(agenda, workable);
    return agenda;
  }

  private work(agenda: Agenda, favoured: readonly number[]): Setback | undefined {
    const planned = new Set<number>();
    let late: Setback | undefined;
    for (let { cues } = agenda; cues.length > 0; { cues } = agenda) {
      const rank = ({ branch }: { branch: number }): number => favoured.indexOf(branch);
      cues.sort((a, b) => rank(b) - rank(a) || a.start - b.start || a.index - b.index);
      const setback = (branch: number): Setback => ({
        branch: [...planned].some((other) => other !== branch) ? branch : undefined,
      });
      const done = this.performAny(cues);
      if (done instanceof Refusal) return { ...setback(cues[0].branch), refusal: done };
      for (const { index, start, end } of done.legs) {
        const { step, branch } = cues.find((cue) => cue.index === index)!;
        const within = argumentOf(step.arguments, "within", "quantity") ?? Infinity;
        if (end - start > within + TOLERANCE) late ??= setback(branch);
        planned.add(branch);
        agenda.finish(index, end);
      }
    }
    return late;
  }

  /** A step that is refused may only be waiting for another branch to get out of its way. */
  private performAny(cues: readonly Cue[]): Manoeuvre | Refusal {
    const chorus = cues.filter(
      ({ step, start }) => this.steps.get(step.verb)!.synchronised && start === cues[0].start,
    );
    const inStep = chorus.length > 1 ? this.perform(chorus) : undefined;
    if (inStep instanceof Manoeuvre) return inStep;

    const refusals: Refusal[] = [];
    for (const cue of cues) {
      this.onStep(cue);
      const result = this.perform([cue]);
      if (!(result instanceof Refusal)) return result;
      refusals.push(result);
    }
    // A step that fails for a reason of its own may be why the others find its robots in the way.
    const own = refusals.find(({ diagnostics }) => !IN_THE_WAY.includes(diagnostics[0].code));
    return own ?? (cues.length > 1 ? this.perform(cues) : refusals[0]);
  }

  /** Plans steps among whatever moves, or failing that, once all the other robots have come to rest. */
  private perform(cues: readonly Cue[]): Manoeuvre | Refusal {
    const { timeline } = this.planning;
    const { mark } = timeline;
    const from = (time: number): Manoeuvre | Refusal => {
      const manoeuvre = new Manoeuvre(this.planning, cues);
      manoeuvre.putOff(time);
      const refusal = attempt(() => this.carryOut(manoeuvre));
      if (refusal) timeline.rollBack(mark);
      else this.record(manoeuvre);
      return refusal ?? manoeuvre;
    };
    // Nothing may be in motion at a `wait`, so nothing that is planned after one begins before it.
    const barrier = timeline.actions.findLast(({ action }) => action === "wait")?.time ?? 0;
    const prompt = from(barrier);
    const busy = cues.some(({ start }) => Math.max(start, barrier) < timeline.end);
    if (!(prompt instanceof Refusal) || !busy) return prompt;
    const late = from(timeline.end);
    return late instanceof Refusal ? prompt : late;
  }

  private record({ timeline, legs, cues }: Manoeuvre): void {
    legs.forEach((leg, at) => {
      timeline.add(timeline.legs, leg);
      const changes = new Lights(cues[at].step, leg.start).endAt(leg.end);
      for (const action of changes) timeline.add(timeline.actions, action);
    });
  }

  private carryOut(manoeuvre: Manoeuvre): void {
    blameBackends(manoeuvre, () =>
      planAndBake(this.planning, manoeuvre, (draft) => planSteps(draft, this.steps)),
    );
    manoeuvre.checkSize();
  }
}
