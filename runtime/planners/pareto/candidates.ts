import { keepOutExtent } from "../../../compiler/ir/vehicle.ts";
import type { Parked } from "../../geometry/free-space.ts";
import { lengthOf, type Position } from "../../geometry/vector.ts";
import { Budget } from "../budget.ts";
import type { GroupProblem, Route } from "../planner.ts";
import { alternativeRoutes, mergeCorners, type Variety } from "../route/alternatives.ts";
import { widen } from "../route/shaping.ts";
import type { Tube } from "../route/tube.ts";
import { AMPLE, enlarged, roomBetween } from "./room.ts";

/** Routes keep this many clearances from obstacles, over what they must, where they can. */
const SPARE = 0.3;
/** To be rid of a corner, which costs a step, a route may grow by this many clearances. */
const CORNER_WORTH = 0.4;
/** What a unit of a route search costs, in the units of the coordination. */
const CELL_WORK = 40;
/** What it costs to shape a route, for each corner, and to keep off a place. */
const [CORNER_WORK, PLACE_WORK] = [4000, 10];
export const JUST_ONE: Variety = { count: 1, penalty: 0 };

/**
 * By robot, its routes, the shortest first. Undefined if one has none. Robots stand at their starts
 * and then at their goals, so all but the shortest go round those places where there is a way round.
 */
export function candidateRoutes(
  problem: GroupProblem,
  variety: Variety,
  budget: Budget,
): Route[][] | undefined {
  const { starts, goals } = problem;
  const shortest: Route[] = [];
  for (const [robot, from] of starts.entries()) {
    const [route] = routesAround(problem, from, goals[robot], [], JUST_ONE, budget);
    if (!route) return undefined;
    shortest.push(route);
  }
  if (starts.length === 1) return [shortest];
  return shortest.map((route, robot) =>
    withShare(budget, 1 / (starts.length - robot), (share) =>
      besides(route, robot, problem, variety, share),
    ),
  );
}

function besides(
  shortest: Route,
  robot: number,
  problem: GroupProblem,
  variety: Variety,
  budget: Budget,
): Route[] {
  const [from, to] = [problem.starts[robot], problem.goals[robot]];
  const [starts, goals] = [problem.starts, problem.goals].map((all) => allBut(all, robot));
  for (const places of [[...starts, ...goals], goals, starts, []]) {
    const routes = withShare(budget, places.length > 0 ? 1 / 2 : 1, (share) =>
      routesAround(problem, from, to, places, variety, share),
    );
    if (routes.length === 0) continue;
    const among = problem.space.with({ parked: marksAt(places, problem, from, to) });
    const goesRound = shortest.every((point, at) => among.isClear(shortest[at - 1] ?? from, point));
    // With only two routes, both are needed for passing.
    if (!goesRound && (variety.count > 2 || routes.length < variety.count)) {
      routes.splice(variety.count - 1, 1, shortest);
    }
    return routes.sort((a, b) => lengthOf(a) - lengthOf(b));
  }
  return [shortest];
}

/** Routes between two points that keep off some places where other robots stand. */
export function routesAround(
  problem: GroupProblem,
  from: Position,
  to: Position,
  places: readonly Position[],
  variety: Variety,
  budget: Budget,
): Route[] {
  const { parked, clearance } = problem.space;
  const space = problem.space.with({ parked: [...parked, ...marksAt(places, problem, from, to)] });
  const allowed = budget.left / CELL_WORK;
  const cells = new Budget(allowed);
  const routes = alternativeRoutes({ space, from, to }, { ...variety, ...tubeOf(problem) }, cells);
  const corners = routes.reduce((sum, { length }) => sum + length - 2, 0);
  const work = CELL_WORK * (allowed - cells.left) + CORNER_WORK * corners;
  budget.spend(Math.ceil(work) + PLACE_WORK * space.parked.length);
  return routes.map((route) =>
    widen(mergeCorners(route, space, CORNER_WORTH * clearance), space, SPARE * clearance),
  );
}

/** What is too near a route for another robot to pass, once both have been eased off obstacles. */
export function tubeOf({ space, keepOut }: GroupProblem): Tube {
  const [east, north, up] = keepOutExtent(enlarged(keepOut, AMPLE));
  const spare = SPARE * space.clearance;
  return { width: Math.max(east, north) + spare, height: up + spare };
}

/** Those of some places that a route's own ends do not overlap. */
function marksAt(
  places: readonly Position[],
  { keepOut }: GroupProblem,
  ...ends: Position[]
): Parked[] {
  return places.flatMap((position) => {
    const room = Math.min(...ends.map((end) => roomBetween(keepOut, position, end)));
    return room < 1 - 1e-9 ? [] : { position, keepOut: enlarged(keepOut, room) };
  });
}

export function allBut<Item>(items: readonly Item[], robot: number): Item[] {
  return items.filter((_, other) => other !== robot);
}

/** Does some work on a share of what is left of a budget. */
export function withShare<Result>(
  budget: Budget,
  share: number,
  work: (part: Budget) => Result,
): Result {
  const allowed = Math.floor(share * budget.left);
  const part = new Budget(allowed);
  const result = work(part);
  budget.spend(allowed - part.left);
  return result;
}
