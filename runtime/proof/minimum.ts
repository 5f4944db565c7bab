import { CURVE_SIZE, type Curve } from "./curve.ts";

/** A function of a point, to be kept from falling below a limit along a curve. */
export interface Objective {
  /** Values that differ by less than this are not worth telling apart. */
  readonly precision: number;
  valueAt(x: number, y: number, z: number): number;
  /** A value that it stays above along the curve whose control points start at `at`. */
  bound(points: Float64Array, at: number, degree: number): number;
}

const RELATIVE_PRECISION = 1e-9;
const MAX_DEPTH = 48;
const MAX_SPLITS = 1 << 16;

// The parts of the curve that wait their turn. No objective starts a search, so one stack serves.
const stack = new Float64Array((MAX_DEPTH + 2) * CURVE_SIZE);
const starts = new Float64Array(MAX_DEPTH + 2);
const widths = new Float64Array(MAX_DEPTH + 2);
const MIN_WIDTH = 2 ** -MAX_DEPTH;

/** The least of an objective along a curve, by branch and bound. It holds its latest result. */
export class Minimum {
  /** The least value seen: Infinity if the bound alone settled the question. */
  value = Infinity;
  /** The curve's parameter there. */
  share = 0;
  /** What is proven: the objective is nowhere lower. */
  floor = Infinity;

  /**
   * Whether the objective is proven to stay at or above `limit`. `value` is the true minimum
   * wherever that is below `limit` or `record`, except that any value below `enough` ends the
   * search. Where this fails with `value` not below `limit`, the question could not be decided.
   */
  search(
    curve: Curve,
    objective: Objective,
    limit: number,
    record = -Infinity,
    enough = -Infinity,
  ): boolean {
    const { points, degree } = curve;
    const last = 3 * degree;
    this.value = Infinity;
    this.share = 0;
    this.floor = objective.bound(points, 0, degree);
    if (this.floor >= limit && this.floor >= improvementOn(record, objective)) return true;

    this.value = objective.valueAt(points[0], points[1], points[2]);
    this.consider(objective.valueAt(points[last], points[last + 1], points[last + 2]), 1);
    if (Number.isNaN(this.floor + this.value)) {
      this.floor = -Infinity;
      return false;
    }
    this.subdivide(curve, objective, limit, record, enough);
    return this.floor >= limit && this.value >= limit;
  }

  private subdivide(
    { points, degree }: Curve,
    objective: Objective,
    limit: number,
    record: number,
    enough: number,
  ): void {
    for (let at = 3 * degree + 2; at >= 0; at--) stack[at] = points[at];
    starts[0] = 0;
    widths[0] = 1;
    let floor = Infinity;
    let doubt = 0;
    for (let top = 0, splits = 0; top >= 0;) {
      if (this.value < enough) return;
      const at = top * CURVE_SIZE;
      const bound = splits === 0 ? this.floor : objective.bound(stack, at, degree);
      const cutoff =
        this.value < limit
          ? improvementOn(this.value, objective)
          : Math.max(limit, improvementOn(Math.min(record, this.value), objective));
      if (bound >= cutoff || degree === 0 || widths[top] <= MIN_WIDTH || splits === MAX_SPLITS) {
        if (!(bound >= floor)) doubt = starts[top];
        floor = Math.min(floor, bound);
        top--;
        continue;
      }
      splits++;
      halve(at, degree);
      widths[top + 1] = widths[top] /= 2;
      starts[top + 1] = starts[top];
      starts[top] += widths[top];
      this.consider(objective.valueAt(stack[at], stack[at + 1], stack[at + 2]), starts[top]);
      top++;
    }
    this.floor = floor;
    if (this.value >= limit && !(floor >= limit)) this.share = doubt;
  }

  private consider(value: number, share: number): void {
    if (value >= this.value) return;
    this.value = value;
    this.share = share;
  }
}

/** What a value must fall below to count as lower than another. */
export function improvementOn(value: number, { precision }: Pick<Objective, "precision">): number {
  return value === Infinity ? value : value - precision - RELATIVE_PRECISION * Math.abs(value);
}

/** Leaves a curve's second half in its place on the stack, and its first half in the next. */
function halve(at: number, degree: number): void {
  for (let level = 0; level <= degree; level++) {
    const first = at + CURVE_SIZE + 3 * level;
    stack[first] = stack[at];
    stack[first + 1] = stack[at + 1];
    stack[first + 2] = stack[at + 2];
    for (let index = at, end = at + 3 * (degree - level); index < end; index++) {
      stack[index] = (stack[index] + stack[index + 3]) / 2;
    }
  }
}
