// Plans a mission's statements. The steps of a `together` are planned one at a time, the earliest
// first, each around those before it. Where that leaves one no way, other orders are tried.
import type { Statement } from "../../compiler/ir/mission.ts";
import { planAndBake } from "../baking/bake.ts";
import type { StepPlanner } from "../steps/step.ts";
import { Agenda } from "./agenda.ts";
import { BackendFailure } from "./backend-failure.ts";
import { type Cue, Manoeuvre, type Planning } from "./manoeuvre.ts";
import { attempt, Refusal } from "./refusal.ts";
import { travel } from "./travel/travel.ts";

/** How many times a `together` is begun again with the branch that failed going first. */
const MOST_RESTARTS = 3;

export class Conductor {
  private readonly planning: Planning;
  private readonly steps: ReadonlyMap<string, StepPlanner>;
  private readonly onStep: (cue: Cue) => void;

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
    const { timeline } = this.planning;
    let [index, time] = [0, 0];
    for (const statement of body) {
      const { mark } = timeline;
      const favoured: number[] = [];
      let first: Refusal | undefined;
      for (;;) {
        const agenda = new Agenda(statement, index, time);
        const failure = this.work(agenda, favoured);
        if (!failure) {
          [index, time] = [index + agenda.size, agenda.end];
          break;
        }
        first ??= failure.refusal;
        timeline.rollBack(mark);
        const hopeless = favoured.includes(failure.branch) || favoured.length === MOST_RESTARTS;
        if (statement.kind === "step" || hopeless) return first;
        favoured.push(failure.branch);
      }
    }
    return undefined;
  }

  private work(
    agenda: Agenda,
    favoured: readonly number[],
  ): { refusal: Refusal; branch: number } | undefined {
    for (let { cues } = agenda; cues.length > 0; { cues } = agenda) {
      cues.sort(
        (a, b) =>
          favoured.indexOf(b.branch) - favoured.indexOf(a.branch) ||
          a.start - b.start ||
          a.index - b.index,
      );
      // A step that is refused may only be waiting for another branch to get out of its way.
      let first: Refusal | undefined;
      let done: Manoeuvre | undefined;
      for (const cue of cues) {
        this.onStep(cue);
        const result = this.perform([cue], (manoeuvre) =>
          this.steps.get(cue.step.verb)!.plan(manoeuvre),
        );
        if (result instanceof Refusal) first ??= result;
        else done = result;
        if (done) break;
      }
      done ??= this.performAsOne(cues);
      if (!done) return { refusal: first!, branch: cues[0].branch };
      const { now } = done;
      for (const { index } of done.cues) agenda.finish(index, now);
    }
    return undefined;
  }

  /** Robots in different branches that trade places can only be planned jointly. */
  private performAsOne(cues: readonly Cue[]): Manoeuvre | undefined {
    const moves = cues.filter(({ step }) => this.steps.get(step.verb)!.goalsOf !== undefined);
    if (moves.length < 2) return undefined;
    const result = this.perform(moves, (manoeuvre) => {
      const goals = moves.flatMap(({ step }) => [
        ...this.steps.get(step.verb)!.goalsOf!(manoeuvre, step),
      ]);
      travel(manoeuvre, new Map(goals));
    });
    return result instanceof Refusal ? undefined : result;
  }

  /** Plans steps among whatever moves, or failing that, once all the other robots have come to rest. */
  private perform(cues: readonly Cue[], plan: (manoeuvre: Manoeuvre) => void): Manoeuvre | Refusal {
    const { timeline } = this.planning;
    const { mark } = timeline;
    const from = (time: number): Manoeuvre | Refusal => {
      const manoeuvre = new Manoeuvre(this.planning, cues);
      manoeuvre.putOff(time);
      const refusal = attempt(() => carryOut(this.planning, manoeuvre, plan));
      if (refusal) timeline.rollBack(mark);
      else for (const leg of manoeuvre.legs) timeline.add(timeline.legs, leg);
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
}

function carryOut(
  planning: Planning,
  manoeuvre: Manoeuvre,
  plan: (manoeuvre: Manoeuvre) => void,
): void {
  try {
    planAndBake(planning, manoeuvre, plan);
    manoeuvre.checkSize();
  } catch (error) {
    throw error instanceof BackendFailure ? manoeuvre.refusal(error.finding, error.robot) : error;
  }
}
