// Polynomial curves in Bernstein form, which lie in the convex hull of their control points.
// See Farouki, "The Bernstein polynomial basis: a centennial retrospective" (2012).
import { emptyBox } from "./boxes.ts";

export const MAX_DEGREE = 7;
/** The numbers that a curve of the highest degree takes. */
export const CURVE_SIZE = 3 * (MAX_DEGREE + 1);

/** `BINOMIALS[n][k]`, up to the degree of a product of two curves. */
export const BINOMIALS: readonly Float64Array[] = Array.from(
  { length: 2 * MAX_DEGREE + 1 },
  (_, n) => {
    const row = new Float64Array(n + 1).fill(1);
    for (let k = 1; k <= n; k++) row[k] = (row[k - 1] * (n - k + 1)) / k;
    return row;
  },
);

type Coefficients = readonly number[];

/** A reusable curve with three coordinates, over a parameter that runs from 0 to 1. */
export class Curve {
  /** The control points: x, y and z in turn. */
  readonly points = new Float64Array(CURVE_SIZE);
  degree = 0;

  /** Becomes three polynomials in time over a duration, or a derivative of them. */
  set(x: Coefficients, y: Coefficients, z: Coefficients, duration: number, derivative = 0): this {
    this.degree = Math.max(0, Math.max(x.length, y.length, z.length) - 1 - derivative);
    this.setAxis(0, x, duration, derivative);
    this.setAxis(1, y, duration, derivative);
    this.setAxis(2, z, duration, derivative);
    return this;
  }

  /** Becomes the rates of x and y, and a third polynomial as it is. */
  setLevelVelocity(x: Coefficients, y: Coefficients, third: Coefficients, duration: number): this {
    this.degree = Math.max(x.length - 2, y.length - 2, third.length - 1);
    this.setAxis(0, x, duration, 1);
    this.setAxis(1, y, duration, 1);
    this.setAxis(2, third, duration, 0);
    return this;
  }

  /** Replaces one coordinate with a polynomial that fits the curve's degree. */
  setAxis(axis: number, polynomial: Coefficients, duration: number, derivative: number): void {
    const { points, degree } = this;
    const binomials = BINOMIALS[degree];
    const terms = polynomial.length - derivative;
    for (let power = 0, scale = 1; power <= degree; power++, scale *= duration) {
      let term = power < terms ? (polynomial[power + derivative] * scale) / binomials[power] : 0;
      for (let step = 1; step <= derivative; step++) term *= power + step;
      points[3 * power + axis] = term;
    }
    if (terms <= 1) {
      for (let at = 3 + axis; at <= 3 * degree + axis; at += 3) points[at] = points[axis];
      return;
    }
    for (let level = 1; level <= degree; level++) {
      for (let at = 3 * degree + axis; at >= 3 * level; at -= 3) points[at] += points[at - 3];
    }
  }

  /** Keeps the part between two values of the parameter, by de Casteljau's algorithm. */
  restrict(from: number, to: number): void {
    const { points, degree } = this;
    const last = 3 * degree + 2;
    if (to < 1) {
      for (let level = 1; level <= degree; level++) {
        for (let at = last; at >= 3 * level; at--) {
          points[at] = points[at - 3] + to * (points[at] - points[at - 3]);
        }
      }
    }
    if (from > 0 && to > 0) {
      const share = from / to;
      for (let level = 1; level <= degree; level++) {
        for (let at = 0; at <= last - 3 * level; at++) {
          points[at] += share * (points[at + 3] - points[at]);
        }
      }
    }
  }

  /** The same curve with more control points. */
  elevate(degree: number): void {
    const { points } = this;
    while (this.degree < degree) {
      const next = ++this.degree;
      for (let at = 3 * next; at < 3 * next + 3; at++) points[at] = points[at - 3];
      for (let index = next - 1; index > 0; index--) {
        for (let at = 3 * index; at < 3 * index + 3; at++) {
          points[at] += (index / next) * (points[at - 3] - points[at]);
        }
      }
    }
  }

  /** Becomes its offset from another curve, which may be elevated on the way. */
  subtract(other: Curve): void {
    this.elevate(other.degree);
    other.elevate(this.degree);
    for (let at = 3 * this.degree + 2; at >= 0; at--) this.points[at] -= other.points[at];
  }

  /** Writes a box that holds the curve. */
  enclose(boxes: Float64Array, at = 0): void {
    emptyBox(boxes, at);
    this.widen(boxes, at);
  }

  /** Widens a box to hold the curve. */
  widen(boxes: Float64Array, at: number): void {
    const { points, degree } = this;
    for (let axis = 0; axis < 3; axis++) {
      let low = boxes[at + axis];
      let high = boxes[at + axis + 3];
      for (let index = axis; index <= 3 * degree + axis; index += 3) {
        if (points[index] < low) low = points[index];
        if (points[index] > high) high = points[index];
      }
      boxes[at + axis] = low;
      boxes[at + axis + 3] = high;
    }
  }
}
