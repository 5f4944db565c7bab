import type { Piece } from "../../../compiler/ir/piece.ts";
import { type Arguments, argumentOf } from "../../../compiler/ir/value.ts";
import type { KeepOut } from "../../../compiler/ir/vehicle.ts";
import type { FreeSpace } from "../../geometry/free-space.ts";
import { distance, type Position } from "../../geometry/vector.ts";
import { Budget } from "../../planners/budget.ts";
import type { Planner, Route, Search } from "../../planners/planner.ts";
import { rounded } from "../../smoothing/rounded.ts";
import type { Smoother } from "../../smoothing/smoother.ts";
import { stopAndGo, THERE } from "../../smoothing/stop-and-go.ts";
import { durationOf } from "../../trajectory/pieces.ts";
import type { Backends } from "../backends.ts";
import { head } from "../heading.ts";
import type { Manoeuvre } from "../manoeuvre.ts";
import type { Traffic } from "../traffic.ts";

/** The robots of a step that are of one vehicle, and so share a space. */
export interface Team {
  manoeuvre: Manoeuvre;
  robots: readonly number[];
  /** When they may set off. */
  time: number;
  space: FreeSpace;
  /** Between any two of them. */
  keepOut: KeepOut;
  traffic: Traffic;
}

/** A backend as a step names it. */
export interface Chosen<Implementation> {
  name: string;
  implementation: Implementation;
  arguments: Arguments;
}

/** A route, and the indices of the points on it that must be passed through. */
export interface Course {
  route: Route;
  waypoints?: ReadonlySet<number>;
  /** How far the motion may stray from the route. By default, as far as a turn at top speed needs. */
  leeway?: number;
}

export function splitByVehicle({ stage }: Manoeuvre, robots: readonly number[]): number[][] {
  const groups = new Map<unknown, number[]>();
  for (const robot of robots) {
    const vehicle = stage.vehicleOf(robot);
    if (!groups.get(vehicle)?.push(robot)) groups.set(vehicle, [robot]);
  }
  return [...groups.values()];
}

/** Groups robots that have the same vehicle and the same step, and so the same options. */
export function splitIntoTeams(manoeuvre: Manoeuvre, robots: readonly number[]): number[][] {
  return manoeuvre.cues.flatMap(({ step }) =>
    splitByVehicle(
      manoeuvre,
      robots.filter((robot) => manoeuvre.stepOf(robot) === step),
    ),
  );
}

/** With no regard to the robots that are `yielding`. */
export function teamOf(
  whole: Manoeuvre,
  robots: readonly number[],
  time: number,
  yielding: readonly number[] = [],
): Team {
  const own = whole.cues.filter(({ step }) => step === whole.stepOf(robots[0]));
  const manoeuvre = whole.part(own, yielding);
  const space = manoeuvre.spaceOf(robots[0], robots, time);
  const keepOut = manoeuvre.stage.keepOut(robots[0], robots[0]);
  return { manoeuvre, robots, time, space, keepOut, traffic: manoeuvre.trafficOf(robots, time) };
}

function chosen<Implementation>(
  manoeuvre: Manoeuvre,
  option: string,
  implementations: (backends: Backends) => ReadonlyMap<string, Implementation>,
): Chosen<Implementation> | undefined {
  const backend = argumentOf(manoeuvre.step.arguments, option, "backend");
  if (!backend) return undefined;
  const implementation = implementations(manoeuvre.backends).get(backend.name)!;
  return { name: backend.name, implementation, arguments: backend.arguments };
}

export function namedPlanner(manoeuvre: Manoeuvre): Chosen<Planner> | undefined {
  return chosen(manoeuvre, "planner", ({ planner }) => planner);
}

export function smootherOf(manoeuvre: Manoeuvre): Smoother {
  return chosen(manoeuvre, "smooth", ({ smoothing }) => smoothing)?.implementation ?? rounded;
}

export function searchOf(
  { random, clock, luck }: Manoeuvre,
  given: Arguments,
  work: number,
): Search {
  return {
    arguments: given,
    random,
    budget: new Budget(work),
    clock,
    isSecond: luck.isSecond,
  };
}

/** A course as motion from rest to rest, with no yaw yet. */
export function smoothCourse({ manoeuvre, space }: Team, robot: number, course: Course): Piece[] {
  const route: Position[] = [];
  const waypoints = new Set<number>();
  course.route.forEach((point, at) => {
    if (at === 0 || distance(point, route[route.length - 1]) > THERE) route.push(point);
    if (course.waypoints?.has(at)) waypoints.add(route.length - 1);
  });
  if (route.length < 2) return [];
  const limits = manoeuvre.limitsOf(robot);
  const { leeway = Math.max(space.clearance, limits.speed ** 2 / limits.acceleration) } = course;
  return smootherOf(manoeuvre).smooth({ route, space, limits, waypoints, leeway });
}

/** A course as one robot's whole motion, turns included. */
export function driveCourse(team: Team, robot: number, course: Course): Piece[] {
  const { manoeuvre, space } = team;
  const whole = (path: Piece[]): Piece[] => {
    const { turn, pieces } = head(manoeuvre, robot, path);
    return [...turn, ...pieces];
  };
  const path = smoothCourse(team, robot, course);
  const smooth = whole(path);
  const limits = manoeuvre.limitsOf(robot);
  if (limits.turnRate === Infinity || course.route.length < 3) return smooth;
  // A unicycle crawls round a hairpin, and then does better to stop and turn on the spot.
  const problem = { route: course.route, space, limits, waypoints: new Set<number>(), leeway: 0 };
  const halting = whole(stopAndGo.smooth(problem));
  return durationOf(smooth) <= CRAWLING * durationOf(halting) ? smooth : halting;
}

/** A smooth motion may take this many times as long as one that stops at each corner. */
const CRAWLING = 1.5;
