// Chooses how a team that cannot go straight gets to its goals.
import type { Leg } from "../../../compiler/ir/plan.ts";
import { distance } from "../../geometry/vector.ts";
import type { GroupPlanner, PathPlanner } from "../../planners/planner.ts";
import { gridOf } from "../../planners/route/cell-search.ts";
import type { Finding, Refusal } from "../refusal.ts";
import { endOf, type Motion } from "../timeline.ts";
import {
  coordinate,
  coordinateHard,
  type Deadlock,
  PROMPT,
  type Request,
  soonestEnd,
} from "./coordinate.ts";
import { describeDeadlock } from "./deadlock.ts";
import type { Goals } from "./goals.ts";
import { DEFAULT_GROUP_PLANNER, type Joint, planJointly } from "./joint.ts";
import { requestsOf, requireRoutes } from "./requests.ts";
import { Router } from "./router.ts";
import { type Chosen, namedPlanner, type Team } from "./team.ts";

export interface Solution extends Pick<Leg, "method" | "coordination" | "figures"> {
  motions: Motion[];
  warning?: Finding;
}

/** Up to this many robots, routes of their own are tried before a joint search. */
const FEW = 24;
/** Up to this many, they are tried after a slow one; and first for unicycles, which it makes stop. */
const SEVERAL = 200;
/** Up to this many, they are then tried thoroughly. */
const MODEST = 64;
/** How many of a large team's routes are looked at, to find a shut door before searching. */
const PROBES = 3;

export function planTeam(team: Team, goals: Goals): Solution {
  const named = namedPlanner(team.manoeuvre);
  if (!named) return planByDefault(team, goals);
  if (named.implementation.kind === "path") {
    return planByPaths(team, goals, named as Chosen<PathPlanner>);
  }
  const { manoeuvre, robots, traffic } = team;
  const joint = searchJointly(team, goals, named as Chosen<GroupPlanner>);
  if (joint) return { ...joint, method: named.name };
  // This throws where the default finds no way either, and says more of why.
  const fallback = planByDefault(team, goals);
  const hint = "leave out `planner:`";
  if (!traffic.isEmpty) {
    const message = `\`${named.name}\` found no schedule that misses what else is moving, so \`${fallback.method}\` planned this step`;
    return { ...fallback, warning: { code: "separate-routes", message, hint } };
  }
  const finding: Finding = {
    code: "planner-failed",
    message: `\`${named.name}\` found no safe way for this step, though \`${fallback.method}\` does`,
    hint: `give the planner more to work with, or ${hint}`,
  };
  throw manoeuvre.refusal(finding, robots[0]);
}

function planByPaths(team: Team, goals: Goals, planner: Chosen<PathPlanner>): Solution {
  const result = coordinateHard(team, requestsOf(team, goals, new Router(team.manoeuvre, planner)));
  if (Array.isArray(result)) return { motions: result, method: planner.name };
  const joint = searchJointly(team, goals, DEFAULT_GROUP_PLANNER);
  if (!joint) throw refusalOf(team, goals, result);
  const { name } = DEFAULT_GROUP_PLANNER;
  const warning: Finding = {
    code: "joint-search",
    message: `no timing keeps the routes of \`${planner.name}\` apart, so \`${name}\` planned the robots jointly`,
    hint: `write \`planner: ${name}\`, or leave out \`planner:\``,
  };
  return { ...joint, method: name, warning };
}

/** Tries the methods in the order that suits the team, until one is prompt, and keeps the quickest. */
function planByDefault(team: Team, goals: Goals): Solution {
  const { manoeuvre, robots, space, time, traffic } = team;
  const router = new Router(manoeuvre);
  let [best, deadlock, requests]: [Solution?, Deadlock?, Request[]?] = [];
  const keep = (found: Solution): void => {
    if (!best || endOf(found.motions) < endOf(best.motions)) best = found;
  };
  const route = (thorough: boolean): void => {
    const result = coordinate(team, (requests ??= requestsOf(team, goals, router)), thorough);
    if (Array.isArray(result)) keep({ motions: result, method: router.planner.name });
    deadlock = Array.isArray(result) ? undefined : result;
  };
  const isPrompt = (): boolean => {
    const soonest = requests ? soonestEnd(team, requests) - time : leastTime(team, goals);
    return best !== undefined && endOf(best.motions) - time <= PROMPT ** 2 * soonest;
  };

  const steered = manoeuvre.limitsOf(robots[0]).turnRate < Infinity;
  const several = robots.length <= SEVERAL;
  const inSight = (robot: number): boolean =>
    space.isClear(manoeuvre.positionOf(robot), goals.get(robot)!);
  if (robots.length <= FEW || (steered && several) || robots.every(inSight)) route(false);
  if (best && (isPrompt() || robots.length === 1 || !several)) return best;

  const joint = searchJointly(team, goals, DEFAULT_GROUP_PLANNER);
  if (joint) keep({ ...joint, method: DEFAULT_GROUP_PLANNER.name });
  // On a grid map routes cost much to find, and gain little on a lattice that is the map's own.
  const awkward = steered || !traffic.isEmpty;
  const promising = several && !isPrompt() && (awkward || !gridOf(space));
  if (!requests && (!best || promising)) route(false);
  if (deadlock && (!best || (promising && (awkward || robots.length <= MODEST)))) route(true);
  if (best) return best;
  throw refusalOf(team, goals, deadlock!);
}

/** How long the robot with the furthest to go would take, straight and at top speed. */
function leastTime({ manoeuvre, robots }: Team, goals: Goals): number {
  return robots.reduce((most, robot) => {
    const length = distance(manoeuvre.positionOf(robot), goals.get(robot)!);
    return Math.max(most, length / manoeuvre.limitsOf(robot).speed);
  }, 0);
}

/** It throws if it sees that some robot has no route. */
function searchJointly(team: Team, goals: Goals, planner: Chosen<GroupPlanner>): Joint | undefined {
  // On the ground there is no level to choose, and `lacam` is quick to find a door shut.
  const isDirect =
    team.space.planar && planner.implementation === DEFAULT_GROUP_PLANNER.implementation;
  const joint = planJointly(team, goals, planner, isDirect || probe(team, goals));
  if (!joint && isDirect) probe(team, goals);
  return joint;
}

/** Whether a few robots' routes keep to the level. It throws if one of them has none. */
function probe(team: Team, goals: Goals): boolean {
  const { manoeuvre, robots, space } = team;
  const router = new Router(manoeuvre);
  return robots
    .filter((robot) => !space.isClear(manoeuvre.positionOf(robot), goals.get(robot)!))
    .slice(0, PROBES)
    .map((robot) => requireRoutes(team, router, robot, goals.get(robot)!)[0])
    .every((route) => route.every(([, , z]) => z === route[0][2]));
}

export function refusalOf({ manoeuvre }: Team, goals: Goals, deadlock: Deadlock): Refusal {
  const { robot } = deadlock;
  return manoeuvre.refusal(describeDeadlock(manoeuvre, deadlock, goals.get(robot)!), robot);
}
