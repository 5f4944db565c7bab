import type { Piece } from "../../../compiler/ir/piece.ts";
import { keepOutExtent } from "../../../compiler/ir/vehicle.ts";
import type { Coordination } from "../../../compiler/ir/plan.ts";
import { ROUNDING } from "../../geometry/free-space.ts";
import { lacam } from "../../planners/lacam/lacam.ts";
import type { GroupPlanner, Route, Schedule } from "../../planners/planner.ts";
import type { RateName } from "../../proof/rates.ts";
import { haltSchedule } from "../../smoothing/lockstep/halt-schedule.ts";
import { loosen } from "../../smoothing/lockstep/loosen.ts";
import { roundSchedule } from "../../smoothing/lockstep/round-schedule.ts";
import { delayTogether } from "../fixed-motion.ts";
import { headTogether, turnOnArrival } from "../heading.ts";
import { endOf, type Motion } from "../timeline.ts";
import type { Goals } from "./goals.ts";
import { levelOf } from "./router.ts";
import { type Chosen, searchOf, smootherOf, type Team } from "./team.ts";

export const DEFAULT_GROUP_PLANNER: Chosen<GroupPlanner> = {
  name: "lacam",
  implementation: lacam,
  arguments: {},
};

/** A group planner's budget: this, and so much more for each robot. */
const WORK = 50_000_000;
const ROBOT_WORK = 120_000;

export function groupWorkFor(robots: number): number {
  return WORK + ROBOT_WORK * robots;
}

export interface Joint {
  motions: Motion[];
  coordination?: Coordination;
  figures?: Schedule["figures"];
}

/** Plans a whole team at once: on the level if `level` allows and that serves, else in its space. */
export function planJointly(
  team: Team,
  goals: Goals,
  planner: Chosen<GroupPlanner>,
  level: boolean,
): Joint | undefined {
  const { manoeuvre, robots, space, keepOut, time, traffic } = team;
  const starts = robots.map((robot) => manoeuvre.positionOf(robot));
  const ends = robots.map((robot) => goals.get(robot)!);
  const height = starts[0][2];
  const flat = [...starts, ...ends].every(([, , z]) => Math.abs(z - height) <= ROUNDING / 2);
  const spaces = new Set(flat && level ? [levelOf(space, height), space] : [space]);
  for (const each of spaces) {
    const search = searchOf(manoeuvre, planner.arguments, groupWorkFor(robots.length));
    const problem = { space: each, keepOut, starts, goals: ends };
    const schedule = planner.implementation.findSchedule(problem, search);
    manoeuvre.luck.matters ||= planner.implementation === lacam;
    if (!schedule) continue;
    const ways = fly({ ...team, space: each }, schedule)
      .map((paths) => paths.map((pieces, place) => ({ robot: robots[place], start: time, pieces })))
      .map((undelayed) => delayTogether(undelayed, traffic));
    // Where lockstep finds no gap in the traffic, routes of their own do better than a long wait.
    if (!ways[0]) return undefined;
    const [motions] = ways
      .filter((way) => way !== undefined)
      .sort((first, second) => endOf(first) - endOf(second));
    // A search's figures mean something only to a user who has chosen it.
    const figures = planner === DEFAULT_GROUP_PLANNER ? undefined : schedule.figures;
    return { motions, coordination: renumber(schedule.coordination, robots), figures };
  }
  return undefined;
}

/** The ways to fly a schedule, lockstep first, each with every robot's pieces. */
function fly(team: Team, { routes, coordination }: Schedule): (readonly Piece[])[][] {
  const { manoeuvre, robots, space, keepOut, time } = team;
  const each = robots.map((robot) => manoeuvre.limitsOf(robot));
  const limits = { ...each[0] };
  for (const rate of Object.keys(limits) as RateName[]) {
    for (const own of each) limits[rate] = Math.min(limits[rate], own[rate]);
  }
  const { degree } = smootherOf(manoeuvre);
  if (limits.turnRate < Infinity) {
    const headings = robots.map((robot, place) => ({
      yaw: manoeuvre.timeline.poseOf(robot).yaw,
      steered: each[place].turnRate < Infinity,
    }));
    // A coordination diagram holds only in lockstep.
    const isLoose = !coordination && headings.every(({ steered }) => steered);
    const yaws = headings.map(({ yaw }) => yaw);
    const apart = Math.max(...keepOutExtent(keepOut).slice(0, 2));
    const ways = [
      haltSchedule(routes, limits, headings),
      ...(isLoose ? [loosen(routes, apart, limits, yaws)] : []),
    ];
    return ways.map((paths) =>
      paths.map((pieces, place) => [...pieces, ...turnOnArrival(manoeuvre, robots[place], pieces)]),
    );
  }
  // A coordination diagram holds only while the robots keep to their routes.
  const taut = coordination === undefined;
  const paths =
    degree === 1 || isStill(routes)
      ? haltSchedule(routes, limits)
      : roundSchedule({ routes, space, keepOut, limits, degree, taut });
  return [headTogether(manoeuvre, robots, paths, time).map(({ pieces }) => pieces)];
}

function isStill(routes: readonly Route[]): boolean {
  return routes[0].length < 2;
}

/** From places in the team to indices among the mission's robots. */
function renumber(
  found: Coordination | undefined,
  robots: readonly number[],
): Coordination | undefined {
  if (!found) return undefined;
  const diagrams = found.diagrams.map((diagram) => ({
    ...diagram,
    robots: diagram.robots.map((place) => robots[place]) as [number, number],
  }));
  return { ...found, diagrams };
}
