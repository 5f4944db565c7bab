// Chooses how a team that cannot go straight gets to its goals.
import type { Leg } from "../../../compiler/ir/plan.ts";
import type { PathPlanner, GroupPlanner } from "../../planners/planner.ts";
import type { Finding, Refusal } from "../refusal.ts";
import { endOf, type Motion } from "../timeline.ts";
import { coordinate, type Deadlock, PROMPT, type Request, soonestEnd } from "./coordinate.ts";
import { describeDeadlock } from "./deadlock.ts";
import type { Goals } from "./goals.ts";
import { DEFAULT_GROUP_PLANNER, planJointly } from "./joint.ts";
import { requestsOf, requireRoutes } from "./requests.ts";
import { Router } from "./router.ts";
import { type Chosen, namedPlanner, type Team } from "./team.ts";

export interface Solution extends Pick<Leg, "method" | "coordination"> {
  motions: Motion[];
  warning?: Finding;
}

/** Up to this many robots, routes of their own are tried before a joint search. */
const FEW = 24;
/** The same for unicycles, which a joint search makes stop and turn, and for the last resort. */
const SEVERAL = 200;
/** How many of a large team's routes are looked at, to find a shut door before searching. */
const PROBES = 3;

export function planTeam(team: Team, goals: Goals): Solution {
  const named = namedPlanner(team.manoeuvre);
  if (!named) return planByDefault(team, goals);
  if (named.implementation.kind === "path") {
    return planByPaths(team, goals, named as Chosen<PathPlanner>);
  }
  const { manoeuvre, robots } = team;
  const joint = planJointly(team, goals, named as Chosen<GroupPlanner>, probe(team, goals));
  if (joint) return { ...joint, method: named.name };
  // This throws where the default finds no way either, and says more of why.
  const { method } = planByDefault(team, goals);
  const finding: Finding = {
    code: "planner-failed",
    message: `\`${named.name}\` found no safe way for this step, though \`${method}\` does`,
    hint: "give the planner more to work with, or leave out `planner:`",
  };
  throw manoeuvre.refusal(finding, robots[0]);
}

function planByPaths(team: Team, goals: Goals, planner: Chosen<PathPlanner>): Solution {
  const requests = requestsOf(team, goals, new Router(team.manoeuvre, planner));
  const quick = coordinate(team, requests);
  const result = Array.isArray(quick) ? quick : coordinate(team, requests, true);
  if (Array.isArray(result)) return { motions: result, method: planner.name };
  const joint = planJointly(team, goals, DEFAULT_GROUP_PLANNER, probe(team, goals));
  if (!joint) throw refusalOf(team, goals, result);
  const { name } = DEFAULT_GROUP_PLANNER;
  const warning: Finding = {
    code: "joint-search",
    message: `no timing keeps the routes of \`${planner.name}\` apart, so \`${name}\` planned the robots jointly`,
    hint: `write \`planner: ${name}\`, or leave out \`planner:\``,
  };
  return { ...joint, method: name, warning };
}

function planByDefault(team: Team, goals: Goals): Solution {
  const { manoeuvre, robots, space, time } = team;
  const router = new Router(manoeuvre);
  let requests: Request[] | undefined;
  const byRoutes = (thorough: boolean): Solution | Deadlock => {
    const result = coordinate(team, (requests ??= requestsOf(team, goals, router)), thorough);
    return Array.isArray(result) ? { motions: result, method: router.planner.name } : result;
  };
  const steered = manoeuvre.limitsOf(robots[0]).turnRate < Infinity;
  const inSight = (robot: number): boolean =>
    space.isClear(manoeuvre.positionOf(robot), goals.get(robot)!);
  const routesFirst = robots.length <= (steered ? SEVERAL : FEW) || robots.every(inSight);

  const routed = routesFirst ? byRoutes(false) : undefined;
  const end = routed && "motions" in routed ? endOf(routed.motions) : Infinity;
  const prompt = end - time <= PROMPT ** 2 * (soonestEnd(team, requests ?? []) - time);
  if (end < Infinity && (prompt || robots.length === 1 || robots.length > SEVERAL)) {
    return routed as Solution;
  }
  const joint = planJointly(team, goals, DEFAULT_GROUP_PLANNER, probe(team, goals));
  if (joint && endOf(joint.motions) < end) return { ...joint, method: DEFAULT_GROUP_PLANNER.name };
  const last = end < Infinity ? routed! : byRoutes(true);
  if ("motions" in last) return last;
  throw refusalOf(team, goals, last);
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

function refusalOf({ manoeuvre }: Team, goals: Goals, deadlock: Deadlock): Refusal {
  const { robot } = deadlock;
  return manoeuvre.refusal(describeDeadlock(manoeuvre, deadlock, goals.get(robot)!), robot);
}
