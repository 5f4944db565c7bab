// Agishev, chapter 3: a random tree, whose route is then shortened.
import type { PathPlanner } from "../planner.ts";
import { Grower } from "./random-tree.ts";
import { tighten } from "./shaping.ts";

export const rrt: PathPlanner = {
  kind: "path",
  findRoutes(problem, search) {
    const { space, from, to } = problem;
    if (space.isClear(from, to)) return [[from, to]];
    const meeting = new Grower(problem, search).connect();
    if (!meeting) return [];
    const [out, back] = meeting.trees.map((tree, side) => tree.wayTo(meeting.nodes[side]));
    return [tighten([...out, ...back.reverse()], space)];
  },
};
