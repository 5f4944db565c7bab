// Plans one step, or several simultaneous ones whose robots each stand in another's way. Those that
// have goals travel there in one search. The rest take turns, each ignoring the robots whose turn is
// still to come, which must then keep clear of it.
import type { StepPlanner } from "../steps/step.ts";
import type { Cue, Manoeuvre } from "./manoeuvre.ts";
import { attempt, type Refusal } from "./refusal.ts";
import { describeDeadlock } from "./travel/deadlock.ts";
import { travel } from "./travel/travel.ts";

type Planners = ReadonlyMap<string, StepPlanner>;

/** How many of the steps get to go first. */
const MOST_ROTATIONS = 3;

export function planSteps(manoeuvre: Manoeuvre, planners: Planners): void {
  const { cues, timeline } = manoeuvre;
  const travels = ({ step }: Cue): boolean => planners.get(step.verb)!.goalsOf !== undefined;
  const turns = [
    cues.filter(travels),
    ...cues.filter((cue) => !travels(cue)).map((cue) => [cue]),
  ].filter((turn) => turn.length > 0);
  const { mark } = timeline;
  let first: Refusal | undefined;
  for (let lead = 0; lead < Math.min(turns.length, MOST_ROTATIONS); lead++) {
    const refusal = attempt(() => {
      inTurn(manoeuvre, [...turns.slice(lead), ...turns.slice(0, lead)], (part) =>
        planTurn(part, planners),
      );
      if (cues.length > 1) checkApart(manoeuvre);
    });
    if (!refusal) return;
    first ??= refusal;
    timeline.rollBack(mark);
  }
  throw first!;
}

function inTurn(
  manoeuvre: Manoeuvre,
  turns: readonly (readonly Cue[])[],
  plan: (part: Manoeuvre) => void,
): void {
  if (turns.length === 1) return plan(manoeuvre);
  turns.forEach((turn, at) => {
    const later = turns.slice(at + 1).flatMap((cues) => cues.flatMap(({ step }) => step.robots));
    plan(manoeuvre.part(turn, later));
  });
}

function planTurn(manoeuvre: Manoeuvre, planners: Planners): void {
  const { cues } = manoeuvre;
  const plannerOf = ({ step }: Pick<Cue, "step">): StepPlanner => planners.get(step.verb)!;
  const goals = cues.flatMap((cue) => [...(plannerOf(cue).goalsOf?.(manoeuvre.part([cue])) ?? [])]);
  travel(manoeuvre, new Map(goals));
  if (cues.length === 1) return plannerOf(manoeuvre).plan?.(manoeuvre);

  // What follows begins at one moment, as the files of a trajectory for several robots expect.
  const rest = cues.filter((cue) => plannerOf(cue).plan !== undefined);
  if (rest.length === 0) return;
  const together = manoeuvre.part(rest);
  together.putOff(together.now);
  inTurn(
    together,
    rest.map((cue) => [cue]),
    (part) => plannerOf(part).plan!(part),
  );
}

/** A robot that was ignored may have been run into before it could set off. */
function checkApart(manoeuvre: Manoeuvre): void {
  const { robots, cues, stage, timeline } = manoeuvre;
  const from = cues.reduce((earliest, { start }) => Math.min(earliest, start), Infinity);
  const tracks = robots.map((robot) => timeline.trackOf(robot, from));
  const conflict = stage.findConflict(robots, tracks);
  if (!conflict) return;
  const { first, second, time } = conflict;
  const [robot, mover] = [robots[first], { robot: robots[second], track: tracks[second] }];
  const finding = describeDeadlock(
    manoeuvre,
    { robot, clash: { time, mover } },
    manoeuvre.positionOf(robot),
  );
  throw manoeuvre.refusal(finding, robot);
}
