import { formatLength, formatNumber } from "../../compiler/ir/format.ts";
import { argumentOf } from "../../compiler/ir/value.ts";
import { keepOutExtent } from "../../compiler/ir/vehicle.ts";
import { type Coverage, planCoverage } from "../survey/coverage.ts";
import type { Manoeuvre } from "../planning/manoeuvre.ts";
import { attempt, Refusal } from "../planning/refusal.ts";
import { flyCourses } from "../planning/travel/courses.ts";
import { levelOf, Router } from "../planning/travel/router.ts";
import { type Course, splitByVehicle } from "../planning/travel/team.ts";
import { adopt, checkHeights, solveTeams, travel } from "../planning/travel/travel.ts";
import type { StepPlanner } from "./step.ts";

/** The share of a swath by which the turns between lanes may be rounded. */
const LEEWAY = 0.1;
/** Less of the area within reach than this, or less of that covered, is worth a warning. */
const [MOSTLY, THOROUGH] = [0.9, 0.99];

export const survey: StepPlanner = {
  plan(manoeuvre) {
    const { robots, timeline } = manoeuvre;
    checkHeights(manoeuvre, robots);
    // Where the robots cannot all work without getting in each other's way, fewer of them do.
    for (let count = robots.length; ; count = Math.floor(count / 2)) {
      const { mark } = timeline;
      const crew = robots.slice(0, count);
      const coverage = cover(manoeuvre, crew);
      const refusal = attempt(() => fly(manoeuvre, crew, coverage));
      if (!(refusal instanceof Refusal)) return report(manoeuvre, count, coverage);
      timeline.rollBack(mark);
      if (count === 1) throw refusal;
    }
  },
};

function swathOf({ step }: Manoeuvre): number {
  return argumentOf(step.arguments, "swath", "quantity")!;
}

function cover(manoeuvre: Manoeuvre, crew: readonly number[]): Coverage {
  const { stage, step, now } = manoeuvre;
  const router = new Router(manoeuvre);
  const groups = splitByVehicle(manoeuvre, crew);
  const spaces = groups.map(([first]) => manoeuvre.spaceOf(first, crew, now));
  const surveyors = crew.map((robot) => {
    const from = manoeuvre.positionOf(robot);
    const space = spaces[groups.findIndex((group) => group.includes(robot))];
    const { speed, acceleration } = manoeuvre.limitsOf(robot);
    return { space: levelOf(space, from[2]), from, speed, acceleration };
  });
  const swath = swathOf(manoeuvre);
  const coverage = planCoverage({
    area: argumentOf(step.arguments, "area", "shape")!,
    swath,
    surveyors,
    keepOut: Math.max(...groups.map(([first]) => keepOutExtent(stage.keepOut(first, first))[0])),
    findRoute: (space, from, to) => router.findRoutes(space, from, to).at(0),
  });
  if ("refused" in coverage) {
    throw manoeuvre.refusal({
      code: "survey-too-fine",
      message: `a swath of ${formatLength(swath)} takes too many lanes to cover this area`,
      hint: `use a swath of ${formatLength(1.05 * coverage.leastSwath, 2)} or more, or survey the area in parts`,
      details: { found: swath, needed: coverage.leastSwath },
    });
  }
  if (coverage.reachable > 0) return coverage;
  throw manoeuvre.refusal({
    code: "nothing-to-survey",
    message: "no robot can get to any part of this area at its present height",
    hint: "see that the area is within the bounds, and not in or behind an obstacle",
  });
}

function fly(manoeuvre: Manoeuvre, crew: readonly number[], { routes }: Coverage): void {
  const leeway = LEEWAY * swathOf(manoeuvre);
  const courses = new Map(crew.map((robot, place) => [robot, { ...routes[place], leeway }]));
  const time = (courseOf: (robot: number) => Course): Refusal | void => {
    const solutions = solveTeams(manoeuvre, crew, (team) => ({
      motions: flyCourses(team, team.robots.map(courseOf)),
      method: "lanes",
    }));
    return solutions instanceof Refusal ? solutions : adopt(manoeuvre, solutions);
  };
  if (!time((robot) => courses.get(robot)!)) return;

  // The ways to the lanes may be what crosses, and those can be searched for like any other move.
  const firstOf = (robot: number): number => Math.min(1, courses.get(robot)!.route.length - 1);
  travel(
    manoeuvre,
    new Map(crew.map((robot) => [robot, courses.get(robot)!.route[firstOf(robot)]])),
  );
  const refusal = time((robot) => {
    const { route, waypoints } = courses.get(robot)!;
    const first = firstOf(robot);
    const rest = [manoeuvre.positionOf(robot), ...route.slice(first + 1)];
    return { route: rest, waypoints: new Set([...waypoints].map((at) => at - first)), leeway };
  });
  if (refusal) throw refusal;
}

function report(manoeuvre: Manoeuvre, working: number, { covered, reachable }: Coverage): void {
  const percent = (share: number): string => `${formatNumber(Math.floor(1000 * share) / 10)} %`;
  const warn = (message: string, hint: string): void =>
    manoeuvre.warn({ code: "partial-survey", message, hint, details: { covered, reachable } });
  manoeuvre.report.coverage = covered;
  if (reachable < MOSTLY) {
    warn(
      `only ${percent(reachable)} of the area is within the robots' reach`,
      "the rest is outside the bounds, or in or behind an obstacle at this height",
    );
  }
  if (covered < THOROUGH) {
    warn(`the swaths cover ${percent(covered)} of the area within reach`, "try a narrower swath");
  }
  if (working < manoeuvre.robots.length) {
    warn(
      `only ${working} of the ${manoeuvre.robots.length} robots can survey this area without getting in each other's way`,
      "spread them out first, or put them at different heights",
    );
  }
}
