// A step with `control:` or `avoid:` that senses nothing unknown does the same in every flight. So
// it is rehearsed once, and the polynomials that fit the rehearsal are proven and flown. Here that
// is tried with the strategies alone; where they need the guard, see `rehearse-statement.ts`.
import type { Piece } from "../../compiler/ir/piece.ts";
import { flies } from "../../compiler/ir/vehicle.ts";
import { Chart } from "../executor/chart.ts";
import { TICK } from "../executor/model.ts";
import { flyFixed, moversOf } from "../planning/fixed-motion.ts";
import type { Manoeuvre, Planning } from "../planning/manoeuvre.ts";
import { attempt } from "../planning/refusal.ts";
import { type Motion, settle } from "../planning/timeline.ts";
import { findContact } from "../proof/clearance.ts";
import { prove } from "../proof/prove.ts";
import { bodyOf, briefTeam, strategiesIn } from "../reactive/briefing.ts";
import { isSteerable } from "../reactive/itinerary.ts";
import { beforeLanding, planReference, slownessOf } from "../reactive/reference.ts";
import { land } from "../steps/vertical.ts";
import { appendPieces, INSTANT, poseAfter, standing, stretchPieces } from "../trajectory/pieces.ts";
import { arrive } from "./arrive.ts";
import { fit } from "./fit.ts";
import { type Actor, rehearseStep } from "./rehearse-step.ts";

/** Thrown where strategies alone do not fly a step safely to its end, or sense the unknown. */
export class NeedsGuard extends Error {
  override name = "NeedsGuard";
}

/** Metres that a reference keeps to spare on every side of a robot. */
const ROOM = 0.003;

/** Plans a manoeuvre, and where its steps name strategies, puts what they do in place of the plan. */
export function planAndBake(
  { seed }: Planning,
  manoeuvre: Manoeuvre,
  plan: (manoeuvre: Manoeuvre) => void,
): void {
  const { timeline, stage, cues, report, now: start } = manoeuvre;
  if (cues.every(({ step }) => strategiesIn(step).length === 0)) return plan(manoeuvre);

  const steerable = manoeuvre.robots.filter((robot) => isSteerable(manoeuvre, robot));
  const [mark, warned] = [timeline.mark, timeline.warnings.length];
  planReference(manoeuvre, [ROOM], plan);
  const end = manoeuvre.now;
  if (steerable.length === 0 || end - start <= INSTANT) return;
  const references = new Map(
    manoeuvre.robots.map((robot) => [robot, timeline.piecesOf(robot, start, end)]),
  );
  const lands = steerable.some(
    (robot) => flies(stage.vehicleOf(robot)) && manoeuvre.positionOf(robot)[2] === 0,
  );
  const warnings = timeline.warnings.slice(warned);
  timeline.rollBack(mark);
  for (const warning of warnings) timeline.add(timeline.warnings, warning);

  const actors = steerable.map((robot) => {
    const pieces = references.get(robot)!;
    references.delete(robot);
    return actorOf(manoeuvre, robot, lands ? beforeLanding(pieces) : pieces);
  });
  timeline.commit([...references].map(([robot, pieces]) => ({ robot, start, pieces })));
  const slowness = slownessOf(actors);
  for (const actor of actors) actor.reference = stretchPieces(actor.reference, slowness);
  brief(manoeuvre, actors, seed);
  commit(manoeuvre, bake(manoeuvre, actors, start));
  if (lands) land.plan(manoeuvre);
  report.method = report.method === undefined ? "baked" : `${report.method}, baked`;
  // The robots no longer keep to the schedule that it describes.
  delete report.coordination;
}

function actorOf(manoeuvre: Manoeuvre, robot: number, pieces: Piece[]): Actor {
  const from = manoeuvre.timeline.poseOf(robot);
  const reference = pieces.length > 0 ? pieces : [standing(from.position, from.yaw, TICK)];
  const { position, yaw } = poseAfter(reference);
  const body = bodyOf(manoeuvre.stage.vehicleOf(robot), manoeuvre.stepOf(robot));
  return { robot, ...body, reference, goal: { position: settle(position), yaw }, strategies: [] };
}

function brief(manoeuvre: Manoeuvre, actors: readonly Actor[], seed: number): void {
  const { stage, timeline } = manoeuvre;
  for (const cue of manoeuvre.cues) {
    const members = actors.filter(({ robot }) => manoeuvre.stepOf(robot) === cue.step);
    const muster = {
      team: members.map(({ robot }) => robot),
      starts: members.map(({ robot }) => manoeuvre.positionOf(robot)),
      goals: members.map(({ goal }) => goal.position),
      timed: true,
      chart: new Chart([stage.standing, stage.moving]),
    };
    const { strategies, warnings } = briefTeam(manoeuvre.part([cue]), muster, seed + cue.index);
    members.forEach((actor, place) => (actor.strategies = strategies[place]));
    for (const warning of warnings) timeline.add(timeline.warnings, warning);
  }
}

function bake(manoeuvre: Manoeuvre, actors: Actor[], start: number): Motion[] {
  const recordings = rehearseStep(manoeuvre, actors, start);
  if (!recordings) throw new NeedsGuard();
  return recordings.map((recording, place) => {
    const actor = actors[place];
    const pieces = appendPieces(fit(recording, actor), arrive(recording, actor));
    return { robot: actor.robot, start, pieces };
  });
}

/** The whole plan is proven in the end. It is proven now only to see whether the guard is needed. */
function commit(manoeuvre: Manoeuvre, motions: readonly Motion[]): void {
  const isUnsafe =
    attempt(() => flyFixed(manoeuvre, motions)) !== undefined ||
    (isSuspect(manoeuvre, motions) &&
      prove(manoeuvre.timeline.flight(manoeuvre.legs)).diagnostics.length > 0);
  if (isUnsafe) throw new NeedsGuard();
}

/** Whether the robots may meet each other, a standing obstacle or the bounds. */
function isSuspect({ stage }: Manoeuvre, motions: readonly Motion[]): boolean {
  const movers = moversOf(motions);
  const strays = movers.some(({ robot, track }) => {
    const { min, max } = stage.regionOf(robot);
    const { extent, start, end } = track;
    return (
      min.some((low, axis) => extent[axis] < low || extent[axis + 3] > max[axis]) ||
      findContact(track, stage.standing, stage.clearanceOf(robot), start, end) !== undefined
    );
  });
  const [robots, tracks] = [movers.map(({ robot }) => robot), movers.map(({ track }) => track)];
  return strays || stage.findConflict(robots, tracks) !== undefined;
}
