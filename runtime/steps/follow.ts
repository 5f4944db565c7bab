import type { Piece } from "../../compiler/ir/piece.ts";
import { argumentOf } from "../../compiler/ir/value.ts";
import type { Point } from "../../compiler/ir/world.ts";
import { distance, type Position, subtract } from "../geometry/vector.ts";
import type { PathPlanner } from "../planners/planner.ts";
import { delayTogether } from "../planning/fixed-motion.ts";
import { headTogether } from "../planning/heading.ts";
import type { Manoeuvre } from "../planning/manoeuvre.ts";
import { Refusal } from "../planning/refusal.ts";
import type { Motion } from "../planning/timeline.ts";
import { flyCourses } from "../planning/travel/courses.ts";
import { checkGoals, checkPlaces, type Goals } from "../planning/travel/goals.ts";
import { requireRoutes } from "../planning/travel/requests.ts";
import { Router } from "../planning/travel/router.ts";
import { areApart } from "../planning/travel/straight.ts";
import {
  type Chosen,
  type Course,
  namedPlanner,
  smoothCourse,
  splitByVehicle,
  type Team,
  teamOf,
} from "../planning/travel/team.ts";
import { adopt, checkHeights, solveTeams, travel } from "../planning/travel/travel.ts";
import { isPieceClear } from "../smoothing/clear-curve.ts";
import { THERE } from "../smoothing/stop-and-go.ts";
import { translatePieces } from "../trajectory/pieces.ts";
import { arrangementOf, placeAt } from "./slots.ts";
import type { StepPlanner } from "./step.ts";

/** The shares of its clearance by which a formation may round its corners, after as much as it likes. */
const LEEWAYS = [1, 0.2, 0.02];

export const follow: StepPlanner = {
  plan(manoeuvre) {
    const { step, robots } = manoeuvre;
    checkHeights(manoeuvre, robots);
    const arrangement = arrangementOf(manoeuvre);
    let height = arrangement.origin[2];
    const stops = argumentOf(step.arguments, "waypoints", "points")!.map(([x, y, z]: Point) =>
      placeAt(manoeuvre, arrangement, [x, y, (height = z ?? height)]),
    );
    if (stops.length === 0) return;
    for (const stop of stops) checkPlaces(manoeuvre, stop, "waypoint");
    checkGoals(manoeuvre, stops[stops.length - 1]);

    const planner = namedPlanner(manoeuvre);
    if (planner?.implementation.kind !== "group") {
      const router = new Router(manoeuvre, planner as Chosen<PathPlanner> | undefined);
      if (flyThrough(manoeuvre, stops, router)) return;
    }
    for (const stop of stops) travel(manoeuvre, stop);
    if (stops.length === 1) return;
    manoeuvre.warn({
      code: "stops-at-waypoints",
      message:
        "no safe motion was found that passes the waypoints without stopping, so it stops at each",
      hint: planner
        ? "leave out `planner:`"
        : "leave more room for passing, or use `move` for each waypoint",
    });
  },
};

/** Commits motion that does not stop on the way, if there is any. */
function flyThrough(manoeuvre: Manoeuvre, stops: readonly Goals[], router: Router): boolean {
  const { robots, step, timeline } = manoeuvre;
  const { mark } = timeline;
  // A group that has to change its shape does so on the way to the first waypoint, and stops there.
  const reforms =
    robots.length > 1 && "formation" in step.arguments && !keepsShape(manoeuvre, stops[0]);
  if (reforms) travel(manoeuvre, stops[0]);
  const rest = reforms ? stops.slice(1) : stops;
  if (rest.length === 0) return true;

  const rigid = namedPlanner(manoeuvre) ? undefined : flyRigidly(manoeuvre, rest);
  const solutions = rigid
    ? [{ motions: rigid, method: "straight" }]
    : solveTeams(manoeuvre, robots, (team) => {
        const courses = team.robots.map((robot) => courseOf(team, router, robot, rest));
        return { motions: flyCourses(team, courses), method: router.planner.name };
      });
  if (solutions instanceof Refusal) timeline.rollBack(mark);
  else adopt(manoeuvre, solutions);
  return !(solutions instanceof Refusal);
}

function keepsShape(manoeuvre: Manoeuvre, goals: Goals): boolean {
  const shifts = [...goals].map(([robot, goal]) => subtract(goal, manoeuvre.positionOf(robot)));
  return shifts.every((shift) => distance(shift, shifts[0]) <= THERE);
}

function courseOf(team: Team, router: Router, robot: number, stops: readonly Goals[]): Course {
  const route = [team.manoeuvre.positionOf(robot)];
  const waypoints = new Set<number>();
  for (const stop of stops) {
    const [from, to] = [route[route.length - 1], stop.get(robot)!];
    // One that stands on a waypoint is named when the step falls back on stopping at each.
    if (!team.space.isClear(to, to)) checkGoals(team.manoeuvre, stop);
    route.push(...requireRoutes(team, router, robot, to, from)[0].slice(1));
    waypoints.add(route.length - 1);
  }
  return { route, waypoints };
}

/** Every robot flies a copy of one curve, so that the formation holds, if that is clear for all. */
function flyRigidly(manoeuvre: Manoeuvre, stops: readonly Goals[]): Motion[] | undefined {
  const { robots, now } = manoeuvre;
  if (splitByVehicle(manoeuvre, robots).length > 1) return undefined;
  const team = teamOf(manoeuvre, robots, now);
  const { space } = team;
  const routeOf = (robot: number): Position[] => [
    manoeuvre.positionOf(robot),
    ...stops.map((stop) => stop.get(robot)!),
  ];
  if (!robots.every((robot) => space.isRouteClear(routeOf(robot)))) return undefined;

  const route = routeOf(robots[0]);
  for (const leeway of [undefined, ...LEEWAYS.map((share) => share * space.clearance)]) {
    const lead = smoothCourse(team, robots[0], { route, waypoints: new Set(route.keys()), leeway });
    const paths = robots.map((robot): Piece[] =>
      translatePieces(lead, subtract(manoeuvre.positionOf(robot), route[0])),
    );
    if (!paths.every((path) => path.every((piece) => isPieceClear(space, piece)))) continue;
    const motions = headTogether(manoeuvre, robots, paths, now);
    return areApart(manoeuvre, motions) ? delayTogether(motions, team.traffic) : undefined;
  }
  return undefined;
}
