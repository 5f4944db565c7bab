import type { PathPlanner } from "../planner.ts";
import { searchCells } from "./cell-search.ts";
import { tighten } from "./shaping.ts";

export const astar: PathPlanner = {
  kind: "path",
  findRoutes({ space, from, to }, { budget }) {
    if (space.isClear(from, to)) return [[from, to]];
    const route = searchCells(space, from, to, { anyAngle: false }, budget);
    return route ? [tighten(route, space)] : [];
  },
};
