import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import { formatTime } from "../../compiler/ir/format.ts";
import { argumentOf } from "../../compiler/ir/value.ts";
import { moves } from "../geometry/solids.ts";
import { norm } from "../geometry/vector.ts";
import { positionAt } from "../trajectory/pieces.ts";
import { speedLimitOf } from "./checks/steps.ts";
import { type Flight, malformed } from "./soundness.ts";
import { pieceAt, type Subject } from "./subject.ts";
import type { Slot, Timetable } from "./timetable.ts";
import { TIME_ROUNDING, TOLERANCE } from "./tolerance.ts";
import { formatApart, roundUp } from "./wording.ts";

/** Metres a second: above what is left of a stop if a leg's times are rounded. */
const STOPPED = 1e-4;

/** Checks `require duration`. The step that is under way when time runs out takes the blame. */
export function checkDuration({ duration, mission }: Flight, timetable: Timetable): Diagnostic[] {
  const required = mission.requirements.duration;
  if (!required || duration <= required.value + TOLERANCE) return [];
  const late = [...timetable.slots.values()]
    .filter(({ end }) => end > required.value)
    .sort((a, b) => a.start - b.start || b.end - a.end)[0];
  const [found, limit] = formatApart(duration, required.value, "s");
  return [
    {
      code: "duration-limit",
      severity: "error",
      message: `the mission takes ${found}, and must end within ${limit}`,
      span: late?.step.span ?? required.span,
      hint: `time runs out in this step: shorten or speed up the steps, or \`require duration <= ${roundUp(duration)} s\``,
      related: [{ span: required.span, message: "the duration is required here" }],
      details: { time: required.value, found: duration, limit: required.value },
    },
  ];
}

/** Checks each step's `within`, once for a step that a loop repeats. */
export function checkDeadlines(timetable: Timetable): Diagnostic[] {
  const worst = new Map<string, { slot: Slot; within: number }>();
  for (const slot of timetable.slots.values()) {
    const within = argumentOf(slot.step.arguments, "within", "quantity");
    if (within === undefined || slot.end - slot.start <= within + TIME_ROUNDING) continue;
    const key = JSON.stringify(slot.step.span);
    const known = worst.get(key)?.slot;
    if (!known || slot.end - slot.start > known.end - known.start) worst.set(key, { slot, within });
  }
  return [...worst.values()].map(({ slot: { step, start, end }, within }) => {
    const [found, limit] = formatApart(end - start, within, "s");
    const { span } = step.arguments.within;
    return {
      code: "missed-deadline",
      severity: "error",
      message: `this step takes ${found}, and must end within ${limit}`,
      span: step.span,
      hint: `give it \`within: ${roundUp(end - start)} s\`, a shorter way or a higher speed`,
      ...(span && { related: [{ span, message: "the deadline is set here" }] }),
      details: { time: start + within, found: end - start, limit: within },
    };
  });
}

/** The first sign that the legs do not tell when the steps are flown, so that their limits mean nothing. */
export function findFalseLeg(
  subjects: readonly Subject[],
  timetable: Timetable,
  complete: boolean,
): Diagnostic | undefined {
  for (const [robot, slots] of timetable.byRobot.entries()) {
    const early = slots.find(
      ({ start }, at) => at > 0 && start < slots[at - 1].end - TIME_ROUNDING,
    );
    if (!early) continue;
    const problem = `${subjects[robot].name} begins this step at ${formatTime(early.start)}, before its last one has ended`;
    return malformed(problem, early.step.span, early.start);
  }
  for (const [index, step] of timetable.steps.entries()) {
    if (speedLimitOf(step) === undefined && !Object.hasOwn(step.arguments, "within")) continue;
    const slot = timetable.slots.get(index);
    if (!slot && complete) return malformed("it has no leg for this step", step.span);
    for (const time of slot ? [slot.start, slot.end] : []) {
      const robot = step.robots.find((each) => speedAt(subjects[each], time) > STOPPED);
      if (robot === undefined) continue;
      const problem = `the leg of this step begins or ends at ${formatTime(time)}, while ${subjects[robot].name} is moving`;
      return malformed(problem, step.span, time);
    }
  }
  return undefined;
}

/** The clock stops at a `wait`, which is sound only if nothing is in motion. */
export function findUnsafeWait(
  { actions = [], mission }: Flight,
  subjects: readonly Subject[],
  { steps }: Timetable,
): Diagnostic | undefined {
  const obstacle = mission.world.obstacles.find(moves);
  for (const { action, time, line } of actions) {
    if (action !== "wait") continue;
    const robot = subjects.find((subject) => !(speedAt(subject, time) <= STOPPED));
    if (!robot && !obstacle) continue;
    const { span } = steps.find((step) => step.span.line === line) ?? mission;
    const problem = `it waits for the operator at ${formatTime(time)}, while ${robot?.name ?? "an obstacle"} is moving`;
    const refusal = malformed(problem, span, time);
    return robot ? refusal : { ...refusal, hint: "use `hold` with a fixed time" };
  }
  return undefined;
}

export function speedAt(subject: Subject, time: number): number {
  const index = pieceAt(subject, time);
  const piece = subject.pieces[index];
  return norm(positionAt(piece, Math.min(time - subject.track.endOf(index), piece.duration), 1));
}
