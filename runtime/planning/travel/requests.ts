import { type KeepOut, keepOutRatio } from "../../../compiler/ir/vehicle.ts";
import type { Vector3 } from "../../../compiler/ir/world.ts";
import type { Parked } from "../../geometry/free-space.ts";
import { type Position, subtract } from "../../geometry/vector.ts";
import type { Route } from "../../planners/planner.ts";
import { Curve } from "../../proof/curve.ts";
import { headTogether } from "../heading.ts";
import type { Clash } from "../traffic.ts";
import type { Request } from "./coordinate.ts";
import type { Goals } from "./goals.ts";
import { explainNoRoute } from "./no-route.ts";
import { goByRefuge } from "./refuge.ts";
import { DEFAULT_PLANNER, levelOf, Router } from "./router.ts";
import { straightPaths } from "./straight.ts";
import { driveCourse, type Team } from "./team.ts";

/** A swerve keeps this many keep-outs from where the other robot would be, and no fewer than that. */
const BERTH = 1.5;
const LEAST_BERTH = 0.5;
const curve = new Curve();

/** The routes from where a robot is to a place. If there are none, it throws why. */
export function requireRoutes(
  { manoeuvre, space }: Team,
  router: Router,
  robot: number,
  to: Position,
  from = manoeuvre.positionOf(robot),
): Route[] {
  const routes = router.findRoutes(space, from, to);
  if (routes.length > 0) return routes;
  const { name, implementation } = router.planner;
  const named = implementation === DEFAULT_PLANNER.implementation ? undefined : name;
  throw manoeuvre.refusal(explainNoRoute(manoeuvre, robot, space, [from, to], named), robot);
}

/** Each robot's ways to its goal, for coordinating in time. */
export function requestsOf(team: Team, goals: Goals, router: Router): Request[] {
  const { manoeuvre, robots, space, time } = team;
  if (router.planner.implementation.findMotion) {
    return robots.map((robot) => drivenRequest(team, robot, goals.get(robot)!, router));
  }
  const routes = robots.map((robot) => requireRoutes(team, router, robot, goals.get(robot)!));
  // Straight lines that are matched to their slots miss each other best if they keep in step.
  const straight = robots.length > 1 && routes.every(([best]) => best.length === 2);
  const own = new Map(robots.map((robot) => [robot, goals.get(robot)!]));
  const inStep = straight
    ? headTogether(manoeuvre, robots, straightPaths(manoeuvre, own), time)
    : [];

  return robots.map((robot, place) => {
    const [from, to, best] = [manoeuvre.positionOf(robot), goals.get(robot)!, routes[place][0]];
    const alone = routes[place].map((route) => driveCourse(team, robot, { route }));
    return {
      robot,
      route: best,
      choices: [...(straight ? [inStep[place].pieces] : []), ...alone.toReversed()],
      markOf: (clash) => keepClearOfEnds(markOf(team, robot, clash), [from, to]),
      swerve(around, budget, level) {
        const narrowed = space.with({ parked: [...space.parked, ...around] });
        const flat = best.every(([, , z]) => z === from[2]);
        // A route that changes height and is not straight has taken a search of the whole space.
        if (level && !flat && best.length > 2) return undefined;
        const within = level && flat ? levelOf(narrowed, from[2]) : narrowed;
        const [route] = new Router(manoeuvre, router.planner, budget).findRoutes(within, from, to);
        return route && driveCourse(team, robot, { route });
      },
      dodge: (traffic, budget) =>
        goByRefuge(team, new Router(manoeuvre, router.planner, budget), robot, best, traffic),
    };
  });
}

/** The leg reports the greatest of each of the robots' figures. */
function drivenRequest(team: Team, robot: number, to: Position, router: Router): Request {
  const { manoeuvre, space } = team;
  const { report } = manoeuvre;
  const from = manoeuvre.positionOf(robot);
  const driven = router.findMotion(space, robot, to);
  if (!driven) {
    throw manoeuvre.refusal(
      explainNoRoute(manoeuvre, robot, space, [from, to], router.planner.name),
      robot,
    );
  }
  for (const [name, value] of Object.entries(driven.figures)) {
    report.figures = {
      ...report.figures,
      [name]: Math.max(value, report.figures?.[name] ?? value),
    };
  }
  return {
    robot,
    route: driven.route,
    choices: [driven.pieces],
    markOf: (clash) => keepClearOfEnds(markOf(team, robot, clash), [from, to]),
    swerve(around, budget) {
      const narrowed = space.with({ parked: [...space.parked, ...around] });
      return new Router(manoeuvre, router.planner, budget).findMotion(narrowed, robot, to)?.pieces;
    },
  };
}

/** Where the thing in the way is at the time of a clash, and how far to keep from it. */
function markOf({ manoeuvre, space }: Team, robot: number, clash: Clash): Parked {
  const { stage } = manoeuvre;
  const { time } = clash;
  if ("mover" in clash) {
    const { track, robot: other } = clash.mover;
    const [x, y, z] = track.load(curve, track.segmentAt(time), time, time).points;
    return { position: [x, y, z], keepOut: stage.keepOut(robot, other) };
  }
  const [velocity, at] = [stage.moving.velocityOf(clash.solid), 6 * clash.solid];
  const { min, max } = stage.mission.world.bounds;
  const [low, high] = [0, 3].map((side) =>
    velocity.map((speed, axis) =>
      Math.min(
        max[axis],
        Math.max(min[axis], stage.moving.extents[at + side + axis] + speed * time),
      ),
    ),
  );
  const position = low.map((value, axis) => (value + high[axis]) / 2) as Vector3;
  const radii = low.map((value, axis) => (high[axis] - value) / 2 + space.clearance) as Vector3;
  // An ellipsoid narrows towards its top, and a pillar does not.
  if (high[2] - low[2] >= max[2] - min[2]) radii[2] *= 8;
  return { position, keepOut: { distance: Math.min(...radii), downwash: radii } };
}

/** Gives a mark its berth, as far as that leaves a route's ends outside it. */
function keepClearOfEnds({ position, keepOut }: Parked, ends: Position[]): Parked | undefined {
  const room = ends.map((end) => keepOutRatio(keepOut, ...subtract(end, position)));
  const berth = Math.min(BERTH, 0.98 * Math.min(...room));
  if (berth < LEAST_BERTH) return undefined;
  const downwash = keepOut.downwash?.map((radius) => berth * radius) as KeepOut["downwash"];
  return { position, keepOut: { distance: berth * keepOut.distance, downwash } };
}
