import type { Solids } from "../geometry/solids.ts";
import type { Position } from "../geometry/vector.ts";
import { BINOMIALS, MAX_DEGREE } from "./curve.ts";
import type { Objective } from "./minimum.ts";
import { TOLERANCE } from "./tolerance.ts";

const FINE = 1e-12;
/** Bounds the rounding in a coefficient of a squared length, as a share of the largest square. */
const SQUARE_ROUNDING = 16 * Number.EPSILON;
const squares = new Float64Array(2 * MAX_DEGREE + 1);

/**
 * A point's length in units of some radii, or with `sign` -1 its negative. The square is a
 * polynomial with a hull of its own, so a length that stays constant needs no subdivision.
 */
export class Length implements Objective {
  readonly precision = FINE;
  private readonly sign: number;
  private readonly weights = Float64Array.of(1, 1, 1);

  constructor(sign: 1 | -1) {
    this.sign = sign;
  }

  scaleTo(radii: Position): this {
    for (let axis = 0; axis < 3; axis++) this.weights[axis] = 1 / (radii[axis] * radii[axis]);
    return this;
  }

  valueAt(x: number, y: number, z: number): number {
    const { weights } = this;
    return this.sign * Math.sqrt(weights[0] * x * x + weights[1] * y * y + weights[2] * z * z);
  }

  bound(points: Float64Array, at: number, degree: number): number {
    const { weights, sign } = this;
    const binomials = BINOMIALS[degree];
    for (let index = 0; index <= 2 * degree; index++) squares[index] = 0;
    let largest = 0;
    for (let i = 0, p = at; i <= degree; i++, p += 3) {
      const x = weights[0] * points[p];
      const y = weights[1] * points[p + 1];
      const z = weights[2] * points[p + 2];
      const square = x * points[p] + y * points[p + 1] + z * points[p + 2];
      largest = Math.max(largest, square);
      squares[2 * i] += binomials[i] * binomials[i] * square;
      for (let j = i + 1, q = p + 3; j <= degree; j++, q += 3) {
        const product = x * points[q] + y * points[q + 1] + z * points[q + 2];
        squares[i + j] += 2 * binomials[i] * binomials[j] * product;
      }
    }
    const divisors = BINOMIALS[2 * degree];
    let least = Infinity;
    for (let index = 0; index <= 2 * degree; index++) {
      least = Math.min(least, (sign * squares[index]) / divisors[index]);
    }
    // Near a close pass on a long piece, the rounding of the far ends would swamp the least square.
    if (sign > 0) return Math.sqrt(Math.max(0, least - SQUARE_ROUNDING * largest));
    return -Math.sqrt(-least);
  }
}

/** One coordinate, or with `sign` -1 its negative. */
export class Coordinate implements Objective {
  readonly precision = FINE;
  private readonly axis: number;
  private readonly sign: number;

  constructor(axis: number, sign: 1 | -1) {
    this.axis = axis;
    this.sign = sign;
  }

  valueAt(x: number, y: number, z: number): number {
    return this.sign * (this.axis === 0 ? x : this.axis === 1 ? y : z);
  }

  bound(points: Float64Array, at: number, degree: number): number {
    let least = Infinity;
    for (let index = 0; index <= degree; index++) {
      least = Math.min(least, this.sign * points[at + 3 * index + this.axis]);
    }
    return least;
  }
}

/** The signed distance to a solid. It is convex, so it lies above each of its tangent planes. */
export class SolidDistance implements Objective {
  readonly precision = TOLERANCE;
  solid = 0;
  private readonly solids: Solids;

  constructor(solids: Solids) {
    this.solids = solids;
  }

  valueAt(x: number, y: number, z: number): number {
    return this.solids.measure(this.solid, x, y, z, normal);
  }

  bound(points: Float64Array, at: number, degree: number): number {
    return boundConvex(this, normal, points, at, degree);
  }
}

const normal = new Float64Array(3);

/** Bounds a convex objective, whose `valueAt` writes its `gradient`, by a tangent plane. */
export function boundConvex(
  objective: Objective,
  gradient: Float64Array,
  points: Float64Array,
  at: number,
  degree: number,
): number {
  const last = at + 3 * degree;
  const x = (points[at] + points[last]) / 2;
  const y = (points[at + 1] + points[last + 1]) / 2;
  const z = (points[at + 2] + points[last + 2]) / 2;
  const value = objective.valueAt(x, y, z);
  let least = Infinity;
  for (let p = at; p <= last; p += 3) {
    const rise =
      gradient[0] * (points[p] - x) +
      gradient[1] * (points[p + 1] - y) +
      gradient[2] * (points[p + 2] - z);
    least = Math.min(least, rise);
  }
  return value + least;
}
