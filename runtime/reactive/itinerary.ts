// Plans one step of a guarded flight, from where the robots are. Nothing here is proven: it gives
// the references that the robots are steered along.
import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import type { Step } from "../../compiler/ir/mission.ts";
import type { Piece } from "../../compiler/ir/piece.ts";
import type { Leg } from "../../compiler/ir/plan.ts";
import type { Arguments } from "../../compiler/ir/value.ts";
import { flies } from "../../compiler/ir/vehicle.ts";
import type { Obstacle } from "../../compiler/ir/world.ts";
import { Chart } from "../executor/chart.ts";
import type { Strategy } from "../executor/steering.ts";
import { ROUNDING } from "../geometry/free-space.ts";
import { moves } from "../geometry/solids.ts";
import type { Position } from "../geometry/vector.ts";
import { blameBackends } from "../planning/backend-failure.ts";
import type { Backends } from "../planning/backends.ts";
import { facingOf } from "../planning/heading.ts";
import { Manoeuvre } from "../planning/manoeuvre.ts";
import { planSteps } from "../planning/plan-steps.ts";
import { attempt, Refusal } from "../planning/refusal.ts";
import { chartedIn, restage, type Situation } from "../planning/situation.ts";
import type { Stage } from "../planning/stage.ts";
import { settle, Timeline } from "../planning/timeline.ts";
import { checkGoals } from "../planning/travel/goals.ts";
import { checkHeights } from "../planning/travel/travel.ts";
import type { StepPlanner } from "../steps/step.ts";
import { poseAfter, stretchPieces } from "../trajectory/pieces.ts";
import { bodyOf, briefTeam, findsOwnWay, type Muster, type Routes } from "./briefing.ts";
import type { Berth } from "./docking.ts";
import { beforeLanding, planReference, slownessOf, startsClear } from "./reference.ts";

/** What can be planned and flown: the stdlib's steps and backends, and any of plugins. */
export interface Repertoire {
  steps: ReadonlyMap<string, StepPlanner>;
  backends: Backends;
}

/** How things stand as a step is planned. */
export interface Outlook {
  situation: Situation;
  /** Robots that are on their way somewhere else, and are left to the guard. */
  busy: readonly number[];
  /** What the guard adds to each margin. */
  padding: number;
}

export interface Prospect extends Repertoire, Outlook {
  /** The whole mission's. */
  stage: Stage;
  seed: number;
}

/** What is to be said of a leg. */
export interface Account {
  report: Pick<Leg, "method" | "coverage" | "figures">;
  warnings: Diagnostic[];
}

export interface Itinerary extends Account {
  /** The step's robots, but for those that fly and are too low to be steered. */
  team: number[];
  /** By place in the team. Absent where the control finds its own way. */
  references?: Piece[][];
  goals: Berth[];
  /** The heights that robots then go straight up or down to. */
  heights: Map<number, number>;
  /** Seconds that the step lasts even if no robot is steered. */
  duration: number;
}

/** Metres beyond the guard's padding that a reference keeps where it can, so as to be left alone. */
const SPARE = 0.02;

/** Throws a refusal if the step cannot be planned. */
export function planItinerary(step: Step, index: number, prospect: Prospect): Itinerary {
  const charted = chartedIn(prospect.stage.mission, prospect.situation.sensed);
  const among = (obstacles: Obstacle[]): Itinerary => planAmong(step, index, prospect, obstacles);
  if (!charted.some(moves)) return among(charted);
  // What cannot be timed round the obstacles that move is left to the strategies and the guard.
  const timed = attempt(() => among(charted));
  return timed instanceof Refusal ? among(charted.filter((each) => !moves(each))) : timed;
}

/** A plain `move` that does a step's work for a while. */
export function moveTo(step: Step, robots: readonly number[], places: readonly Position[]): Step {
  const given: Arguments = {
    destination: { value: { type: "points", value: places.map(settle) } },
    ...(Object.hasOwn(step.arguments, "speed") && { speed: step.arguments.speed }),
  };
  return { kind: "step", verb: "move", robots: [...robots], arguments: given, span: step.span };
}

/** Makes a step's strategies, by place in the team. `routes` may have been found beforehand. */
export function briefStep(
  step: Step,
  index: number,
  prospect: Prospect,
  muster: Omit<Muster, "chart">,
  routes: Routes = { ways: new Map() },
): Account & { strategies: Strategy[][]; routes: Routes } {
  const { stage, situation, steps, seed } = prospect;
  const manoeuvre = beginManoeuvre(step, index, prospect);
  const chart = new Chart([stage.standing, stage.moving], situation.sensed);
  const { search } = steps.get(step.verb)!;
  const briefed = blameBackends(manoeuvre, () =>
    briefTeam(manoeuvre, { ...muster, chart }, seed + index, search, routes),
  );
  return { ...accountOf(manoeuvre), ...briefed, routes };
}

function accountOf({ report, timeline }: Manoeuvre): Account {
  // The robots will not keep to the schedule that it describes.
  const { coordination: _, ...rest } = report;
  return { report: rest, warnings: timeline.warnings };
}

/** The step on a stage that begins now, with nothing planned yet. */
function beginManoeuvre(
  step: Step,
  index: number,
  { stage: whole, situation, backends, seed, busy }: Prospect,
  obstacles = chartedIn(whole.mission, situation.sensed),
): Manoeuvre {
  const stage = restage(whole, situation, obstacles, [step]);
  const timeline = new Timeline(stage.mission);
  const cues = [{ step, index: 0, start: 0 }];
  const planning = { stage, timeline, backends, seed: seed + index, patient: false };
  return new Manoeuvre(planning, cues).part(cues, busy);
}

function planAmong(step: Step, index: number, prospect: Prospect, known: Obstacle[]): Itinerary {
  const manoeuvre = beginManoeuvre(step, index, prospect, known);
  const planner = prospect.steps.get(step.verb)!;
  const team = step.robots.filter((robot) => isSteerable(manoeuvre, robot));
  if (planner.search) {
    if (findsOwnWay(step, prospect.backends)) {
      throw manoeuvre.refusal({
        code: "backend-failed",
        message: "this control steers to a goal, and a search has none",
        span: step.arguments.control.span,
        hint: "use `consensus`, or leave `control:` out",
      });
    }
    checkHeights(manoeuvre, step.robots);
    const goals = team.map((robot) => manoeuvre.timeline.poseOf(robot));
    return { ...accountOf(manoeuvre), team, goals, heights: new Map(), duration: 0 };
  }
  const isFree = planner.onlyArrives && findsOwnWay(step, prospect.backends);
  return blameBackends(manoeuvre, () =>
    isFree ? planGoals(manoeuvre, team, planner) : planMotion(manoeuvre, team, prospect),
  );
}

/** A robot that is meant to fly cannot be steered while it is on the floor, or just above it. */
export function isSteerable(manoeuvre: Manoeuvre, robot: number): boolean {
  return manoeuvre.positionOf(robot)[2] >= manoeuvre.stage.regionOf(robot).min[2] - ROUNDING;
}

function planGoals(manoeuvre: Manoeuvre, team: number[], planner: StepPlanner): Itinerary {
  const places = planner.goalsOf!(manoeuvre);
  checkHeights(manoeuvre, [...places.keys()]);
  checkGoals(manoeuvre, places);
  const facing = facingOf(manoeuvre.step);
  const goals = team.map((robot): Berth => {
    const position = places.get(robot) ?? manoeuvre.positionOf(robot);
    if (facing === undefined || facing === "path") return { position };
    if (typeof facing === "number") return { position, yaw: facing };
    return { position, yaw: Math.atan2(facing[1] - position[1], facing[0] - position[0]) };
  });
  const landing = planner.plan ? team.filter((each) => flies(manoeuvre.stage.vehicleOf(each))) : [];
  const heights = new Map(landing.map((robot) => [robot, 0]));
  return { ...accountOf(manoeuvre), team, goals, heights, duration: 0 };
}

function planMotion(manoeuvre: Manoeuvre, team: number[], prospect: Prospect): Itinerary {
  const { step, stage, timeline } = manoeuvre;
  const { padding, steps } = prospect;
  const starts = new Map(step.robots.map((robot) => [robot, timeline.poseOf(robot)]));
  if (team.length > 0 && steps.get(step.verb)!.goalsOf && !startsClear(manoeuvre)) {
    throw manoeuvre.refusal({
      code: "stalled",
      message: "no way can be planned, as a robot is within its margin of something",
      hint: "give the robots more room, or sensors that see all round",
    });
  }
  planReference(manoeuvre, [padding + SPARE, padding], (draft) => planSteps(draft, steps));

  const end = manoeuvre.now;
  const [heights, steered] = [new Map<number, number>(), new Set(team)];
  for (const robot of step.robots) {
    const [from, to] = [starts.get(robot)!.position[2], manoeuvre.positionOf(robot)[2]];
    const upright = !steered.has(robot) || !isSteerable(manoeuvre, robot);
    if (upright && from !== to) heights.set(robot, to);
  }
  const movers = team.map((robot) => {
    const pieces = timeline.piecesOf(robot, 0, end);
    const reference = heights.size > 0 ? beforeLanding(pieces) : pieces;
    return { reference, limits: bodyOf(stage.vehicleOf(robot), step).limits };
  });
  const slowness = slownessOf(movers);
  const references = movers.map(({ reference }) => stretchPieces(reference, slowness));
  const goals = references.map((pieces, place) => {
    const { position, yaw } = pieces.length > 0 ? poseAfter(pieces) : starts.get(team[place])!;
    return { position: settle(position), yaw };
  });
  return {
    ...accountOf(manoeuvre),
    team,
    references,
    goals,
    heights,
    duration: heights.size > 0 ? 0 : end,
  };
}
