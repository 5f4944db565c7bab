// A plugin's planner as the runtime's. Only a route that is sound gets through to the smoother.
import { formatPoint } from "../../compiler/ir/format.ts";
import type { FreeSpace } from "../../runtime/geometry/free-space.ts";
import { distance, type Position } from "../../runtime/geometry/vector.ts";
import type { PathPlanner, PathProblem, Route, Search } from "../../runtime/planners/planner.ts";
import type { Planner, Problem, Vector } from "./api.ts";
import { Caller, type Identity, plainArguments } from "./caller.ts";
import { show, vectorOf } from "./untrusted.ts";

const MOST_POINTS = 10_000;
/** Metres within which two points are one. */
const SAME = 1e-6;
const SHAPE =
  "a planner gives the points of a route, each as `[x, y, z]`, or nothing if it has none";

export function adaptPlanner(planner: Planner, identity: Identity): PathPlanner {
  const caller = new Caller(identity);
  return {
    kind: "path",
    findRoutes(problem, search) {
      const points = caller.call(
        () => {
          const result = planner(viewOf(problem, search, caller), plainArguments(search.arguments));
          return pointsOf(result, problem.from[2], caller);
        },
        () => `on the way from ${formatPoint(problem.from)} to ${formatPoint(problem.to)}`,
      );
      return points.length > 0 ? [routeOf(points, problem, caller)] : [];
    },
  };
}

function viewOf({ space, from, to }: PathProblem, search: Search, caller: Caller): Problem {
  const { budget } = search;
  const most = budget.left;
  const spend = (): void => {
    if (budget.spent) {
      const hint = "make it give up, by returning nothing, before then";
      throw caller.failure(
        `called \`isClear\` and \`random\` more than ${most} times for one route`,
        { hint },
      );
    }
    budget.spend(1);
  };
  const pointOf = (value: unknown): Vector => {
    const point = vectorOf(value, from[2]);
    if (!point) throw new TypeError(`\`isClear\` takes points, and was given ${show(value)}`);
    return point;
  };
  return {
    from: [...from],
    to: [...to],
    space: {
      min: [...space.region.min],
      max: [...space.region.max],
      isClear(first, second = first) {
        spend();
        return space.isClear(pointOf(first), pointOf(second));
      },
    },
    random() {
      spend();
      return search.random();
    },
  };
}

function pointsOf(result: unknown, height: number, caller: Caller): Vector[] {
  if (result === undefined || result === null) return [];
  if (!Array.isArray(result)) {
    throw caller.failure(`gave ${show(result)}, not a list of points`, { hint: SHAPE });
  }
  if (result.length > MOST_POINTS) {
    const deed = `gave a route of ${result.length} points, and the most is ${MOST_POINTS}`;
    throw caller.failure(deed, { hint: "give only the corners" });
  }
  return Array.from(result, (value: unknown, index) => {
    const point = vectorOf(value, height);
    if (point) return point;
    throw caller.failure(`gave ${show(value)} as point ${index} of its route`, { hint: SHAPE });
  });
}

function routeOf(points: Vector[], { space, from, to }: PathProblem, caller: Caller): Route {
  const ends = [
    { verb: "starts", found: points[0], needed: from },
    { verb: "ends", found: points[points.length - 1], needed: to },
  ];
  for (const { verb, found, needed } of ends) {
    if (distance(found, needed) <= SAME) continue;
    throw caller.failure(
      `gave a route that ${verb} at ${formatPoint(found)}, not at ${formatPoint(needed)}`,
      { hint: "a route's first point is `from`, and its last is `to`" },
    );
  }
  const route: Position[] = [from];
  for (const point of points.slice(1, -1)) {
    if (distance(point, route[route.length - 1]) > SAME) route.push(point);
  }
  if (route.length > 1 && distance(to, route[route.length - 1]) <= SAME) route.pop();
  route.push(to);
  for (let at = 1; at < route.length; at++) checkLine(space, route[at - 1], route[at], caller);
  // Rounding must not take a route out of its plane.
  return route.map((point, at) => (at > 0 && at < route.length - 1 ? space.clamp(point) : point));
}

function checkLine(space: FreeSpace, from: Position, to: Position, caller: Caller): void {
  if (space.isClear(from, to)) return;
  if (!space.inRegion(to)) {
    const { min, max } = space.region;
    throw caller.failure(`gave a route that leaves its space, at ${formatPoint(to)}`, {
      hint: `keep between \`space.min\` and \`space.max\`, here ${formatPoint(min)} and ${formatPoint(max)}`,
    });
  }
  const barrier = space.blockerOn(from, to) ?? -1;
  const obstacle = barrier >= 0 ? space.solids.obstacleOf(barrier) : undefined;
  throw caller.failure(
    `gave a route that is not clear from ${formatPoint(from)} to ${formatPoint(to)}: it comes too close to ${obstacle ? "an obstacle" : "another robot"}`,
    {
      hint: "test each line with `space.isClear(a, b)`, and return nothing if there is no way",
      related: obstacle && [{ span: obstacle.span, message: "the obstacle" }],
    },
  );
}
