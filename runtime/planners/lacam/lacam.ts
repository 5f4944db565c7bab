import { argumentOf } from "../../../compiler/ir/value.ts";
import { Budget } from "../budget.ts";
import type { GroupPlanner, GroupProblem, Schedule, Search } from "../planner.ts";
import { Bodies } from "./bodies.ts";
import { dock } from "./docking.ts";
import { findDoor, openDoors } from "./doors.ts";
import type { Configuration, Instance } from "./instance.ts";
import { latticesFor } from "./lattice.ts";
import { Roadmap, UNREACHED } from "./roadmap.ts";
import { searchConfigurations } from "./search.ts";

/** What the search of one lattice may spend: this, and so much more for each robot. */
const LATTICE_WORK = 1_500_000;
const ROBOT_WORK = 60_000;
/** A point of a lattice costs this much to lay out. */
const POINT_WORK = 15;
/** A solution is followed by searches for a shorter one, which may spend this much between them. */
const IMPROVING_WORK = 1_500_000;
const MOST_SEARCHES = 24;

export const lacam: GroupPlanner = {
  kind: "group",
  findSchedule(problem: GroupProblem, search: Search): Schedule | undefined {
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
      const bodies = new Bodies(roadmap, problem.keepOut);
      const path = solve({ roadmap, bodies, starts, goals, hops }, search);
      if (!path) continue;
      const routes = leaving.map((onto, robot) => [
        ...onto.slice(0, -1),
        ...path.map((configuration) => roadmap.positions[configuration[robot]]),
        ...arriving[robot].toReversed().slice(1),
      ]);
      return { routes };
    }
    return undefined;
  },
};

function solve(instance: Instance, { random, budget }: Search): Configuration[] | undefined {
  const { starts, hops } = instance;
  const fewest = starts.reduce((most, start, robot) => Math.max(most, hops[robot][start]), 0) + 1;
  if (fewest > UNREACHED) return undefined;
  let allowance = Math.min(budget.left, LATTICE_WORK + ROBOT_WORK * starts.length);
  let best: Configuration[] | undefined;
  for (let count = 0; count < MOST_SEARCHES && allowance > 0; count++) {
    const share = new Budget(allowance);
    const path = searchConfigurations(instance, random, share);
    budget.spend(allowance - share.left);
    if (!path) break;
    allowance = best ? share.left : IMPROVING_WORK;
    if (!best || path.length < best.length) best = path;
    if (best.length === fewest) break;
  }
  return best;
}
