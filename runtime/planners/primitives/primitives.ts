// Time-optimal planning on motion primitives, after Fink (2019), section 3.2.
import type { Piece } from "../../../compiler/ir/piece.ts";
import { argumentOf } from "../../../compiler/ir/value.ts";
import { ROUNDING } from "../../geometry/free-space.ts";
import { distance, type Position } from "../../geometry/vector.ts";
import type { Rates } from "../../proof/rates.ts";
import { turnOnTheSpot, unwrap } from "../../smoothing/heading/turn.ts";
import { type Pose, poseAfter } from "../../trajectory/pieces.ts";
import type { PathPlanner, PathProblem, Route, Search } from "../planner.ts";
import { driveArcs } from "./drive.ts";
import { Lattice } from "./lattice.ts";
import { growTree, searchExactly } from "./searches.ts";
import type { Arc } from "./sets.ts";

const COMPASS = [0, Math.PI / 2, Math.PI, -Math.PI / 2];

export const primitives: PathPlanner = {
  kind: "path",

  /** With no heading to start from, the lattice lies along the map's axes. */
  findRoutes(problem, search) {
    const ways = COMPASS.flatMap((yaw) => findWay(problem, yaw, search) ?? []);
    return ways
      .sort((a, b) => a.seconds - b.seconds)
      .slice(0, 1)
      .map(({ route }) => route);
  },

  /** A robot that faces a wall, or has no room to turn in, first turns on the spot. */
  findMotion(problem, search) {
    const { from, to, yaw, limits } = problem;
    for (const heading of [
      yaw,
      ...COMPASS.map((each) => unwrap(each, yaw)).filter((each) => each !== yaw),
    ]) {
      const way = findWay(problem, heading, search);
      if (!way) continue;
      const pieces = [
        ...turnOnTheSpot({ position: from, yaw }, heading, limits.turnRate),
        ...driveArcs([from[0], from[1], heading], from[2], way.arcs, limits),
      ];
      const end = pieces.length > 0 ? poseAfter(pieces) : { position: from, yaw };
      const tail = driveStraight(end, to, limits);
      return {
        route: way.route,
        pieces: [...pieces, ...tail],
        figures: { lattice_time: way.seconds },
      };
    }
    return undefined;
  },
};

function findWay(
  problem: PathProblem,
  yaw: number,
  search: Search,
): { arcs: Arc[]; route: Route; seconds: number } | undefined {
  const given = search.arguments;
  const lattice = new Lattice(problem, yaw, given, search.budget);
  const end =
    argumentOf(given, "search", "choice") === "rrt_star"
      ? growTree(lattice, argumentOf(given, "iterations", "quantity")!, search)
      : searchExactly(lattice, search);
  if (!end) return undefined;
  const arcs = lattice.arcsTo(end);
  const points = lattice.trace(lattice.start.stance, arcs);
  const isThere = arcs.length > 0 && distance(end.position, problem.to) <= ROUNDING;
  return {
    arcs,
    route: [...(isThere ? points.slice(0, -1) : points), problem.to],
    seconds: end.cost,
  };
}

/** To a goal that is off the lattice. */
function driveStraight(from: Pose, to: Position, limits: Rates): Piece[] {
  const [[x, y, z], length] = [from.position, distance(from.position, to)];
  if (length <= ROUNDING) return [];
  const yaw = unwrap(Math.atan2(to[1] - y, to[0] - x), from.yaw);
  const line = { length, curvature: 0, speed: limits.speed };
  return [
    ...turnOnTheSpot(from, yaw, limits.turnRate),
    ...driveArcs([x, y, yaw], z, [line], limits),
  ];
}
