// The curve of least acceleration, jerk or snap through given points at given times: Agishev,
// "Adaptive Control of Swarm of Drones for Obstacle Avoidance" (2019), equations 2.4 to 2.8.
// In the B-spline basis its continuity comes free, and what is left is banded and totally positive,
// so it needs no pivoting however unequal the durations are (de Boor and Pinkus, 1977).
import type { Piece, Polynomial } from "../../../compiler/ir/piece.ts";
import type { Position } from "../../geometry/vector.ts";

export type Degree = 3 | 5 | 7;

const REST: Position = [0, 0, 0];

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
  /**
   * At each piece's start, the B-splines of degree 1, then 2 and so on, less the last, which is 0.
   */
  private readonly bases: Float64Array;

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
    this.bases = new Float64Array(((degree * (degree + 1)) / 2) * capacity);
  }

  /**
   * At each end the curve has the given velocity, and the higher derivatives that it may fix are 0.
   */
  solve(count: number, entry: Position = REST, exit: Position = REST): void {
    this.placeKnots(count);
    this.fixEnds(count, entry, exit);
    this.evaluateBases(count);
    this.eliminate(count);
    this.substitute(count);
    this.expand(count);
  }

  piece(index: number): Piece {
    const [x, y, z] = [
      this.polynomial(index, 0),
      this.polynomial(index, 1),
      this.polynomial(index, 2),
    ];
    return { duration: this.durations[index], x, y, z, yaw: [0] };
  }

  private polynomial(piece: number, axis: number): Polynomial {
    const { coefficients, degree } = this;
    const first = 3 * (degree + 1) * piece + axis;
    let highest = degree as number;
    while (highest > 0 && coefficients[first + 3 * highest] === 0) highest--;
    const terms = Array<number>(highest + 1);
    for (let power = 0; power <= highest; power++) terms[power] = coefficients[first + 3 * power];
    return terms;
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

  /** The recurrence of Cox and de Boor. */
  private evaluateBases(count: number): void {
    const { degree, gaps, reciprocals, bases } = this;
    for (let knot = degree, from = 0, to = 0; knot < count + degree; knot++) {
      from = to;
      bases[to++] = 1;
      for (let level = 2; level <= degree; level++) {
        let carried = 0;
        let ahead = 0;
        for (let start = knot - level + 1; start < knot; start++) {
          const value = bases[from++];
          ahead += gaps[start + level - 1];
          const falling = value * ahead * reciprocals[start * degree + level - 1];
          bases[to++] = carried + falling;
          carried = value - falling;
        }
        bases[to++] = carried;
      }
    }
  }

  private eliminate(count: number): void {
    const { degree, points, controls, upper, bases } = this;
    const band = degree >> 1;
    for (let point = 1; point < count; point++) {
      const row = ((degree * (degree + 1)) >> 1) * (point + 1) - degree;
      let x = points[3 * point] - points[0];
      let y = points[3 * point + 1] - points[1];
      let z = points[3 * point + 2] - points[2];
      for (let at = 0; at < band; at++) {
        const factor = bases[row + at];
        const known = point + at;
        x -= factor * controls[3 * known];
        y -= factor * controls[3 * known + 1];
        z -= factor * controls[3 * known + 2];
        for (let step = 0; step < band; step++) {
          bases[row + at + step + 1] -= factor * upper[band * known + step];
        }
      }
      const unknown = point + band;
      const scale = 1 / bases[row + band];
      controls[3 * unknown] = x * scale;
      controls[3 * unknown + 1] = y * scale;
      controls[3 * unknown + 2] = z * scale;
      for (let step = 0; step < band; step++) {
        upper[band * unknown + step] = bases[row + band + step + 1] * scale;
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

  /**
   * Each piece's Taylor series. Differences turn the control points into each derivative's in turn.
   */
  private expand(count: number): void {
    const { degree, points, controls, reciprocals, bases, coefficients } = this;
    const stride = 3 * (degree + 1);
    const triangle = (degree * (degree + 1)) >> 1;
    for (let piece = 0; piece < count; piece++) {
      for (let axis = 0; axis < 3; axis++)
        coefficients[stride * piece + axis] = points[3 * piece + axis];
    }
    for (let power = 1; power <= degree; power++) {
      const level = degree - power;
      const multiple = (level + 1) / power;
      for (let control = 0, at = 0; control < count + level; control++, at += 3) {
        const factor = multiple * reciprocals[(control + power) * degree + level];
        controls[at] = factor * (controls[at + 3] - controls[at]);
        controls[at + 1] = factor * (controls[at + 4] - controls[at + 1]);
        controls[at + 2] = factor * (controls[at + 5] - controls[at + 2]);
      }
      const terms = Math.max(1, level);
      for (let piece = 0; piece < count; piece++) {
        const row = triangle * piece + ((terms * (terms - 1)) >> 1);
        let x = 0;
        let y = 0;
        let z = 0;
        for (let term = 0, at = 3 * piece; term < terms; term++, at += 3) {
          const weight = bases[row + term];
          x += weight * controls[at];
          y += weight * controls[at + 1];
          z += weight * controls[at + 2];
        }
        const out = stride * piece + 3 * power;
        coefficients[out] = x;
        coefficients[out + 1] = y;
        coefficients[out + 2] = z;
      }
    }
  }
}
