import type { Vector3 } from "../../compiler/ir/world.ts";

export type Position = Readonly<Vector3>;

export function add(a: Position, b: Position): Vector3 {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Position, b: Position): Vector3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Position, factor: number): Vector3 {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

/** `from`, moved by `amount` times a direction. */
export function advance(from: Position, direction: ArrayLike<number>, amount: number): Vector3 {
  return [
    from[0] + direction[0] * amount,
    from[1] + direction[1] * amount,
    from[2] + direction[2] * amount,
  ];
}

/** The point that lies a share of the way from `a` to `b`. */
export function mix(a: Position, b: Position, share: number): Vector3 {
  return advance(a, subtract(b, a), share);
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function norm(a: Position): number {
  return Math.sqrt(dot(a, a));
}

export function distance(a: Position, b: Position): number {
  const x = a[0] - b[0];
  const y = a[1] - b[1];
  const z = a[2] - b[2];
  return Math.sqrt(x * x + y * y + z * z);
}

export function centroid(points: readonly Position[]): Vector3 {
  return scale(points.reduce(add, [0, 0, 0]), 1 / points.length);
}

/** The length of the line through some points. */
export function lengthOf(points: readonly Position[]): number {
  let length = 0;
  for (let at = 1; at < points.length; at++) length += distance(points[at - 1], points[at]);
  return length;
}

/** The least box that holds some points. */
export function boxAround(points: Iterable<Position>): { min: Vector3; max: Vector3 } {
  const min: Vector3 = [Infinity, Infinity, Infinity];
  const max: Vector3 = [-Infinity, -Infinity, -Infinity];
  for (const point of points) {
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = Math.min(min[axis], point[axis]);
      max[axis] = Math.max(max[axis], point[axis]);
    }
  }
  return { min, max };
}

/** The same angle, within half a turn of zero. */
export function wrapAngle(angle: number): number {
  return angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
}
