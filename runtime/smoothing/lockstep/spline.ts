import type { Piece, Polynomial } from "../../../compiler/ir/piece.ts";
import { Curve } from "../../proof/curve.ts";
import { trim } from "../../trajectory/polynomial.ts";

/**
 * Uniform B-splines of one degree. A spline's control points are x, y and z in turn; each span takes
 * a unit of time, and span k is shaped by points k to k + degree.
 */
export class SplineBasis {
  readonly degree: number;
  /** For each of a span's control points, its weight as a polynomial in time. */
  private readonly powers: number[][];
  /** The same weights in Bernstein form. */
  private readonly bernstein: Float64Array[];

  constructor(degree: number) {
    this.degree = degree;
    let powers = [[1]];
    // The recurrence of Cox and de Boor.
    for (let order = 1; order <= degree; order++) {
      const lower = powers;
      powers = Array.from({ length: order + 1 }, (_, point) =>
        Array.from({ length: order + 1 }, (_, power) => {
          const term = (from: number, at: number): number => lower[from]?.[at] ?? 0;
          const rising = (order - point) * term(point - 1, power) + term(point - 1, power - 1);
          const falling = (point + 1) * term(point, power) - term(point, power - 1);
          return (rising + falling) / order;
        }),
      );
    }
    this.powers = powers;
    this.bernstein = powers.map((weight) =>
      new Curve().set(weight, [0], [0], 1).points.filter((_, at) => at % 3 === 0),
    );
  }

  spansOf(points: Float64Array): number {
    return points.length / 3 - this.degree;
  }

  /** Whether a span's control points are other than evenly spaced on a line. */
  bends(points: Float64Array, span: number): boolean {
    for (let at = 3 * span; at < 3 * (span + this.degree - 1); at++) {
      if (points[at] - 2 * points[at + 3] + points[at + 6] !== 0) return true;
    }
    return false;
  }

  /** Puts one span into a curve. With `less`, it is the offset from that spline's span. */
  load(curve: Curve, points: Float64Array, span: number, less?: Float64Array): Curve {
    const { degree, bernstein } = this;
    curve.degree = degree;
    curve.points.fill(0);
    for (let point = 0; point <= degree; point++) {
      const weights = bernstein[point];
      for (let axis = 0, at = 3 * (span + point); axis < 3; axis++, at++) {
        const value = less ? points[at] - less[at] : points[at];
        for (let index = 0; index <= degree; index++) {
          curve.points[3 * index + axis] += weights[index] * value;
        }
      }
    }
    return curve;
  }

  pieceOf(points: Float64Array, span: number): Piece {
    const at = 3 * span;
    const [x, y, z] = [at, at + 1, at + 2].map((first) => this.polynomialOf(points, first));
    return { duration: 1, x, y, z, yaw: [0] };
  }

  private polynomialOf(points: Float64Array, first: number): Polynomial {
    const { degree, powers } = this;
    // Counted from the first point, a coordinate that does not change comes out exactly constant.
    const base = points[first];
    const polynomial: Polynomial = [];
    for (let power = 0; power <= degree; power++) {
      let sum = 0;
      for (let point = 1; point <= degree; point++) {
        sum += powers[point][power] * (points[first + 3 * point] - base);
      }
      polynomial.push(Math.abs(sum) < ROUNDING ? 0 : sum);
    }
    polynomial[0] += base;
    return trim(polynomial);
  }
}

/** Metres. A term this small is what rounding leaves of a straight run's curvature. */
const ROUNDING = 1e-12;
