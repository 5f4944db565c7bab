// Flies a whole statement as the executor would, under the guard, with a perfect link and robots
// that do just as they are told. The plan gets the polynomials that fit what happened.
import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import { formatTime } from "../../compiler/ir/format.ts";
import { type Statement, type Step, stepsOf } from "../../compiler/ir/mission.ts";
import type { Piece } from "../../compiler/ir/piece.ts";
import type { Action, Leg } from "../../compiler/ir/plan.ts";
import { argumentOf } from "../../compiler/ir/value.ts";
import type { Telemetry } from "../executor/driver.ts";
import { Journal } from "../executor/journal.ts";
import { TICK } from "../executor/model.ts";
import type { Course } from "../executor/pilot.ts";
import { LocalRadio } from "../executor/radio.ts";
import type { Position } from "../geometry/vector.ts";
import { IDEAL } from "../guard/contract.ts";
import type { Planning } from "../planning/manoeuvre.ts";
import { Refusal, refusalAt } from "../planning/refusal.ts";
import { sourcesIn } from "../planning/situation.ts";
import { prove } from "../proof/prove.ts";
import { Crew } from "../reactive/crew.ts";
import { Sortie } from "../reactive/sortie.ts";
import { Senses } from "../sensing/senses.ts";
import type { StepPlanner } from "../steps/step.ts";
import { appendPieces } from "../trajectory/pieces.ts";
import { diagnoseBlindSpots } from "./blind-spots.ts";
import { fit, type Stretch } from "./fit.ts";
import { mostTicksFor, Recording } from "./recording.ts";

/** Where a statement stands in its mission. */
export interface Placing {
  /** Of its first step, among the mission's. */
  index: number;
  start: number;
  /** Sources that it finds are added. */
  finds: Map<string, Position>;
}

/** One robot's recording, cut wherever its course changes. */
interface Take {
  recording: Recording;
  stretches: Stretch[];
  course?: Course;
}

/** Whether a step may not be baked, whatever it senses. */
export function mustReact(step: Step, steps: ReadonlyMap<string, StepPlanner>): boolean {
  const isLive = argumentOf(step.arguments, "bake", "boolean") === false;
  return isLive || steps.get(step.verb)!.search !== undefined;
}

/** Commits the statement to the timeline, and gives the time at which it ends. */
export function rehearseStatement(
  { stage, timeline, backends, seed }: Planning,
  steps: ReadonlyMap<string, StepPlanner>,
  statement: Statement,
  { index, start, finds }: Placing,
): number {
  const poses = stage.mission.robots.map((_, robot) => timeline.poseOf(robot));
  const [radio, journal] = [new LocalRadio(), new Journal()];
  const crew = new Crew({ stage, radio, journal, allowances: IDEAL, guarded: true }, poses, start);
  const [legs, actions]: [Leg[], Action[]] = [[], []];
  const act = (action: Action): boolean => actions.push(action) > 0;
  const sortie = new Sortie(crew, { steps, backends, seed, finds, act, legs });
  const takes = record(crew, sortie.fly([statement], index), statement, seed);

  const isLive = (step: Step): boolean => mustReact(step, steps) || sourcesIn(step).length > 0;
  const baked = crew.sensed.length === 0 && !stepsOf([statement]).some(isLive);
  for (const leg of legs) {
    const method = [leg.method, "guarded", baked && "baked"].filter(Boolean).join(", ");
    timeline.add(timeline.legs, { ...leg, status: baked ? "proven" : "rehearsed", method });
  }
  for (const action of actions) timeline.add(timeline.actions, action);
  for (const warning of sortie.warnings) timeline.add(timeline.warnings, warning);
  for (const step of baked ? [] : stepsOf([statement])) {
    const warning = !steps.get(step.verb)!.instant && diagnoseBlindSpots(crew, step);
    if (warning) timeline.add(timeline.warnings, warning);
  }

  // Even a leg that will not be flown just so must be safe as it was rehearsed.
  const { mark } = timeline;
  for (const exact of [false, true]) {
    timeline.rollBack(mark);
    timeline.commit(takes.map((take, robot) => ({ robot, start, pieces: fitTake(take, exact) })));
    const { diagnostics } = prove(timeline.flight(), { solids: stage.standing });
    if (diagnostics.length === 0) break;
    if (exact) throw new Refusal(diagnostics.map((each) => explain(each, start)));
  }
  return crew.now;
}

/** The guard lets a robot too near an obstacle only if it moves, or was not sensed in time. */
function explain(diagnostic: Diagnostic, start: number): Diagnostic {
  if (diagnostic.code !== "obstacle-too-close" || Number(diagnostic.details?.time) < start) {
    return diagnostic;
  }
  const hint =
    "this is the rehearsal under the guard, which is sure only of standing obstacles that are sensed: give the robots sensors that see it sooner, a wider berth with `avoid:`, or another way";
  return { ...diagnostic, hint };
}

function record(crew: Crew, routine: Iterator<void>, { span }: Statement, seed: number): Take[] {
  const { pilots, courses, stage, now: start } = crew;
  const senses = new Senses(stage.mission, seed);
  const takes = pilots.map((): Take => ({ recording: new Recording(), stretches: [] }));
  for (let tick = 0; ; tick++) {
    crew.advance(start + tick * TICK);
    takes.forEach(({ recording }, robot) => recording.add(pilots[robot].state));
    if (routine.next().done) return takes;
    if (tick > mostTicksFor(pilots.length)) {
      throw refusalAt(span, {
        code: "backend-failed",
        message: `this has not ended after ${formatTime(tick * TICK)}, and with this many robots no more can be rehearsed`,
        hint: "split it into shorter steps",
      });
    }
    takes.forEach((take, robot) => {
      const { body, vertical: exact } = courses[robot];
      if (take.course !== courses[robot]) take.stretches.push({ ...body, first: tick, exact });
      take.course = courses[robot];
      take.stretches.at(-1)!.last = tick + 1;
    });
    crew.fly(
      pilots.map(({ state }): Telemetry => {
        return { status: "active", state, ...senses.sense(state.robot, state.pose, crew.now) };
      }),
    );
  }
}

function fitTake({ recording, stretches }: Take, exact: boolean): Piece[] {
  return stretches.reduce<Piece[]>(
    (pieces, each) => appendPieces(pieces, fit(recording, { ...each, exact: exact || each.exact })),
    [],
  );
}
