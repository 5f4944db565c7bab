// Fits `a - b * (d^2 + core^2)^power` to soundings, where d is the distance from a centre and the
// power 0 stands for the logarithm. Levenberg and Marquardt's method moves the centre, the power
// and the core; a and b follow from those, and are projected out (Kaufman, 1975).
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import type { Bounds, Vector3 } from "../../compiler/ir/world.ts";
import type { Position } from "../geometry/vector.ts";
import type { Sounding } from "./soundings.ts";

export interface Law {
  centre: Position;
  power: number;
  core: number;
}

export interface Fit extends Law {
  /** The weighted sum of the squared residuals. */
  misfit: number;
}

/** What a law may be. */
export interface Domain {
  /** The centre moves along the first `axes` axes. */
  axes: number;
  box: Bounds;
  /** The size of a robot's surroundings, which the core is measured against. */
  span: number;
}

const MOST_POWER = 2;
const CORES = [0.1, 20];
/** The logarithm is the power law's limit, and this power is near enough to it. */
const LEAST_POWER = 1e-4;
const MOST_ITERATIONS = 12;
const SETTLED = 1e-3;

export class PowerLawProblem {
  /** The misfit of a signal that is the same everywhere. */
  readonly spread: number;
  private readonly soundings: readonly Sounding[];
  private readonly domain: Domain;
  private readonly roots: Float64Array;
  private readonly values: Float64Array;
  private readonly total: number;
  /** Of the law that was last tried: its shape at each sounding, and b. */
  private readonly shape: Float64Array;
  private readonly logarithms: Float64Array;
  private readonly powers: Float64Array;
  private slope = 0;

  constructor(soundings: readonly Sounding[], domain: Domain) {
    this.soundings = soundings;
    this.domain = domain;
    this.roots = Float64Array.from(soundings, ({ count }) => Math.sqrt(count));
    this.total = inner(this.roots, this.roots);
    this.values = this.centred(Float64Array.from(soundings, ({ value }) => value));
    this.spread = inner(this.values, this.values);
    this.shape = new Float64Array(soundings.length);
    this.logarithms = new Float64Array(soundings.length);
    this.powers = new Float64Array(soundings.length);
  }

  /** The nearest law of the domain, and how well it fits. */
  try(wanted: Law): Fit {
    const { soundings, shape, logarithms, powers, values } = this;
    const law = this.confine(wanted);
    for (let at = 0; at < soundings.length; at++) {
      logarithms[at] = Math.log(this.squared(law, at) / this.domain.span ** 2);
      powers[at] = Math.exp(law.power * logarithms[at]);
      shape[at] = (powers[at] - 1) / law.power;
    }
    this.centred(shape);
    // A law that rises with distance is no source.
    this.slope = Math.min(0, inner(shape, values) / inner(shape, shape)) || 0;
    let misfit = 0;
    for (let at = 0; at < shape.length; at++) misfit += (values[at] - this.slope * shape[at]) ** 2;
    return { ...law, misfit };
  }

  improve(start: Law): Fit {
    const { axes } = this.domain;
    let fit = this.try(start);
    let system = this.linearise(fit);
    for (let [turn, damping] = [0, 1e-4]; turn < MOST_ITERATIONS; turn++) {
      const step = solve(system.curvature, damping, system.descent)?.to1DArray();
      if (!step) break;
      const next = this.try({
        centre: fit.centre.map((part, axis) => part + (axis < axes ? step[axis] : 0)) as Vector3,
        power: fit.power + step[axes],
        core: fit.core * Math.exp(step[axes + 1]),
      });
      if (!(next.misfit < fit.misfit)) {
        damping *= 20;
        continue;
      }
      if (next.misfit > (1 - SETTLED) * fit.misfit) return next;
      [fit, system, damping] = [next, this.linearise(next), damping / 20];
    }
    return fit;
  }

  /** The root of the centre's variance, judged by the residuals. */
  errorOf(law: Law): number {
    const { axes } = this.domain;
    const variance = this.varianceOf(this.try(law));
    const inverse = solve(this.linearise(law).curvature, 1e-9, Matrix.eye(axes + 2));
    if (!inverse) return Infinity;
    return Math.sqrt(variance * inverse.subMatrix(0, axes - 1, 0, axes - 1).trace());
  }

  /** Of one reading. */
  varianceOf({ misfit }: Fit): number {
    return misfit / (this.soundings.length - this.domain.axes - 4);
  }

  /** About the law that was last tried. */
  private linearise(law: Law): { curvature: Matrix; descent: Matrix } {
    const { soundings, shape, logarithms, powers, values, slope } = this;
    const { axes } = this.domain;
    const { centre, power, core } = law;
    const columns = Array.from({ length: axes + 2 }, () => new Float64Array(shape.length));
    for (let at = 0; at < shape.length; at++) {
      const rate = (2 * slope * powers[at]) / this.squared(law, at);
      for (let axis = 0; axis < axes; axis++)
        columns[axis][at] = rate * (centre[axis] - soundings[at].place[axis]);
      columns[axes][at] = (slope * (powers[at] * (power * logarithms[at] - 1) + 1)) / power ** 2;
      columns[axes + 1][at] = rate * core ** 2;
    }
    for (const column of columns) {
      const shared = inner(this.centred(column), shape) / inner(shape, shape);
      for (let at = 0; at < shape.length; at++) column[at] -= shared * shape[at];
    }
    const curvature = new Matrix(columns.map((row) => columns.map((each) => inner(row, each))));
    // A weak prior holds the power and the core where the soundings say nothing of them.
    let misfit = 0;
    for (let at = 0; at < shape.length; at++) misfit += (values[at] - slope * shape[at]) ** 2;
    for (const at of [axes, axes + 1])
      curvature.set(at, at, curvature.get(at, at) + misfit / shape.length + 1e-20 * this.spread);
    return { curvature, descent: Matrix.columnVector(columns.map((each) => inner(each, values))) };
  }

  private squared({ centre, core }: Law, at: number): number {
    const { place } = this.soundings[at];
    let sum = core * core;
    for (let axis = 0; axis < this.domain.axes; axis++) sum += (place[axis] - centre[axis]) ** 2;
    return sum;
  }

  /** Takes the weighted mean off a column and weighs it, in place. */
  private centred(column: Float64Array): Float64Array {
    const { roots } = this;
    let sum = 0;
    for (let at = 0; at < column.length; at++) sum += roots[at] * roots[at] * column[at];
    const mean = sum / this.total;
    for (let at = 0; at < column.length; at++) column[at] = roots[at] * (column[at] - mean);
    return column;
  }

  private confine({ centre, power, core }: Law): Law {
    const { box, span } = this.domain;
    const within = (value: number, low: number, high: number): number =>
      Math.min(high, Math.max(low, value));
    return {
      centre: centre.map((part, axis) => within(part, box.min[axis], box.max[axis])) as Vector3,
      power: Math.abs(power) < LEAST_POWER ? LEAST_POWER : within(power, -MOST_POWER, MOST_POWER),
      core: within(core, CORES[0] * span, CORES[1] * span),
    };
  }
}

function inner(first: Float64Array, second: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < first.length; at++) sum += first[at] * second[at];
  return sum;
}

function solve(curvature: Matrix, damping: number, right: Matrix): Matrix | undefined {
  if (!Number.isFinite(curvature.sum())) return undefined;
  const damped = Matrix.diag(curvature.diag()).mul(damping).add(curvature);
  const decomposition = new CholeskyDecomposition(damped);
  return decomposition.isPositiveDefinite() ? decomposition.solve(right) : undefined;
}
