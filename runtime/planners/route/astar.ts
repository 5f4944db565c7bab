// A* over cells: Roger (2020), section 3.2.
import { argumentOf } from "../../../compiler/ir/value.ts";
import type { PathPlanner } from "../planner.ts";
import { alternativeRoutes } from "./alternatives.ts";
import { searchCells } from "./cell-search.ts";
import { tryFloorPlanFirst } from "./floor-plan.ts";
import { tighten } from "./shaping.ts";

export const astar: PathPlanner = {
  kind: "path",
  findRoutes(problem, { arguments: given, budget }) {
    const count = argumentOf(given, "paths", "quantity") ?? 1;
    const penalty = argumentOf(given, "penalty", "quantity") ?? 1;
    if (count > 1) return alternativeRoutes(problem, { count, penalty }, budget);
    const route = tryFloorPlanFirst(problem, ({ space, from, to }) => {
      const found = searchCells(space, from, to, { anyAngle: false }, budget);
      return found && tighten(found, space);
    });
    return route ? [route] : [];
  },
};
