// The curve of least acceleration, jerk or snap through given points at given times: Agishev,
// "Adaptive Control of Swarm of Drones for Obstacle Avoidance" (2019), equations 2.4 to 2.8.
// In the B-spline basis its continuity comes free, and what is left is banded and totally positive,
// so it needs no pivoting however unequal the durations are (de Boor and Pinkus, 1977).
import type { Piece, Polynomial } from "../../../compiler/ir/piece.ts";
import type { Position } from "../../geometry/vector.ts";
import { trim } from "../../trajectory/polynomial.ts";

export type Degree = 3 | 5 | 7;

/** The most terms that a polynomial has. A power of two, so that a mask wraps an index. */
const TERMS = 8;
const WRAP = TERMS - 1;
const REST: Position = [0, 0, 0];

// Row q holds the B-splines of degree q at one knot.
const basis = new Float64Array(TERMS * TERMS);
const before = new Float64Array(TERMS);
const after = new Float64Array(TERMS);
// Row k holds the latest control points of the k-th derivative, over k factorial.
const differences = new Float64Array(3 * TERMS * TERMS);

/** Solves one spline after another in the same memory, each in time linear in its pieces. */
export class Spline {
  readonly degree: Degree;
  /** x, y and z of each point in turn. The caller fills these and the durations. */
  readonly points: Float64Array;
  readonly durations: Float64Array;
  /** For each piece and each power of the time since it began, x, y and z. */
  readonly coefficients: Float64Array;
  /** From each knot to the next: the durations, with `degree` zeros at each end. */
  private readonly gaps: Float64Array;
  /** For each knot, one over the time to each of the next `degree`. */
  private readonly reciprocals: Float64Array;
  /** Counted from the first point, so that a coordinate that never changes stays exact. */
  private readonly controls: Float64Array;
  /** What elimination leaves to the right of the diagonal. */
  private readonly upper: Float64Array;

  /** `capacity` is the most pieces that it will be asked for. */
  constructor(degree: Degree, capacity: number) {
    this.degree = degree;
    this.points = new Float64Array(3 * (capacity + 1));
    this.durations = new Float64Array(capacity);
    this.coefficients = new Float64Array(3 * (degree + 1) * capacity);
    this.gaps = new Float64Array(capacity + 2 * degree);
    this.reciprocals = new Float64Array(degree * (capacity + degree));
    this.controls = new Float64Array(3 * (capacity + degree));
    this.upper = new Float64Array((degree >> 1) * (capacity + degree));
  }

  /** At each end the curve has the given velocity, and the higher derivatives that it may fix are 0. */
  solve(count: number, entry: Position = REST, exit: Position = REST): void {
    this.placeKnots(count);
    this.fixEnds(count, entry, exit);
    this.eliminate(count);
    this.substitute(count);
    this.expand(count);
  }

  piece(index: number): Piece {
    const { coefficients, degree } = this;
    const polynomial = (axis: number): Polynomial => {
      const terms: Polynomial = [];
      const first = 3 * (degree + 1) * index + axis;
      for (let power = 0; power <= degree; power++) terms.push(coefficients[first + 3 * power]);
      return trim(terms);
    };
    const duration = this.durations[index];
    return { duration, x: polynomial(0), y: polynomial(1), z: polynomial(2), yaw: [0] };
  }

  private placeKnots(count: number): void {
    const { degree, gaps, durations, reciprocals } = this;
    for (let at = 0; at < count + degree; at++) gaps[degree + at] = at < count ? durations[at] : 0;
    for (let knot = 0, at = 0; knot < count + degree; knot++) {
      for (let step = 0, span = 0; step < degree; step++) {
        span += gaps[knot + step];
        reciprocals[at++] = span > 0 ? 1 / span : 0;
      }
    }
  }

  /** The control points of a steady motion lie at the means of their knots. */
  private fixEnds(count: number, entry: Position, exit: Position): void {
    const { degree, gaps, points, controls } = this;
    const last = count + degree - 1;
    let [since, until, lead, lag] = [0, 0, 0, 0];
    for (let at = 0; at <= degree >> 1; at++) {
      for (let axis = 0; axis < 3; axis++) {
        const end = points[3 * count + axis] - points[axis];
        controls[3 * at + axis] = entry[axis] * lead;
        controls[3 * (last - at) + axis] = end - exit[axis] * lag;
      }
      lead += (since += gaps[degree + at]) / degree;
      lag += (until += gaps[last - at]) / degree;
    }
  }

  private evaluateBasis(point: number): void {
    const { degree, gaps, reciprocals } = this;
    const knot = point + degree;
    for (let step = 1; step <= degree; step++) {
      before[step] = before[step - 1] + gaps[knot - step];
      after[step] = after[step - 1] + gaps[knot + step - 1];
    }
    // The last B-spline of each degree starts at this knot, so it is zero and is left out.
    basis[0] = basis[TERMS] = 1;
    for (let level = 2; level <= degree; level++) {
      const row = level * TERMS;
      let carried = 0;
      for (let at = 0, span = (knot - level + 1) * degree + level - 1; at < level - 1; at++) {
        const share = basis[row - TERMS + at] * reciprocals[span];
        basis[row + at] = carried + after[at + 1] * share;
        carried = before[level - at - 1] * share;
        span += degree;
      }
      basis[row + level - 1] = carried;
    }
  }

  private eliminate(count: number): void {
    const { degree, points, controls, upper } = this;
    const band = degree >> 1;
    const row = degree * TERMS;
    for (let point = 1; point < count; point++) {
      this.evaluateBasis(point);
      let x = points[3 * point] - points[0];
      let y = points[3 * point + 1] - points[1];
      let z = points[3 * point + 2] - points[2];
      for (let at = 0; at < band; at++) {
        const factor = basis[row + at];
        const known = point + at;
        x -= factor * controls[3 * known];
        y -= factor * controls[3 * known + 1];
        z -= factor * controls[3 * known + 2];
        for (let step = 0; step < band; step++) {
          basis[row + at + step + 1] -= factor * upper[band * known + step];
        }
      }
      const unknown = point + band;
      const scale = 1 / basis[row + band];
      controls[3 * unknown] = x * scale;
      controls[3 * unknown + 1] = y * scale;
      controls[3 * unknown + 2] = z * scale;
      for (let step = 0; step < band; step++) {
        upper[band * unknown + step] = basis[row + band + step + 1] * scale;
      }
    }
  }

  private substitute(count: number): void {
    const { degree, controls, upper } = this;
    const band = degree >> 1;
    for (let unknown = count - 1 + band; unknown > band; unknown--) {
      const at = 3 * unknown;
      for (let step = 0, next = at + 3; step < band; step++, next += 3) {
        const factor = upper[band * unknown + step];
        controls[at] -= factor * controls[next];
        controls[at + 1] -= factor * controls[next + 1];
        controls[at + 2] -= factor * controls[next + 2];
      }
    }
  }

  /** From control points to each piece's Taylor series. */
  private expand(count: number): void {
    const { degree, points, coefficients } = this;
    for (let control = 0; control < degree; control++) this.differentiate(control);
    for (let piece = 0, out = 0; piece < count; piece++) {
      this.differentiate(piece + degree);
      this.evaluateBasis(piece);
      for (let axis = 0; axis < 3; axis++) coefficients[out++] = points[3 * piece + axis];
      for (let power = 1; power <= degree; power++) {
        const level = degree - power;
        let x = 0;
        let y = 0;
        let z = 0;
        for (let at = 0, terms = level || 1; at < terms; at++) {
          const weight = basis[level * TERMS + at];
          const from = 3 * (power * TERMS + ((piece + power + at) & WRAP));
          x += weight * differences[from];
          y += weight * differences[from + 1];
          z += weight * differences[from + 2];
        }
        coefficients[out++] = x;
        coefficients[out++] = y;
        coefficients[out++] = z;
      }
    }
  }

  private differentiate(control: number): void {
    const { degree, controls, reciprocals } = this;
    let at = 3 * (control & WRAP);
    let previous = 3 * ((control - 1) & WRAP);
    let x = (differences[at] = controls[3 * control]);
    let y = (differences[at + 1] = controls[3 * control + 1]);
    let z = (differences[at + 2] = controls[3 * control + 2]);
    for (let power = 1; power <= degree && power <= control; power++) {
      const factor = ((degree - power + 1) / power) * reciprocals[(control + 1) * degree - power];
      at += 3 * TERMS;
      differences[at] = x = factor * (x - differences[previous]);
      differences[at + 1] = y = factor * (y - differences[previous + 1]);
      differences[at + 2] = z = factor * (z - differences[previous + 2]);
      previous += 3 * TERMS;
    }
  }
}
