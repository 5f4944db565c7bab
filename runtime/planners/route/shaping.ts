import type { Vector3 } from "../../../compiler/ir/world.ts";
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
/** Widening ignores this many times its spare at each end of a route. */
const END_SPARES = 4;
/** A line that lacks less than this share of the spare is wide enough. */
const CONTENT = 0.1;
/** The shares of what a line lacks by which it is tried further out. */
const STEP_SHARES = [1, 0.5, 0.2, 0.06, 0.015];
/** A move must cut the squares of what lines lack by this share of the spare's square. */
const LEAST_GAIN = 0.004;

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
  if (!allows(2 ** -BISECTIONS)) return 0;
  let share = 0;
  for (let round = 0, step = 0.5; round < BISECTIONS; round++, step /= 2) {
    if (allows(share + step)) share += step;
  }
  return share;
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
  if (route.length < 3 || !(spare > 0)) return route;
  const points = [...route];
  const last = points.length - 1;
  /** What it lacks of `spare`, and where. Near an end there is no choice, so that part is left out. */
  const lackOf = (line: number): Lack => {
    let [from, to] = [points[line], points[line + 1]];
    const share = Math.min(0.75, (END_SPARES * spare) / distance(from, to));
    if (line === 0) from = mix(from, to, share);
    if (line === last - 1) to = mix(to, from, share);
    const pinch = space.pinchOn(from, to, spare);
    return { amount: spare - (pinch?.slack ?? spare), normal: pinch?.normal ?? [0, 0, 0] };
  };
  const lacks = points.slice(1).map((_, line) => lackOf(line));

  /** Moves some corners if that leaves the lines at them clear, and lacking less. */
  const tryMove = (first: number, moved: Position[]): boolean => {
    const before = points.splice(first, moved.length, ...moved);
    const lines = points.slice(first - 1, first + moved.length + 1);
    if (space.isRouteClear(lines)) {
      const after = lines.slice(1).map((_, at) => lackOf(first - 1 + at));
      const gain = wantOf(lacks.slice(first - 1, first + moved.length)) - wantOf(after);
      if (gain > LEAST_GAIN * spare ** 2)
        return lacks.splice(first - 1, after.length, ...after).length > 0;
    }
    points.splice(first, moved.length, ...before);
    return false;
  };

  const stuck = new Uint8Array(last);
  for (let round = 0; round < ROUNDS; round++) {
    for (let line = 0; line < last; line++) {
      const { amount, normal } = lacks[line];
      if (stuck[line] || amount < CONTENT * spare) continue;
      const away = awayFrom(normal, subtract(points[line + 1], points[line]), space.planar);
      const first = Math.max(1, line);
      const corners = points.slice(first, Math.min(last, line + 2));
      const moved = STEP_SHARES.some((share) =>
        tryMove(
          first,
          corners.map((corner) => space.clamp(advance(corner, away, share * amount))),
        ),
      );
      if (moved) stuck.fill(0, Math.max(0, line - 2), line + 3);
      else stuck[line] = 1;
    }
  }
  return points;
}

interface Lack {
  amount: number;
  normal: Position;
}

function wantOf(lacks: readonly Lack[]): number {
  return lacks.reduce((sum, { amount }) => sum + amount ** 2, 0);
}

/** The part of a normal that lies across a line, and within the space. */
function awayFrom(normal: Position, along: Position, planar: boolean): Position {
  const within: Position = [normal[0], normal[1], planar ? 0 : normal[2]];
  return advance(within, along, -dot(within, along) / (norm(along) ** 2 || 1));
}
