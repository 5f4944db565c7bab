// Pareto-optimal coordination along fixed routes: Roger (2020), chapter 3.
import { argumentOf } from "../../../compiler/ir/value.ts";
import { type KeepOut, keepOutExtent } from "../../../compiler/ir/vehicle.ts";
import { lengthOf } from "../../geometry/vector.ts";
import type { Budget } from "../budget.ts";
import type { GroupPlanner, GroupProblem, Route, Search } from "../planner.ts";
import { astarTraversal } from "./astar-traversal.ts";
import { candidateRoutes, withShare } from "./candidates.ts";
import { type Choices, type Outcome, searchCombinations } from "./combinations.ts";
import { drawDiagrams } from "./diagram.ts";
import { routesByHavens } from "./havens.ts";
import { leftGreedy } from "./left-greedy.ts";
import { type Course, courseOf } from "./projection.ts";
import { enlarged, roomBetween } from "./room.ts";
import type { Timing } from "./timetable.ts";

/** A group is refused at once if the budget has less than this for each pair. */
const LEAST_PAIR_WORK = 4000;
/** The most of what is left of the budget that goes on finding routes. */
const FOR_ROUTES = 0.6;
/** By default a step is this share of the keep-out, unless the longest route has too many then. */
const STEP_SHARE = 0.5;
const USUAL_MOST_STEPS = 128;
/** A step that the mission gives is lengthened if it makes more than this many, or than the budget allows. */
const MOST_STEPS = 1000;

export const pareto: GroupPlanner = {
  kind: "group",
  findSchedule(problem, search) {
    const outcome = coordinate(problem, search);
    if (!outcome) return undefined;
    const { timing, encounters, combinations, searched } = outcome;
    const routes = lockstepOf(timing);
    const diagrams = drawDiagrams(encounters, routes, problem.keepOut);
    return { routes, coordination: { combinations, searched, diagrams } };
  },
};

/** Each attempt is made only if those before it come to nothing. */
export function coordinate(
  problem: GroupProblem,
  { arguments: given, budget }: Search,
): Outcome | undefined {
  const { keepOut, starts, goals } = problem;
  if ((LEAST_PAIR_WORK * starts.length * (starts.length - 1)) / 2 > budget.left) return undefined;
  const count = argumentOf(given, "paths", "quantity")!;
  const variety = { count, penalty: argumentOf(given, "penalty", "quantity")! };
  const routes = withShare(budget, FOR_ROUTES, (part) => candidateRoutes(problem, variety, part));
  if (!routes) return undefined;

  const isGreedy = argumentOf(given, "traversal", "choice") === "left_greedy";
  const attempt = (among: Route[][], keepOutOf: Choices["keepOutOf"]): Outcome | undefined => {
    const courses = coursesOf(among, keepOut, argumentOf(given, "step", "quantity"), budget);
    const traversal = isGreedy ? leftGreedy : astarTraversal;
    return searchCombinations({ courses, keepOutOf }, traversal, budget);
  };
  const roomy = (robot: number, other: number): KeepOut => {
    const rooms = [starts, goals].map((ends) => roomBetween(keepOut, ends[robot], ends[other]));
    return enlarged(keepOut, Math.max(1, Math.min(...rooms)));
  };
  const direct = attempt(routes, roomy);
  if (direct) return direct;

  const shortest = routes.map(([route]) => route);
  const byHavens = withShare(budget, FOR_ROUTES, (part) => routesByHavens(problem, shortest, part));
  const sheltered = byHavens.map((route, robot) =>
    route ? [...routes[robot].slice(0, count - 1), route] : routes[robot],
  );
  return attempt(sheltered, roomy) ?? attempt(sheltered, () => keepOut);
}

function coursesOf(
  routes: Route[][],
  keepOut: KeepOut,
  wanted: number | undefined,
  budget: Budget,
): Course[][] {
  const longest = Math.max(...routes.map(([shortest]) => lengthOf(shortest)));
  const affordable = Math.min(
    MOST_STEPS,
    Math.sqrt(Math.max(0, budget.left)) / routes.flat().length,
  );
  const most = Math.max(USUAL_MOST_STEPS, wanted ? affordable : 0);
  const usual = STEP_SHARE * Math.min(...keepOutExtent(keepOut));
  const step = Math.max(wanted ?? usual, longest / most);
  return routes.map((each, robot) =>
    each.map((route) => courseOf(robot, route, step)).sort((a, b) => a.steps - b.steps),
  );
}

/** Each robot's point at each step of time. */
export function lockstepOf({ courses, times }: Timing): Route[] {
  const makespan = Math.max(1, ...times.map((each) => each[each.length - 1]));
  return courses.map(({ points }, robot) => {
    let point = 0;
    return Array.from({ length: makespan + 1 }, (_, time) => {
      if (times[robot][point + 1] === time) point++;
      return points[point];
    });
  });
}
