import { type KeepOut, keepOutExtent, keepOutRatio } from "../../../compiler/ir/vehicle.ts";
import type { Parked } from "../../geometry/free-space.ts";
import { lengthOf, type Position, scale, subtract } from "../../geometry/vector.ts";
import { Budget } from "../budget.ts";
import type { GroupProblem, Route } from "../planner.ts";
import { alternativeRoutes, mergeCorners, type Variety } from "../route/alternatives.ts";
import { widen } from "../route/shaping.ts";

/** Robots keep this many keep-outs apart where they can, which leaves room to round their motion. */
export const AMPLE = 1.15;
/** Routes keep this many clearances from obstacles, over what they must, where they can. */
const SPARE = 0.3;
/** To be rid of a corner, which costs a step, a route may grow by this many clearances. */
const CORNER_WORTH = 0.4;
/** What one of a route search's looks at a cell costs, in the units of the coordination. */
const CELL_WORK = 150;
/** And what it costs to shape a route, for each of its points. */
const POINT_WORK = 5000;

export function enlarged({ distance, downwash }: KeepOut, factor: number): KeepOut {
  return { distance: factor * distance, downwash: downwash && scale(downwash, factor) };
}

/** The factor, `AMPLE` at most, by which a keep-out can grow and still fit easily between places. */
export function roomBetween(keepOut: KeepOut, a: Position, b: Position): number {
  return Math.min(AMPLE, (1 + keepOutRatio(keepOut, ...subtract(a, b))) / 2);
}

/**
 * Routes for one robot of a group, the shortest first. The others stand at their starts and then at
 * their goals, so all but the shortest go round those places where there is a way round.
 */
export function candidateRoutes(
  problem: GroupProblem,
  robot: number,
  { count, penalty }: Variety,
  budget: Budget,
): Route[] {
  const { space, keepOut, starts, goals } = problem;
  const [from, to] = [starts[robot], goals[robot]];
  const spare = SPARE * space.clearance;
  const [width, depth, height] = keepOutExtent(enlarged(keepOut, AMPLE));
  const variety = { penalty, width: Math.max(width, depth) + spare, height: height + spare };
  const routesAmong = (marks: Parked[], wanted: number, share: number): Route[] => {
    const within = space.with({ parked: [...space.parked, ...marks] });
    const allowed = (share * budget.left) / CELL_WORK;
    const cells = new Budget(allowed);
    const routes = alternativeRoutes(
      { space: within, from, to },
      { ...variety, count: wanted },
      cells,
    );
    budget.spend(CELL_WORK * (allowed - cells.left) + 10 * marks.length);
    budget.spend(POINT_WORK * routes.reduce((sum, { length }) => sum + length - 2, 0));
    return routes.map((route) =>
      widen(mergeCorners(route, within, CORNER_WORTH * space.clearance), within, spare),
    );
  };

  const [shortest] = routesAmong([], 1, 1);
  if (!shortest) return [];
  const [atStarts, atGoals] = [starts, goals].map((places) => marksAt(places, problem, robot));
  for (const marks of [[...atStarts, ...atGoals], atGoals, atStarts, []]) {
    const routes = routesAmong(marks, count, marks.length > 0 ? 1 / 3 : 1);
    if (routes.length === 0) continue;
    const among = space.with({ parked: marks });
    const isAmongThem = shortest.every((point, at) =>
      among.isClear(shortest[at - 1] ?? point, point),
    );
    // With only two routes, both are needed for passing.
    if (!isAmongThem && (count > 2 || routes.length < count)) {
      routes.splice(count - 1, 1, shortest);
    }
    return routes.sort((a, b) => lengthOf(a) - lengthOf(b));
  }
  return [shortest];
}

/** The other robots at some places, but for those that this one's own ends overlap. */
function marksAt(
  places: readonly Position[],
  { keepOut, starts, goals }: GroupProblem,
  robot: number,
): Parked[] {
  return places.flatMap((position, other) => {
    const room = Math.min(
      roomBetween(keepOut, position, starts[robot]),
      roomBetween(keepOut, position, goals[robot]),
    );
    return other === robot || room < 1 - 1e-9 ? [] : { position, keepOut: enlarged(keepOut, room) };
  });
}
