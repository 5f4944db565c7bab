// The default smoothing: straight lines at top speed, with each corner rounded as widely as the
// obstacles allow. Through a corner the velocity blends from one line's to the next's.
import type { Piece } from "../../compiler/ir/piece.ts";
import { advance, distance, type Position, scale, subtract } from "../geometry/vector.ts";
import type { Route } from "../planners/planner.ts";
import type { Rates } from "../proof/rates.ts";
import { isPieceClear } from "./clear-curve.ts";
import { along, PEAK_TO_MEAN, profileOf, ramp, reachableSpeed, topRate } from "./profile.ts";
import type { Smoother, SmoothingProblem } from "./smoother.ts";

/** A blend's middle lies this share of its reach times the change of direction from its corner. */
const BULGE = 3 / 16;
/** The share of a line that the blends at its two ends may take. The rest is for changing speed. */
const BLENDED = 0.9;
/** Seconds. A slight bend takes this long, though it could be quicker. */
const GENTLE = 0.2;
const SHRINK = 0.6;
const MOST_SHRINKINGS = 12;
/** A change of direction below this is rounding. */
const STRAIGHT = 1e-9;
/** At a bend of 140 degrees or more, a unicycle does better to stop and turn on the spot. */
const HAIRPIN = 1.88;

export const rounded: Smoother = {
  degree: 3,
  smooth(problem: SmoothingProblem): Piece[] {
    const reaches = widestReaches(problem);
    for (let round = 0; ; round++) {
      const corners = placeCorners(problem, reaches);
      const blocked = findBlocked(problem, corners, reaches);
      if (blocked.size === 0) return timeCorners(corners, reaches, problem.limits);
      for (const at of blocked) reaches[at] *= round < MOST_SHRINKINGS ? SHRINK : 0;
    }
  },
};

function directionOf(points: Route, line: number): Position {
  const offset = subtract(points[line + 1], points[line]);
  return scale(offset, 1 / distance(points[line + 1], points[line]));
}

/** The length of the change in direction at a corner: 2 where the route turns back. */
function bendAt(points: Route, at: number): number {
  return distance(directionOf(points, at - 1), directionOf(points, at));
}

/** The least time that a blend may take for its turn rate. */
function turningTime(bend: number, { turnRate }: Rates): number {
  const tangent = bend / Math.sqrt(Math.max(4 - bend * bend, STRAIGHT));
  return (2 * PEAK_TO_MEAN * tangent) / turnRate;
}

/** How far before and after each point its blend would best begin and end. At 0 there is none. */
function widestReaches({ route, limits, leeway }: SmoothingProblem): number[] {
  const last = route.length - 1;
  const wanted = route.map((_, at) => {
    const bend = at > 0 && at < last ? bendAt(route, at) : 0;
    if (bend < STRAIGHT || (bend > HAIRPIN && limits.turnRate < Infinity)) return 0;
    const { speed, acceleration } = limits;
    const time = Math.max(
      GENTLE,
      (PEAK_TO_MEAN * speed * bend) / acceleration,
      turningTime(bend, limits),
    );
    return Math.min((speed * time) / 2, leeway / (BULGE * bend));
  });
  const roomTowards = (at: number, other: number): number => {
    const room = BLENDED * distance(route[at], route[other]);
    // Next to a stop, half of the line goes to gathering speed.
    const stops = other === 0 || other === last;
    return room - Math.min(room / 2, stops ? Infinity : wanted[other]);
  };
  return wanted.map((reach, at) =>
    reach > 0 ? Math.min(reach, roomTowards(at, at - 1), roomTowards(at, at + 1)) : 0,
  );
}

/** Moves each waypoint's corner outwards, so far that its blend passes through the waypoint. */
function placeCorners({ route, waypoints }: SmoothingProblem, reaches: readonly number[]): Route {
  const corners = [...route];
  const moved = [...waypoints].filter((at) => reaches[at] > 0);
  for (let round = 0, change = Infinity; round < 100 && change > STRAIGHT; round++) {
    change = 0;
    for (const at of moved) {
      const turn = subtract(directionOf(corners, at), directionOf(corners, at - 1));
      const corner = advance(route[at], turn, -BULGE * reaches[at]);
      change = Math.max(change, distance(corner, corners[at]));
      corners[at] = corner;
    }
  }
  return corners;
}

/** The corners whose blends must shrink. */
function findBlocked(
  { route, space }: SmoothingProblem,
  corners: Route,
  reaches: readonly number[],
): Set<number> {
  const blocked = new Set<number>();
  for (let at = 0; at < corners.length - 1; at++) {
    const next = at + 1;
    if (reaches[at] > 0 && !isPieceClear(space, blendAt(corners, at, reaches[at], 1))) {
      blocked.add(at);
    }
    if (corners[at] === route[at] && corners[next] === route[next]) continue;
    const fits = reaches[at] + reaches[next] < distance(corners[at], corners[next]);
    if (fits && space.isClear(...straightPart(corners, reaches, at))) continue;
    for (const end of [at, next]) if (corners[end] !== route[end]) blocked.add(end);
  }
  return blocked;
}

function straightPart(
  corners: Route,
  reaches: readonly number[],
  line: number,
): [Position, Position] {
  const direction = directionOf(corners, line);
  return [
    advance(corners[line], direction, reaches[line]),
    advance(corners[line + 1], direction, -reaches[line + 1]),
  ];
}

/** Its shape is the same at any speed. */
function blendAt(corners: Route, at: number, reach: number, speed: number): Piece {
  const [before, after] = [directionOf(corners, at - 1), directionOf(corners, at)];
  const start = advance(corners[at], before, -reach);
  const duration = (2 * reach) / speed;
  const [x, y, z] = start.map((from, axis) =>
    ramp(from, speed * before[axis], speed * after[axis], duration),
  );
  return { duration, x, y, z, yaw: [0] };
}

function timeCorners(corners: Route, reaches: readonly number[], limits: Rates): Piece[] {
  const { acceleration } = limits;
  const last = corners.length - 1;
  const lines = corners.slice(1).map((_, line) => {
    const [from, to] = straightPart(corners, reaches, line);
    const direction = directionOf(corners, line);
    return { from, direction, length: distance(from, to), top: topRate(direction, limits) };
  });
  const speeds = corners.map((_, at) => {
    if (at === 0 || at === last) return 0;
    const top = Math.min(lines[at - 1].top, lines[at].top);
    const bend = bendAt(corners, at);
    if (reaches[at] === 0) return bend < STRAIGHT ? top : 0;
    const gripping = Math.sqrt((2 * reaches[at] * acceleration) / (PEAK_TO_MEAN * bend));
    return Math.min(top, gripping, (2 * reaches[at]) / turningTime(bend, limits));
  });
  const limit = (at: number, other: number): void => {
    const { length } = lines[Math.min(at, other)];
    speeds[at] = Math.min(speeds[at], reachableSpeed(speeds[other], length, acceleration));
  };
  for (let at = 1; at < last; at++) limit(at, at - 1);
  for (let at = last - 1; at > 0; at--) limit(at, at + 1);

  return lines.flatMap(({ from, direction, length, top }, at) => {
    const run = { length, entry: speeds[at], exit: speeds[at + 1], top, acceleration };
    const straight = along(profileOf(run), from, direction);
    if (reaches[at] === 0) return straight;
    return [blendAt(corners, at, reaches[at], speeds[at]), ...straight];
  });
}
