import type { Budget } from "../budget.ts";
import type { PathPlanner, PathProblem, Route } from "../planner.ts";
import { searchCells } from "./cell-search.ts";
import { tryFloorPlanFirst } from "./floor-plan.ts";
import { tighten } from "./shaping.ts";
import { searchTangents } from "./tangent-search.ts";

/** The tangent graph in a plane. In space, or where that is too large, any-angle search over cells. */
export const shortest: PathPlanner = {
  kind: "path",
  findRoutes(problem, { budget }) {
    const route = tryFloorPlanFirst(problem, (posed) => findShortest(posed, budget));
    return route ? [route] : [];
  },
};

function findShortest(problem: PathProblem, budget: Budget): Route | undefined {
  const { space, from, to } = problem;
  const finding = space.planar ? searchTangents(problem, budget) : "undecided";
  if (finding !== "undecided") return finding === "no way" ? undefined : finding;
  const route = searchCells(space, from, to, { anyAngle: true }, budget);
  return route && tighten(route, space);
}
