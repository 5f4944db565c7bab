import { advance, distance, dot, type Position, subtract } from "./vector.ts";

export type Segment = readonly [Position, Position];

export function nearestOn([from, to]: Segment, point: Position): Position {
  const way = subtract(to, from);
  const share = dot(subtract(point, from), way) / dot(way, way) || 0;
  return advance(from, way, Math.min(1, Math.max(0, share)));
}

/** A point on each, such that no others are nearer together. */
export function nearestBetween(first: Segment, second: Segment): Segment {
  const [u, v] = [first, second].map(([from, to]) => subtract(to, from));
  const offset = subtract(first[0], second[0]);
  // Where the two lines are nearest, or else at an end of one of them.
  const share =
    (dot(u, v) * dot(v, offset) - dot(v, v) * dot(u, offset)) /
    (dot(u, u) * dot(v, v) - dot(u, v) ** 2);
  const starts = [
    ...first,
    ...second.map((end) => nearestOn(first, end)),
    ...(share > 0 && share < 1 ? [advance(first[0], u, share)] : []),
  ];
  return starts
    .map((point): Segment => [point, nearestOn(second, point)])
    .reduce((best, pair) => (distance(...pair) < distance(...best) ? pair : best));
}
