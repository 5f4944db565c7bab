// Where neither waiting at the start nor swerving gets a robot past, it steps aside to a place that
// nothing passes through, waits there, and then goes on.
import type { Piece } from "../../../compiler/ir/piece.ts";
import { keepOutExtent } from "../../../compiler/ir/vehicle.ts";
import { advance, distance, lengthOf, mix, type Position } from "../../geometry/vector.ts";
import type { Route } from "../../planners/planner.ts";
import { Track } from "../../proof/track.ts";
import { durationOf, INSTANT, standing } from "../../trajectory/pieces.ts";
import { settle } from "../timeline.ts";
import { Traffic } from "../traffic.ts";
import type { Router } from "./router.ts";
import { driveCourse, type Team } from "./team.ts";

/** How far beside its route a robot looks for a refuge, in keep-outs. */
const DEPTHS = [1.05, 1.3, 2, 3, 5, 8, 13, 21];
const BEARINGS = 8;
const MOST_STATIONS = 40;
const MOST_TRIES = 8;

export function goByRefuge(
  team: Team,
  router: Router,
  robot: number,
  route: Route,
  traffic: Traffic,
): Piece[] | undefined {
  const { manoeuvre, space, time } = team;
  const { stage, timeline } = manoeuvre;
  const forever = traffic.fork(Math.max(time, stage.quietFrom));
  /** Commits a stage of the way, after the least wait that makes it clear. */
  const go = (to: Position, among: Traffic): boolean => {
    const [way] = router.findRoutes(space, manoeuvre.positionOf(robot), to);
    const pieces = way ? driveCourse(team, robot, { route: way }) : [];
    if (pieces.length === 0) return way !== undefined;
    const delay = among.findDelay([{ robot, track: new Track(pieces, among.time) }]);
    if (delay !== undefined) timeline.commit([{ robot, start: among.time + delay, pieces }]);
    return delay !== undefined;
  };

  let tries = 0;
  for (const refuge of placesBeside(team, robot, route)) {
    if (!space.isClear(refuge, refuge)) continue;
    if (forever.findClash({ robot, track: new Track([standing(refuge, 0, 0)], time) })) continue;
    const { mark } = timeline;
    const arrives =
      go(refuge, forever) &&
      go(route.at(-1)!, new Traffic(stage, timeline.endOf(robot), traffic.movers, traffic.linger));
    const pieces = timeline.piecesOf(robot, time, Math.max(time, timeline.endOf(robot)));
    timeline.rollBack(mark);
    if (arrives && durationOf(pieces) > INSTANT) return pieces;
    if (++tries === MOST_TRIES) break;
  }
  return undefined;
}

/** Places around a route, those that are soonest reached first. */
function placesBeside({ manoeuvre, space }: Team, robot: number, route: Route): Position[] {
  const [across, , upright] = keepOutExtent(manoeuvre.stage.keepOut(robot, robot));
  const spacing = Math.max(across / 2, lengthOf(route) / MOST_STATIONS);
  const stations = route.slice(1).flatMap((to, line) => {
    const parts = Math.max(1, Math.round(distance(route[line], to) / spacing));
    return Array.from({ length: parts }, (_, part) => mix(route[line], to, part / parts));
  });
  const offsets = Array.from({ length: BEARINGS }, (_, bearing): Position => {
    const angle = (2 * Math.PI * bearing) / BEARINGS;
    return [across * Math.cos(angle), across * Math.sin(angle), 0];
  });
  if (!space.planar) offsets.push([0, 0, upright], [0, 0, -upright]);
  return stations
    .flatMap((station) =>
      DEPTHS.flatMap((depth) =>
        offsets.map((offset) => {
          const place = settle(advance(station, offset, depth));
          return { place, cost: distance(route[0], station) + 2 * distance(station, place) };
        }),
      ),
    )
    .sort((a, b) => a.cost - b.cost)
    .map(({ place }) => place);
}
