import type { FreeSpace } from "../../geometry/free-space.ts";
import {
  advance,
  distance,
  dot,
  lengthOf,
  mix,
  norm,
  type Position,
  subtract,
} from "../../geometry/vector.ts";
import type { Route } from "../planner.ts";

const ROUNDS = 8;
const BISECTIONS = 9;
/** A round that saves less than this share of the length is the last. */
const SETTLED = 2e-4;
/** A corner is cut in two only if that saves this share of the clearance, which spares gentle ones. */
const WORTH_A_CORNER = 0.03;

/** Pulls a clear route taut around its obstacles, like a string. It stays clear. */
export function tighten(route: Route, space: FreeSpace): Route {
  let points = skipCorners(route, space);
  for (let round = 0; round < ROUNDS && points.length > 2; round++) {
    const before = lengthOf(points);
    points = cutCorners(slideCorners(points, space), space);
    points = skipCorners(points, space);
    if (lengthOf(points) > before * (1 - SETTLED)) break;
  }
  return points;
}

/** Leaves out every corner that the route can do without. */
export function skipCorners(route: Route, space: FreeSpace): Position[] {
  const kept = [route[0]];
  for (let at = 1; at < route.length - 1; at++) {
    if (!space.isClear(kept[kept.length - 1], route[at + 1])) kept.push(route[at]);
  }
  return [...kept, route[route.length - 1]];
}

/** The greatest share, from 0 to 1, that bisection finds to be allowed. */
function furthest(allows: (share: number) => boolean): number {
  let share = 0;
  for (let round = 0, step = 0.5; round < BISECTIONS; round++, step /= 2) {
    if (allows(share + step)) share += step;
  }
  return share;
}

function slideCorners(route: Route, space: FreeSpace): Position[] {
  const points = [...route];
  for (let at = 1; at < points.length - 1; at++) {
    const [before, after] = [points[at - 1], points[at + 1]];
    const slideTowards = (target: Position): void => {
      const corner = points[at];
      const share = furthest((trial) => {
        const moved = mix(corner, target, trial);
        return space.isClear(before, moved) && space.isClear(moved, after);
      });
      points[at] = mix(corner, target, share);
    };
    const [near, far] = [distance(before, points[at]), distance(points[at], after)];
    const onChord = mix(before, after, near / (near + far || 1));
    // Along an upright edge, and then along a level one, a corner can slide without touching it.
    if (!space.planar) {
      slideTowards([points[at][0], points[at][1], onChord[2]]);
      slideTowards([onChord[0], points[at][1], points[at][2]]);
      slideTowards([points[at][0], onChord[1], points[at][2]]);
    }
    for (const target of [onChord, before, after]) slideTowards(target);
  }
  return points;
}

function cutCorners(route: Route, space: FreeSpace): Position[] {
  const points = [route[0]];
  for (let at = 1; at < route.length - 1; at++) {
    const [before, corner, after] = [points[points.length - 1], route[at], route[at + 1]];
    const [near, far] = [distance(before, corner), distance(corner, after)];
    const endsAt = (share: number): [Position, Position] => {
      const length = share * share * Math.min(near, far);
      return [mix(corner, before, length / near), mix(corner, after, length / far)];
    };
    const cut = near * far > 0 ? endsAt(furthest((share) => space.isClear(...endsAt(share)))) : [];
    const saved = cut.length > 0 ? 2 * distance(cut[0], corner) - lengthOf(cut) : 0;
    points.push(...(saved > WORTH_A_CORNER * space.clearance ? cut : [corner]));
  }
  return [...points, route[route.length - 1]];
}

/**
 * Eases a clear route away from what it grazes, up to `spare` where there is room and towards the
 * middle of a gap where there is not. That leaves room to take its corners at speed.
 */
export function widen(route: Route, space: FreeSpace, spare: number): Route {
  let points = [...route];
  const last = points.length - 1;
  const wantOf = (line: Route, first: number): number => {
    let want = 0;
    for (let at = Math.max(0, first - 1); at <= Math.min(last - 1, first + 1); at++) {
      if (!space.isClear(line[at], line[at + 1])) return Infinity;
      want += (spare - (space.pinchOn(line[at], line[at + 1], spare)?.slack ?? spare)) ** 2;
    }
    return want;
  };

  for (let round = 0, changed = last > 1; changed && round < ROUNDS; round++) {
    changed = false;
    for (let at = 0; at < last; at++) {
      const pinch = space.pinchOn(points[at], points[at + 1], 0.9 * spare);
      if (!pinch) continue;
      const away = awayFrom(pinch.normal, subtract(points[at + 1], points[at]), space.planar);
      const want = wantOf(points, at);
      for (let step = spare - pinch.slack; step > spare / 40; step /= 2) {
        const moved = [...points];
        if (at > 0) moved[at] = advance(points[at], away, step);
        if (at + 1 < last) moved[at + 1] = advance(points[at + 1], away, step);
        if (!(wantOf(moved, at) < 0.98 * want)) continue;
        [points, changed] = [moved, true];
        break;
      }
    }
  }
  return points;
}

/** The part of a normal that lies across a line, and within the space. */
function awayFrom(normal: Position, along: Position, planar: boolean): Position {
  const within: Position = [normal[0], normal[1], planar ? 0 : normal[2]];
  return advance(within, along, -dot(within, along) / (norm(along) ** 2 || 1));
}
