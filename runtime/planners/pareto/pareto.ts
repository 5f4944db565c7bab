// Pareto-optimal coordination along fixed routes: Roger (2020), chapter 3.
import { argumentOf } from "../../../compiler/ir/value.ts";
import { keepOutExtent } from "../../../compiler/ir/vehicle.ts";
import { lengthOf } from "../../geometry/vector.ts";
import { Budget } from "../budget.ts";
import type { GroupPlanner, GroupProblem, Route, Schedule, Search } from "../planner.ts";
import { astarTraversal } from "./astar-traversal.ts";
import { candidateRoutes, enlarged, roomBetween } from "./candidates.ts";
import { type Choices, type Outcome, searchCombinations } from "./combinations.ts";
import { drawDiagrams } from "./diagram.ts";
import { leftGreedy } from "./left-greedy.ts";
import { type Course, courseOf } from "./projection.ts";
import type { Timing } from "./timetable.ts";

/** A group is refused at once if the budget has less than this for each pair. */
const LEAST_PAIR_WORK = 2000;
/** The most of the budget that goes on finding routes. */
const FOR_ROUTES = 0.6;
/** By default a step is this share of the keep-out, unless the longest route has too many then. */
const STEP_SHARE = 0.5;
const USUAL_MOST_STEPS = 128;
/** A step that the mission gives is lengthened if a route would have more than this many. */
const MOST_STEPS = 1000;

export const pareto: GroupPlanner = {
  kind: "group",
  findSchedule(problem, search) {
    const courses = findCourses(problem, search);
    const outcome = courses && coordinate(problem, courses, search);
    return outcome && scheduleOf(problem, courses, outcome);
  },
};

/** By robot, the courses that it may take. Undefined if one has none. */
export function findCourses(
  problem: GroupProblem,
  { arguments: given, budget }: Search,
): Course[][] | undefined {
  const robots = problem.starts.length;
  if ((LEAST_PAIR_WORK * robots * (robots - 1)) / 2 > budget.left) return undefined;
  const count = robots > 1 ? argumentOf(given, "paths", "quantity")! : 1;
  const variety = { count, penalty: argumentOf(given, "penalty", "quantity")! };
  const floor = (1 - FOR_ROUTES) * budget.left;
  const routes: Route[][] = [];
  for (let robot = 0; robot < robots; robot++) {
    const allowed = (budget.left - floor) / (robots - robot);
    const share = new Budget(allowed);
    routes.push(candidateRoutes(problem, robot, variety, share));
    budget.spend(allowed - share.left);
    if (routes[robot].length === 0) return undefined;
  }

  const longest = Math.max(...routes.map(([shortest]) => lengthOf(shortest)));
  const usual = Math.max(
    STEP_SHARE * Math.min(...keepOutExtent(problem.keepOut)),
    longest / USUAL_MOST_STEPS,
  );
  const step = Math.max(argumentOf(given, "step", "quantity") ?? usual, longest / MOST_STEPS);
  return routes.map((each, robot) =>
    each.map((route) => courseOf(robot, route, step)).sort((a, b) => a.steps - b.steps),
  );
}

/** With room to spare between the robots if that can be done, and otherwise with none. */
export function coordinate(
  { keepOut, starts, goals }: GroupProblem,
  courses: Course[][],
  { arguments: given, budget }: Search,
): Outcome | undefined {
  const isGreedy = argumentOf(given, "traversal", "choice") === "left_greedy";
  const searchWith = (keepOutOf: Choices["keepOutOf"]): Outcome | undefined =>
    searchCombinations({ courses, keepOutOf }, isGreedy ? leftGreedy : astarTraversal, budget);
  const roomy: Choices["keepOutOf"] = (robot, other) => {
    const rooms = [starts, goals].map((ends) => roomBetween(keepOut, ends[robot], ends[other]));
    return enlarged(keepOut, Math.max(1, Math.min(...rooms)));
  };
  return searchWith(roomy) ?? searchWith(() => keepOut);
}

function scheduleOf(
  { keepOut }: GroupProblem,
  courses: Course[][],
  { timing, encounters, searched }: Outcome,
): Schedule {
  const routes = lockstepOf(timing);
  const combinations = courses.reduce((product, { length }) => product * length, 1);
  const diagrams = drawDiagrams(encounters, routes, keepOut);
  return { routes, coordination: { combinations, searched, diagrams } };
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
