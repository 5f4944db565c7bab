import { formatPoint } from "./format.ts";
import type { Vector2 } from "./world.ts";

/** Metres within which two points are the same. */
const TOLERANCE = 1e-9;

interface Edge {
  from: Vector2;
  to: Vector2;
  ring: number;
  index: number;
}

/** Drops each corner that repeats the one before it, and a last corner that repeats the first. */
export function tidyRing(ring: Vector2[]): Vector2[] {
  const tidy: Vector2[] = [];
  for (const corner of ring) {
    if (tidy.length === 0 || !same(corner, tidy[tidy.length - 1])) tidy.push(corner);
  }
  while (tidy.length > 1 && same(tidy[0], tidy[tidy.length - 1])) tidy.pop();
  return tidy;
}

/** Why a ring is no simple polygon, as a clause: "it crosses itself at (1, 2) m". */
export function ringProblem(ring: Vector2[]): string | undefined {
  const corners = tidyRing(ring);
  const count = corners.length;
  if (count < 3) return "it has fewer than 3 different corners";
  if (corners.every((corner) => side(corners[0], corners[1], corner) === 0)) {
    return "its corners all lie on one line";
  }
  return searchEdges([corners], (first, second) => {
    const crossing = crossingOf(first, second);
    if (crossing) return `it crosses itself at ${formatPoint(crossing)}`;
    // Every corner ends one edge, and may lie only on that edge and the next.
    const touches = (edge: Edge, other: Edge): boolean =>
      (edge.index + 1) % count !== other.index && liesOn(edge.to, other);
    const touch = touches(first, second) ? first.to : touches(second, first) && second.to;
    return touch ? `it touches itself at ${formatPoint(touch)}` : undefined;
  });
}

/** Why simple rings are not holes in an outline, as a clause. They may touch it and each other. */
export function holeProblem(outline: Vector2[], holes: Vector2[][]): string | undefined {
  if (holes.length === 0) return undefined;
  const crossing = searchEdges([outline, ...holes], (first, second) => {
    const point = first.ring !== second.ring && crossingOf(first, second);
    const crossed = first.ring === 0 || second.ring === 0 ? "the outline" : "another";
    return point ? `a hole crosses ${crossed} at ${formatPoint(point)}` : undefined;
  });
  if (crossing) return crossing;
  for (const hole of holes) {
    const point = innerPoint(hole);
    const place = `the hole at ${formatPoint(hole[0])}`;
    if (!encloses(outline, point)) return `${place} is outside the outline`;
    if (holes.some((other) => other !== hole && encloses(other, point))) {
      return `${place} overlaps another`;
    }
  }
  return undefined;
}

/** The first problem among the pairs of edges whose boxes meet, swept from west to east. */
function searchEdges(
  rings: Vector2[][],
  problemOf: (first: Edge, second: Edge) => string | undefined,
): string | undefined {
  const low = ({ from, to }: Edge, axis: number): number => Math.min(from[axis], to[axis]);
  const high = ({ from, to }: Edge, axis: number): number =>
    Math.max(from[axis], to[axis]) + TOLERANCE;
  const edges = rings
    .flatMap((corners, ring) =>
      corners.map((from, index) => ({ from, to: corners[index + 1] ?? corners[0], ring, index })),
    )
    .sort((first, second) => low(first, 0) - low(second, 0));
  const wests = edges.map((edge) => low(edge, 0));
  const souths = edges.map((edge) => low(edge, 1));
  const norths = edges.map((edge) => high(edge, 1));
  for (let first = 0; first < edges.length; first++) {
    const east = high(edges[first], 0);
    for (let second = first + 1; second < edges.length && wests[second] <= east; second++) {
      if (souths[second] > norths[first] || souths[first] > norths[second]) continue;
      const problem = problemOf(edges[first], edges[second]);
      if (problem) return problem;
    }
  }
  return undefined;
}

function same(first: Vector2, second: Vector2): boolean {
  return Math.abs(first[0] - second[0]) <= TOLERANCE && Math.abs(first[1] - second[1]) <= TOLERANCE;
}

/** Twice the area of a triangle, positive where `point` is to the left, and 0 on the line. */
function side(from: Vector2, to: Vector2, point: Vector2): number {
  const dx = to[0] - from[0];
  const dy = to[1] - from[1];
  const area = dx * (point[1] - from[1]) - dy * (point[0] - from[0]);
  return area * area <= TOLERANCE * TOLERANCE * (dx * dx + dy * dy) ? 0 : area;
}

/** Where two edges pass through each other, away from their ends. */
function crossingOf({ from, to }: Edge, other: Edge): Vector2 | undefined {
  const before = side(other.from, other.to, from);
  const after = side(other.from, other.to, to);
  if (before * after >= 0) return undefined;
  if (side(from, to, other.from) * side(from, to, other.to) >= 0) return undefined;
  const share = before / (before - after);
  return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
}

function liesOn(point: Vector2, { from, to }: Edge): boolean {
  if (side(from, to, point) !== 0) return false;
  const along =
    (point[0] - from[0]) * (point[0] - to[0]) + (point[1] - from[1]) * (point[1] - to[1]);
  return along <= 0 || same(point, from) || same(point, to);
}

/** Where a ring's edges cross the line at height `y`. */
function crossingsAt(ring: Vector2[], y: number): number[] {
  const crossings: number[] = [];
  let from = ring[ring.length - 1];
  for (const to of ring) {
    if (from[1] > y !== to[1] > y) {
      crossings.push(from[0] + ((y - from[1]) / (to[1] - from[1])) * (to[0] - from[0]));
    }
    from = to;
  }
  return crossings;
}

function encloses(ring: Vector2[], point: Vector2): boolean {
  return crossingsAt(ring, point[1]).filter((x) => x > point[0]).length % 2 === 1;
}

/** A point strictly inside a simple ring, on a line that passes through none of its corners. */
function innerPoint(ring: Vector2[]): Vector2 {
  const levels = ring.map((corner) => corner[1]).sort((first, second) => first - second);
  let widest = 1;
  for (let index = 2; index < levels.length; index++) {
    if (levels[index] - levels[index - 1] > levels[widest] - levels[widest - 1]) widest = index;
  }
  const y = (levels[widest - 1] + levels[widest]) / 2;
  const [west, east] = crossingsAt(ring, y).sort((first, second) => first - second);
  return [(west + east) / 2, y];
}
