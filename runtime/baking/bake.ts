// A step with `control:` or `avoid:` that senses nothing unknown does the same in every flight. So
// it is rehearsed once, and the polynomials that fit the rehearsal are proven and flown.
import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import type { Step } from "../../compiler/ir/mission.ts";
import type { Piece } from "../../compiler/ir/piece.ts";
import type { Backend } from "../../compiler/ir/value.ts";
import { flies } from "../../compiler/ir/vehicle.ts";
import type { Strategy } from "../executor/steering.ts";
import { ROUNDING } from "../geometry/free-space.ts";
import { flyFixed, moversOf } from "../planning/fixed-motion.ts";
import type { Manoeuvre, Planning } from "../planning/manoeuvre.ts";
import { attempt, Refusal } from "../planning/refusal.ts";
import { type Motion, settle } from "../planning/timeline.ts";
import { backendsIn } from "../planning/unimplemented.ts";
import { findContact } from "../proof/clearance.ts";
import { prove } from "../proof/prove.ts";
import { peakRates } from "../proof/rates.ts";
import { land } from "../steps/vertical.ts";
import { appendPieces, INSTANT, poseAfter, standing, stretchPieces } from "../trajectory/pieces.ts";
import { arrive } from "./arrive.ts";
import { fit } from "./fit.ts";
import { TICK } from "./model.ts";
import { planReference } from "./reference.ts";
import { type Actor, listStrategies, rehearse } from "./rehearse.ts";

/** The share of each limit that a reference may use, so that a robot that falls behind catches up. */
const PACE = 0.95;

/** Plans a manoeuvre, and where its steps name strategies, puts what they do in place of the plan. */
export function planAndBake(
  planning: Planning,
  manoeuvre: Manoeuvre,
  plan: (manoeuvre: Manoeuvre) => void,
): void {
  const { timeline, stage, cues, report, now: start } = manoeuvre;
  if (cues.every(({ step }) => strategiesIn(step).length === 0)) return plan(manoeuvre);

  // A robot that is meant to fly cannot be steered while it is on the floor, or just above it.
  const steerable = manoeuvre.robots.filter(
    (robot) => manoeuvre.positionOf(robot)[2] >= stage.regionOf(robot).min[2] - ROUNDING,
  );
  const [mark, warned] = [timeline.mark, timeline.warnings.length];
  planReference(planning, manoeuvre, plan);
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
  const motions = bake(manoeuvre, slowDown(actors), start);
  commit(manoeuvre, motions, listStrategies(actors));
  if (lands) land.plan(manoeuvre);
  report.method = report.method === undefined ? "baked" : `${report.method}, baked`;
  // The robots no longer keep to the schedule that it describes.
  delete report.coordination;
}

function strategiesIn({ arguments: given }: Step): Backend[] {
  return [given.control, given.avoid].flatMap((option) => (option ? backendsIn(option.value) : []));
}

/** A landing must be straight down, so it is not steered. */
function beforeLanding(pieces: readonly Piece[]): Piece[] {
  const last = pieces.findLastIndex(({ x, y, yaw }) => x.length + y.length + yaw.length > 3);
  return pieces.slice(0, last + 1);
}

function actorOf(manoeuvre: Manoeuvre, robot: number, pieces: Piece[]): Actor {
  const { stage, timeline, backends } = manoeuvre;
  const vehicle = stage.vehicleOf(robot);
  const from = timeline.poseOf(robot);
  const reference = pieces.length > 0 ? pieces : [standing(from.position, from.yaw, TICK)];
  const { position, yaw } = poseAfter(reference);
  const strategies = strategiesIn(manoeuvre.stepOf(robot));
  const make = (kind: "control" | "avoidance"): Strategy[] =>
    strategies
      .filter((backend) => backend.kind === kind)
      .map(({ name, arguments: given }) => backends[kind].get(name)!(given, robot));
  return {
    robot,
    vehicle,
    limits: { ...manoeuvre.limitsOf(robot), turnRate: vehicle.maxTurnRate },
    reference,
    goal: { position: settle(position), yaw },
    steering: { control: make("control").at(0), avoidance: make("avoidance") },
    names: strategies.map(({ name }) => name),
  };
}

/** Slows all the references alike, which keeps them as far apart as they were. */
function slowDown(actors: readonly Actor[]): Actor[] {
  const factor = actors.reduce((most, { reference, limits }) => {
    const peaks = peakRates(reference);
    const excess = (rate: keyof typeof peaks): number => peaks[rate] / (PACE * limits[rate]);
    const rates = (["speed", "climb", "descent", "turnRate"] as const).map(excess);
    return Math.max(most, ...rates, Math.sqrt(excess("acceleration")));
  }, 1);
  return actors.map((actor) => ({ ...actor, reference: stretchPieces(actor.reference, factor) }));
}

function bake(manoeuvre: Manoeuvre, actors: Actor[], start: number): Motion[] {
  return rehearse(manoeuvre, actors, start).map((recording, place) => {
    const actor = actors[place];
    const pieces = appendPieces(fit(recording, actor), arrive(recording, actor));
    return { robot: actor.robot, start, pieces };
  });
}

/** The whole plan is proven in the end. It is proven now only to say what the strategies did wrong. */
function commit(manoeuvre: Manoeuvre, motions: readonly Motion[], strategies: string): void {
  const refusal = attempt(() => flyFixed(manoeuvre, motions));
  const diagnostics =
    refusal?.diagnostics ??
    (isSuspect(manoeuvre, motions)
      ? prove(manoeuvre.timeline.flight(manoeuvre.legs)).diagnostics
      : []);
  if (diagnostics.length === 0) return;
  const hint = `this is the motion that came of rehearsing ${strategies}: tune or change the strategies, or leave out \`control:\` and \`avoid:\` to fly the step as planned`;
  const isOwn = ({ span }: Diagnostic): boolean =>
    manoeuvre.cues.some(({ step }) => step.span === span);
  throw new Refusal(diagnostics.map((each) => (isOwn(each) ? { ...each, hint } : each)));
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
