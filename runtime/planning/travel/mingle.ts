// Teams that stand in each other's way cannot be planned one after the other. Their robots take turns
// in one queue, each with its own vehicle and options. Failing that, they are searched for jointly, as
// if all were as large and as slow as the largest and slowest.
import { type KeepOut, keepOutExtent } from "../../../compiler/ir/vehicle.ts";
import type { Position } from "../../geometry/vector.ts";
import type { PathPlanner } from "../../planners/planner.ts";
import { findConflicts } from "../../proof/separation.ts";
import { Track } from "../../proof/track.ts";
import { standing } from "../../trajectory/pieces.ts";
import type { Manoeuvre } from "../manoeuvre.ts";
import { coordinateHard } from "./coordinate.ts";
import type { Goals } from "./goals.ts";
import { DEFAULT_GROUP_PLANNER, planJointly } from "./joint.ts";
import { refusalOf, type Solution } from "./plan-team.ts";
import { requestsOf } from "./requests.ts";
import { Router } from "./router.ts";
import { type Chosen, namedPlanner, splitIntoTeams, type Team, teamOf } from "./team.ts";

export function planMingled(manoeuvre: Manoeuvre, goals: Goals): Solution {
  const robots = [...goals.keys()];
  const teams = splitIntoTeams(manoeuvre, robots).map((group) =>
    teamOf(manoeuvre, group, manoeuvre.now, robots),
  );
  const routers = teams.map(({ manoeuvre: own }) => {
    const named = namedPlanner(own);
    return new Router(
      own,
      named?.implementation.kind === "path" ? (named as Chosen<PathPlanner>) : undefined,
    );
  });
  const requests = teams.flatMap((team, at) => requestsOf(team, goals, routers[at]));
  const widest = teams.reduce((a, b) => (b.space.clearance > a.space.clearance ? b : a));
  const all: Team = { ...widest, manoeuvre, robots, keepOut: widestKeepOut(manoeuvre, teams) };
  const result = coordinateHard(all, requests);
  if (Array.isArray(result)) {
    const names = new Set(routers.map(({ planner }) => planner.name));
    return { motions: result, method: [...names].join(", ") };
  }

  const ends = [robots.map((robot) => manoeuvre.positionOf(robot)), [...goals.values()]];
  const fit = ends.every((places) => haveRoom(all, places));
  const joint = fit ? planJointly(all, goals, DEFAULT_GROUP_PLANNER, true) : undefined;
  if (!joint) throw refusalOf(all, goals, result);
  return { ...joint, method: DEFAULT_GROUP_PLANNER.name };
}

/** One that holds the keep-out of any two of the teams' robots. */
function widestKeepOut({ stage }: Manoeuvre, teams: readonly Team[]): KeepOut {
  const pairs = teams.flatMap((a) => teams.map((b) => stage.keepOut(a.robots[0], b.robots[0])));
  const [x, y, z] = [0, 1, 2].map((axis) =>
    Math.max(...pairs.map((pair) => keepOutExtent(pair)[axis])),
  );
  return { distance: Math.min(x, y, z), downwash: [x, y, z] };
}

/** Whether robots of the largest size could stand at some places. */
function haveRoom({ space, keepOut }: Team, places: readonly Position[]): boolean {
  const tracks = places.map((place) => new Track([standing(place, 0, 0)]));
  return (
    places.every((place) => space.isClear(place, place)) &&
    findConflicts(tracks, () => keepOut, keepOutExtent(keepOut), 0, 0, 1).length === 0
  );
}
