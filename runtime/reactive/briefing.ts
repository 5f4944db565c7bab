// Makes a step's strategies, each told only what its robot may know.
import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import { formatList } from "../../compiler/ir/format.ts";
import type { Step } from "../../compiler/ir/mission.ts";
import type { Piece } from "../../compiler/ir/piece.ts";
import type { Leg } from "../../compiler/ir/plan.ts";
import type { Arguments, Backend } from "../../compiler/ir/value.ts";
import type { Vehicle } from "../../compiler/ir/vehicle.ts";
import type { Brief, Fleet, StrategyKind } from "../executor/brief.ts";
import type { Body } from "../executor/model.ts";
import type { Strategy } from "../executor/steering.ts";
import { FreeSpace } from "../geometry/free-space.ts";
import type { Position } from "../geometry/vector.ts";
import { seededRandom } from "../planners/random.ts";
import type { Backends } from "../planning/backends.ts";
import { limitsOf, type Manoeuvre } from "../planning/manoeuvre.ts";
import { Refusal } from "../planning/refusal.ts";
import type { Stage } from "../planning/stage.ts";
import { Router } from "../planning/travel/router.ts";
import { backendsIn } from "../planning/unimplemented.ts";
import type { StepPlanner } from "../steps/step.ts";
import { pathPlannerOf, planCourse } from "./course.ts";

/** The robots of a step that are steered, and where they go. */
export type Muster = Pick<Brief, "team" | "starts" | "goals" | "timed" | "chart">;

/** The ways that strategies have asked for. */
export interface Routes {
  ways: Map<string, readonly Position[] | undefined>;
  course?: readonly Piece[];
  /** What the planner said of the course. */
  figures?: Leg["figures"];
}

export function fleetOf(stage: Stage): Fleet {
  return {
    count: stage.mission.robots.length,
    bounds: stage.mission.world.bounds,
    nameOf: (robot) => stage.nameOf(robot),
    vehicleOf: (robot) => stage.vehicleOf(robot),
    keepOut: (first, second) => stage.keepOut(first, second),
    clearanceOf: (robot) => stage.clearanceOf(robot),
    regionOf: (robot) => stage.regionOf(robot),
  };
}

export function bodyOf(vehicle: Vehicle, step?: Step): Body {
  return { vehicle, limits: { ...limitsOf(vehicle, step), turnRate: vehicle.maxTurnRate } };
}

/** In the order in which they run. */
export function strategiesIn({ arguments: given }: Step): Backend[] {
  return [given.control, given.avoid].flatMap((option) => (option ? backendsIn(option.value) : []));
}

/** Whether anything but a plan decides where the step's robots go. */
export function reacts(step: Step, steps: ReadonlyMap<string, StepPlanner>): boolean {
  return strategiesIn(step).length > 0 || steps.get(step.verb)?.search !== undefined;
}

export function listStrategies(steps: readonly Step[]): string {
  const names = new Set(steps.flatMap(strategiesIn).map(({ name }) => name));
  return formatList([...names].map((name) => `\`${name}\``));
}

export function findsOwnWay(step: Step, backends: Backends): boolean {
  return strategiesIn(step).some((backend) => kindOf(backend, backends).independent);
}

function kindOf({ kind, name }: Backend, backends: Backends): StrategyKind {
  return backends[kind as "control" | "avoidance"].get(name)!;
}

/**
 * Each robot's strategies, by its place in the team, and their warnings. `manoeuvre` is the step's
 * alone, on a stage that has what the team knows. `search` is the step's own law, if it has one.
 * Their figures go to the manoeuvre's report, and the ways that they ask for to `routes`.
 */
export function briefTeam(
  manoeuvre: Manoeuvre,
  muster: Muster,
  seed: number,
  search?: StrategyKind,
  routes: Routes = { ways: new Map() },
): { strategies: Strategy[][]; warnings: Diagnostic[] } {
  const { step, stage, backends } = manoeuvre;
  const options: Arguments = Object.fromEntries(
    Object.entries(step.arguments).filter(([, { value }]) => value.type !== "source"),
  );
  const uses = strategiesIn(step).map((backend) => {
    return { kind: kindOf(backend, backends), given: backend.arguments };
  });
  if (search) uses.unshift({ kind: search, given: options });

  const [fleet, routeOf] = [fleetOf(stage), routerOf(manoeuvre, routes)];
  const course = (): readonly Piece[] => {
    routes.course ??= planCourse(manoeuvre, muster);
    routes.figures = manoeuvre.report.figures = { ...routes.figures, ...manoeuvre.report.figures };
    return routes.course;
  };
  const briefs = muster.team.map((robot, place): Brief => ({
    ...muster,
    robot,
    place,
    body: bodyOf(stage.vehicleOf(robot), step),
    fleet,
    verb: step.verb,
    options,
    route: (from, to, spare = 0) => routeOf(robot, from, to, spare),
    course,
    random: seededRandom((seed + Math.imul(robot + 1, 0x85ebca6b)) | 0),
  }));
  const remarks: Diagnostic[] = uses
    .flatMap(({ kind, given }) => (briefs.length > 0 && kind.review?.(given, briefs[0])) || [])
    .map((remark) => ({ span: step.span, ...remark }));
  const errors = remarks.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new Refusal(errors);
  for (const { kind, given } of briefs.length > 0 ? uses : []) {
    const figures = kind.figures?.(given, briefs[0]);
    if (figures) manoeuvre.report.figures = { ...manoeuvre.report.figures, ...figures };
  }
  const strategies = briefs.map((brief) => uses.map(({ kind, given }) => kind.make(given, brief)));
  return { strategies, warnings: remarks };
}

type RouteOf = (
  robot: number,
  from: Position,
  to: Position,
  spare: number,
) => readonly Position[] | undefined;

/** A planner that samples gives another way each time, so each is found once and kept. */
function routerOf(manoeuvre: Manoeuvre, { ways }: Routes): RouteOf {
  const { stage } = manoeuvre;
  const router = new Router(manoeuvre, pathPlannerOf(manoeuvre));
  const spaces = new Map<string, FreeSpace>();
  return (robot, from, to, spare) => {
    const [region, clearance] = [stage.regionOf(robot), stage.clearanceOf(robot) + spare];
    const shape = JSON.stringify([region, clearance]);
    const space =
      spaces.get(shape) ?? new FreeSpace({ region, solids: stage.standing, clearance, parked: [] });
    spaces.set(shape, space);
    const key = JSON.stringify([shape, from, to]);
    if (!ways.has(key)) {
      const possible = [from, to].every((end) => space.inRegion(end) && space.isClear(end, end));
      ways.set(key, possible ? router.findRoutes(space, from, to).at(0) : undefined);
    }
    return ways.get(key);
  };
}
