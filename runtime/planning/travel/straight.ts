import type { Piece } from "../../../compiler/ir/piece.ts";
import { FreeSpace } from "../../geometry/free-space.ts";
import { Solids } from "../../geometry/solids.ts";
import { distance, type Position } from "../../geometry/vector.ts";
import { Track } from "../../proof/track.ts";
import type { Profile } from "../../smoothing/profile.ts";
import type { Smoother } from "../../smoothing/smoother.ts";
import { goStraight } from "../../smoothing/stop-and-go.ts";
import { affine } from "../../trajectory/polynomial.ts";
import { standing } from "../../trajectory/pieces.ts";
import { delayTogether } from "../fixed-motion.ts";
import { headTogether } from "../heading.ts";
import type { Manoeuvre } from "../manoeuvre.ts";
import type { Motion } from "../timeline.ts";
import type { Goals } from "./goals.ts";
import { smootherOf, splitByVehicle } from "./team.ts";

const NOTHING = new Solids([]);

/** Straight lines to the goals in step with each other, safe or not, with no yaw yet. */
export function straightPaths(manoeuvre: Manoeuvre, goals: Goals): Piece[][] {
  const robots = [...goals.keys()];
  const starts = robots.map((robot) => manoeuvre.positionOf(robot));
  const ends = [...goals.values()];
  const longest = starts.reduce((most, start, at) => Math.max(most, distance(start, ends[at])), 0);
  const limits = robots.map((robot) => manoeuvre.limitsOf(robot));
  return goStraight(starts, ends, limits, profileBy(smootherOf(manoeuvre), longest));
}

/** The way that a smoother gathers and loses speed, from its motion along a line of some length. */
function profileBy(smoother: Smoother, length: number): Profile {
  const [from, to]: Position[] = [
    [0, 0, 0],
    [length, 0, 0],
  ];
  const region = { min: [...from], max: [...to] } as FreeSpace["region"];
  const space = new FreeSpace({ region, solids: NOTHING, clearance: 0, parked: [] });
  return (top, unitAcceleration) => {
    const [speed, acceleration] = [top * length, unitAcceleration * length];
    const limits = { speed, climb: speed, descent: speed, acceleration, turnRate: Infinity };
    return smoother
      .smooth({ route: [from, to], space, limits, waypoints: new Set(), leeway: length })
      .map(({ duration, x }) => ({ duration, distance: affine(x, 1 / length, 0) }));
  };
}

/** Takes the whole group straight to its goals, keeping in step, if that is safe now or later. */
export function goStraightTogether(
  manoeuvre: Manoeuvre,
  goals: Goals,
  time: number,
): Motion[] | undefined {
  const robots = [...goals.keys()];
  for (const team of splitByVehicle(manoeuvre, robots)) {
    const space = manoeuvre.spaceOf(team[0], robots, time);
    const isClear = (robot: number): boolean =>
      space.isClear(manoeuvre.positionOf(robot), goals.get(robot)!);
    if (!team.every(isClear)) return undefined;
  }
  const motions = headTogether(manoeuvre, robots, straightPaths(manoeuvre, goals), time);
  if (!areApart(manoeuvre, motions)) return undefined;
  return delayTogether(motions, manoeuvre.trafficOf(robots, time));
}

/** Whether some motions keep clear of each other. */
export function areApart(manoeuvre: Manoeuvre, motions: readonly Motion[]): boolean {
  const tracks = motions.map(
    ({ robot, start, pieces }) =>
      new Track(pieces.length > 0 ? pieces : [standing(manoeuvre.positionOf(robot), 0, 0)], start),
  );
  const robots = motions.map(({ robot }) => robot);
  return !manoeuvre.stage.findConflict(robots, tracks);
}
