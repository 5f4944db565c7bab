// The motion of a team's first robot alone, for a control that has the others follow it.
import type { Piece } from "../../compiler/ir/piece.ts";
import type { Brief } from "../executor/brief.ts";
import { distance } from "../geometry/vector.ts";
import type { PathPlanner } from "../planners/planner.ts";
import type { Manoeuvre } from "../planning/manoeuvre.ts";
import { attempt, Refusal } from "../planning/refusal.ts";
import { requestsOf } from "../planning/travel/requests.ts";
import { Router } from "../planning/travel/router.ts";
import { type Chosen, namedPlanner, teamOf } from "../planning/travel/team.ts";

/** The share of its clearance that it keeps besides, if it cannot leave room for the others. */
const SPARE = 0.25;

/** The step's planner, unless that plans groups. */
export function pathPlannerOf(manoeuvre: Manoeuvre): Chosen<PathPlanner> | undefined {
  const named = namedPlanner(manoeuvre);
  return named?.implementation.kind === "path" ? (named as Chosen<PathPlanner>) : undefined;
}

/** Throws a refusal if there is no way. */
export function planCourse(
  manoeuvre: Manoeuvre,
  { team: robots, starts, goals }: Pick<Brief, "team" | "starts" | "goals">,
): Piece[] {
  const team = teamOf(manoeuvre, robots.slice(0, 1), manoeuvre.now, robots.slice(1));
  const router = new Router(manoeuvre, pathPlannerOf(manoeuvre));
  const plan = (spare: number): Piece[] => {
    const space = team.space.with({ clearance: team.space.clearance + spare });
    const [request] = requestsOf({ ...team, space }, new Map([[robots[0], goals[0]]]), router);
    return [...request.choices.at(-1)!];
  };
  const breadth = Math.max(...goals.map((goal) => distance(goal, goals[0])));
  const least = SPARE * team.space.clearance;
  // Primitives have a `safety_distance` for this.
  for (const spare of router.planner.implementation.findMotion ? [] : [breadth + least, least]) {
    const isRoomy = [starts[0], goals[0]].every((end) => team.space.isClear(end, end, spare));
    const pieces = isRoomy && attempt(() => plan(spare));
    if (pieces && !(pieces instanceof Refusal)) return pieces;
  }
  return plan(0);
}
