import type { PathPlanner } from "../planner.ts";
import { searchCells } from "./cell-search.ts";
import { tighten } from "./shaping.ts";

export const shortest: PathPlanner = {
  kind: "path",
  findRoutes({ space, from, to }, { budget }) {
    if (space.isClear(from, to)) return [[from, to]];
    const route = searchCells(space, from, to, { anyAngle: true }, budget);
    return route ? [tighten(route, space)] : [];
  },
};
