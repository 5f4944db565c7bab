import type { Vector3 } from "../../../compiler/ir/world.ts";
import { bisect } from "../../geometry/bisect.ts";
import type { FreeSpace } from "../../geometry/free-space.ts";
import {
  add,
  advance,
  distance,
  dot,
  lengthOf,
  mix,
  norm,
  type Position,
  scale,
  subtract,
} from "../../geometry/vector.ts";
import type { Route } from "../planner.ts";

const ROUNDS = 8;
const BISECTIONS = 9;
/** A round that saves less than this share of the length is the last. */
const SETTLED = 2e-4;
/** A corner is cut in two only if that saves this share of the clearance, which spares gentle ones. */
const WORTH_A_CORNER = 0.03;
const WIDENING_ROUNDS = 12;
/** A corner rests when it would move by less than this share of the spare. */
const LEAST_MOVE = 0.01;
/** No corner moves by more than this many times the spare, */
const TETHER = 1.1;
/** or this share of its distance from an end, which would make a hook. */
const END_SLOPE = 0.3;
const STILL: Position = [0, 0, 0];

/** Pulls a clear route taut around its obstacles, like a string. It stays clear. */
export function tighten(route: Route, space: FreeSpace): Route {
  let points = skipCorners(route, space);
  for (let round = 0; round < ROUNDS && points.length > 2; round++) {
    const before = lengthOf(points);
    if (!space.planar) points = evenOut(points, space);
    points = skipCorners(cutCorners(slideCorners(points, space), space), space);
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
  // Most corners are already taut, and cannot move at all.
  return allows(2 ** -BISECTIONS) ? bisect(0, 1, BISECTIONS, allows) : 0;
}

/**
 * Makes one coordinate at a time change evenly along a stretch (Geraerts and Overmars, 2007). Corners
 * that wrap round the same edge can slide along it only together.
 */
function evenOut(route: Route, space: FreeSpace): Position[] {
  const points = [...route];
  for (let span = points.length - 1; span >= 2; span = Math.floor(span * 0.7)) {
    for (let next = 0; next < points.length - 2; next += Math.ceil(span / 4)) {
      for (const axis of [2, 1, 0]) {
        const stretch = points.slice(next, next + span + 1);
        const even = evenAlong(stretch, axis);
        if (!(lengthOf(even) < lengthOf(stretch) * (1 - SETTLED / 4))) continue;
        if (space.isRouteClear(even)) points.splice(next, even.length, ...even);
      }
    }
  }
  return points;
}

/** The same stretch, with one coordinate changing in step with the distance gone along the others. */
export function evenAlong(stretch: Route, axis: number): Position[] {
  const [first, last] = [stretch[0], stretch[stretch.length - 1]];
  const flat = stretch.map((point) => point.with(axis, 0) as Vector3);
  const slope = (last[axis] - first[axis]) / lengthOf(flat);
  let value = first[axis];
  const corners = flat.slice(1, -1).map((point, at) => {
    value += slope * distance(flat[at], point);
    return point.with(axis, value) as Vector3;
  });
  return [first, ...corners, last];
}

function slideCorners(route: Route, space: FreeSpace): Position[] {
  const points = [...route];
  for (let at = 1; at < points.length - 1; at++) {
    const [before, after] = [points[at - 1], points[at + 1]];
    const slideTowards = (target: Position): void => {
      const corner = points[at];
      if (distance(corner, target) < SETTLED * space.clearance) return;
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
    // Rounding can block a part of a line that was only just clear as a whole.
    const worth =
      saved > WORTH_A_CORNER * space.clearance && space.isRouteClear([before, ...cut, after]);
    points.push(...(worth ? cut : [corner]));
  }
  return [...points, route[route.length - 1]];
}

/**
 * Eases a clear route away from what it grazes, up to `spare` where there is room and towards the
 * middle of a gap where there is not. That leaves room to take its corners at speed. It stays clear.
 */
export function widen(route: Route, space: FreeSpace, spare: number): Route {
  let points = route;
  const least = LEAST_MOVE * spare;
  const [start, end] = [route[0], route[route.length - 1]];
  const tethers = route.map((point) =>
    Math.min(TETHER * spare, END_SLOPE * Math.min(distance(start, point), distance(point, end))),
  );
  // A corner that is pushed back has passed the middle of a gap, and takes shorter steps from then on.
  const strides = tethers.map((tether) => tether / 2);
  let moves = route.map(() => STILL);
  for (let round = 0; round < WIDENING_ROUNDS; round++) {
    // Corners move together: a line that grazes on both sides can turn, though neither end can alone.
    moves = points.map((_, at) => {
      if (strides[at] <= least) return STILL;
      const push = pushOn(points, at, space, spare);
      if (dot(push, moves[at]) < 0) strides[at] /= 2;
      const offset = add(subtract(points[at], route[at]), shorten(push, strides[at]));
      const move = subtract(add(route[at], shorten(offset, tethers[at])), points[at]);
      return norm(move) > least ? move : STILL;
    });
    if (moves.every((move) => move === STILL)) break;
    points = moveClear(points, moves, space, least);
  }
  return dropKinks(points, route, space);
}

function shorten(vector: Position, most: number): Position {
  return norm(vector) > most ? scale(vector, most / norm(vector)) : vector;
}

/** Leaves out corners that have come to bend the other way, through moving less than their neighbours. */
function dropKinks(points: Route, original: Route, space: FreeSpace): Route {
  const bendOf = (before: Position, corner: Position, after: Position): Position =>
    awayFrom(subtract(corner, before), subtract(after, before), false);
  const kept = [points[0]];
  for (let at = 1; at < points.length - 1; at++) {
    const [before, after] = [kept[kept.length - 1], points[at + 1]];
    const bend = bendOf(original[at - 1], original[at], original[at + 1]);
    if (dot(bend, bendOf(before, points[at], after)) >= 0 || !space.isClear(before, after))
      kept.push(points[at]);
  }
  return [...kept, points[points.length - 1]];
}

/** The move that would give the nearer half of each of a corner's lines its spare. */
function pushOn(points: Route, at: number, space: FreeSpace, spare: number): Position {
  const corner = points[at];
  const [first, second] = [points[at - 1], points[at + 1]].map((end) => {
    const pinch = space.pinchOn(corner, mix(corner, end, 0.5), spare);
    if (!pinch) return { away: STILL, lack: 0 };
    return {
      away: awayFrom(pinch.normal, subtract(end, corner), space.planar),
      lack: spare - pinch.slack,
    };
  });
  const sum = advance(scale(first.away, first.lack), second.away, second.lack);
  return scale(sum, 1 / (1 + Math.max(0, dot(first.away, second.away))));
}

/** Makes moves, first cutting down those at the ends of any line that they would block. */
function moveClear(points: Route, moves: Position[], space: FreeSpace, least: number): Route {
  const isStill = (at: number): boolean => moves[at] === STILL;
  const moved = (at: number): Position =>
    isStill(at) ? points[at] : space.clamp(add(points[at], moves[at]));
  for (let line = 0; line < points.length - 1;) {
    if ((isStill(line) && isStill(line + 1)) || space.isClear(moved(line), moved(line + 1))) {
      line++;
      continue;
    }
    for (const at of [line, line + 1]) {
      if (!isStill(at)) moves[at] = norm(moves[at]) > 2 * least ? scale(moves[at], 0.5) : STILL;
    }
    line = Math.max(0, line - 1);
  }
  return points.map((_, at) => moved(at));
}

/** The part of a normal that lies across a line, and within the space. */
function awayFrom(normal: Position, along: Position, planar: boolean): Position {
  const within: Position = [normal[0], normal[1], planar ? 0 : normal[2]];
  return advance(within, along, -dot(within, along) / (norm(along) ** 2 || 1));
}
