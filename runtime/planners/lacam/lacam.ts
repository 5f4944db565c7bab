import { argumentOf } from "../../../compiler/ir/value.ts";
import type { Position } from "../../geometry/vector.ts";
import type { GroupPlanner, GroupProblem, Route, Schedule, Search } from "../planner.ts";
import { Bodies } from "./bodies.ts";
import { dock } from "./docking.ts";
import { findDoor, openDoors } from "./doors.ts";
import type { Instance } from "./instance.ts";
import { latticesFor } from "./lattice.ts";
import { makespanOf, nodeAt, type Path, stepsAlone, sumOfCostsOf } from "./paths.ts";
import { Roadmap } from "./roadmap.ts";
import { solve, type Term } from "./solve.ts";

/** A point of a lattice costs this much to lay out. */
const POINT_WORK = 15;

export const lacam: GroupPlanner = {
  kind: "group",
  findSchedule(problem: GroupProblem, search: Search): Schedule | undefined {
    const term = termOf(search);
    const cell = argumentOf(search.arguments, "cell", "quantity");
    for (const lattice of latticesFor(problem, findDoor(problem, search), cell)) {
      if (search.budget.spent) break;
      const roadmap = new Roadmap(lattice, problem.space);
      search.budget.spend(POINT_WORK * lattice.size[0] * lattice.size[1] * lattice.size[2]);
      const [leaving, arriving] = [problem.starts, problem.goals].map((ends) =>
        dock(problem, roadmap, ends),
      );
      const [starts, goals] = [leaving, arriving].map((routes) =>
        Int32Array.from(routes, (route) => roadmap.insert(route[route.length - 1])),
      );
      const hops = openDoors(roadmap, starts, goals, search);
      if (!hops) break;
      const instance = {
        roadmap,
        bodies: new Bodies(roadmap, problem.keepOut),
        starts,
        goals,
        hops,
        isSecond: search.isSecond,
      };
      const paths = solve(instance, search, term);
      if (!paths) continue;
      const steps = makespanOf(paths);
      const routes = paths.map((path, robot) =>
        routeOf(leaving[robot], roadmap, path, steps, arriving[robot]),
      );
      return { routes, figures: figuresOf(instance, paths) };
    }
    return undefined;
  },
};

/** A budget of nothing needs no clock. */
function termOf({ arguments: given, clock }: Search): Term | undefined {
  const seconds = argumentOf(given, "budget", "quantity");
  if (seconds === 0) return { clock: () => 0, end: 0 };
  return seconds !== undefined && clock ? { clock, end: clock() + seconds } : undefined;
}

/** Both `leaving` and `arriving` lead onto the roadmap. */
function routeOf(
  leaving: Route,
  { positions }: Roadmap,
  path: Path,
  steps: number,
  arriving: Route,
): Route {
  const route: Position[] = leaving.slice(0, -1);
  for (let time = 0; time <= steps; time++) route.push(positions[nodeAt(path, time)]);
  for (let at = arriving.length - 2; at >= 0; at--) route.push(arriving[at]);
  return route;
}

function figuresOf(instance: Instance, paths: readonly Path[]): Record<string, number> {
  return {
    makespan: makespanOf(paths),
    sumOfCosts: sumOfCostsOf(paths),
    leastSumOfCosts: stepsAlone(instance).reduce((sum, steps) => sum + steps, 0),
  };
}
