import { advance, type Position } from "../../geometry/vector.ts";
import type { Budget } from "../budget.ts";
import type { GroupProblem, Route } from "../planner.ts";
import { tubesFrom } from "../route/tube.ts";
import { allBut, JUST_ONE, routesAround, tubeOf, withShare } from "./candidates.ts";
import { AMPLE, keepOutsBetween } from "./room.ts";

/** A haven is sought on this many rings about a start, each a route's width beyond the last. */
const RINGS = 8;
const PLACES_PER_RING = 12;
/** The keep-outs between a haven and other robots' places: room to pass between, if there is any. */
const BERTHS = [2.2 * AMPLE, AMPLE];

/**
 * By robot, a route by way of a haven: a place near its start that is out of everyone's way. If all
 * have one they cannot deadlock, since each can go to its haven in turn, and then on to its goal.
 */
export function routesByHavens(
  problem: GroupProblem,
  shortest: readonly Route[],
  budget: Budget,
): (Route | undefined)[] {
  const { starts, goals } = problem;
  const havens = [...starts];
  for (let robot = 0; robot < starts.length && !budget.spent; robot++) {
    const taken = [starts, goals, havens].flatMap((places) => allBut(places, robot));
    havens[robot] = havenFor(starts[robot], problem, taken, allBut(shortest, robot), budget);
  }
  return havens.map((haven, robot) =>
    withShare(budget, 1 / (starts.length - robot), (share) => {
      const between = (from: Position, to: Position, ends: readonly Position[]): Route[] => {
        const places = [...allBut(ends, robot), ...allBut(havens, robot)];
        return routesAround(problem, from, to, places, JUST_ONE, share);
      };
      const [out] = between(starts[robot], haven, starts);
      const [on] = out ? between(haven, goals[robot], goals) : [];
      return on && [...out, ...on.slice(1)];
    }),
  );
}

/** The start itself, if that is in no one's way or there is no better place. */
function havenFor(
  start: Position,
  problem: GroupProblem,
  taken: readonly Position[],
  routes: readonly Route[],
  budget: Budget,
): Position {
  const { space, keepOut } = problem;
  const tube = tubeOf(problem);
  const isAside = (place: Position, berth: number): boolean => {
    budget.spend(10 + taken.length);
    return (
      taken.every((other) => keepOutsBetween(keepOut, place, other) >= berth) &&
      routes.every((route) => tubesFrom(route, place, tube) >= 1)
    );
  };
  if (isAside(start, AMPLE)) return start;
  for (const berth of BERTHS) {
    for (let ring = 1; ring <= RINGS; ring++) {
      for (let at = 0; at < ring * PLACES_PER_RING; at++) {
        const angle = (2 * Math.PI * at) / (ring * PLACES_PER_RING);
        const place = advance(start, [Math.cos(angle), Math.sin(angle), 0], ring * tube.width);
        if (isAside(place, berth) && space.isClear(start, place)) return place;
      }
    }
  }
  return start;
}
