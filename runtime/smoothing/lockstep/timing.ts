// Times splines that share a parameter. However that runs, the robots keep their places relative to
// each other, so what was safe stays safe.
import type { Piece, Polynomial } from "../../../compiler/ir/piece.ts";
import type { Rates } from "../../proof/rates.ts";
import { appendPieces, mapPiece } from "../../trajectory/pieces.ts";
import { stretch, trim } from "../../trajectory/polynomial.ts";
import type { SplineBasis } from "./spline.ts";

/** What one span asks of the most hard-pressed robot, as shares of the limits, at one span a second. */
interface Demand {
  speed: number;
  acceleration: number;
  /** The acceleration that comes of a unit change in the pace. */
  surge: number;
}

/** A varying pace doubles the pieces' degree and keeps them from merging, so it must save this share. */
const WORTH_VARYING = 0.07;
/** Spans a second, where nobody moves. */
const FASTEST = 50;

export function timeSplines(
  splines: readonly Float64Array[],
  basis: SplineBasis,
  limits: Rates,
): Piece[][] {
  const demands = measureDemands(splines, basis, limits);
  let paces = steadyPaces(demands);
  if (basis.degree === 3) {
    const varying = varyingPaces(demands);
    if (totalTime(varying) < (1 - WORTH_VARYING) * totalTime(paces)) paces = varying;
  }
  return splines.map((points) => piecesOf(points, basis, paces));
}

/** A spline's derivatives are splines of its points' differences, and lie in the hull of those. */
function measureDemands(
  splines: readonly Float64Array[],
  { degree }: SplineBasis,
  limits: Rates,
): Demand[] {
  const count = splines[0].length / 3;
  const [speeds, steps, bends] = [0, 0, 0].map(() => new Float64Array(count));
  for (const points of splines) {
    let [lastX, lastY, lastZ] = [0, 0, 0];
    for (let point = 0, at = 0; point < count - 1; point++, at += 3) {
      const x = points[at + 3] - points[at];
      const y = points[at + 4] - points[at + 1];
      const z = points[at + 5] - points[at + 2];
      const step = Math.sqrt(x * x + y * y + z * z);
      const bend = Math.sqrt((x - lastX) ** 2 + (y - lastY) ** 2 + (z - lastZ) ** 2);
      const vertical = Math.max(z / limits.climb, -z / limits.descent);
      speeds[point] = Math.max(speeds[point], step / limits.speed, vertical);
      steps[point] = Math.max(steps[point], step / limits.acceleration);
      bends[point] = Math.max(bends[point], bend / limits.acceleration);
      lastX = x;
      lastY = y;
      lastZ = z;
    }
  }
  return Array.from({ length: count - degree }, (_, span) => ({
    speed: Math.max(...speeds.subarray(span, span + degree)),
    acceleration: Math.max(...bends.subarray(span + 1, span + degree)),
    surge: Math.max(...steps.subarray(span, span + degree)),
  }));
}

function topPace({ speed, acceleration }: Demand): number {
  return Math.min(FASTEST, 1 / speed, 1 / Math.sqrt(acceleration));
}

/** The pace at each end of each span, in spans a second. */
function steadyPaces(demands: readonly Demand[]): Float64Array {
  const pace = demands.reduce((least, demand) => Math.min(least, topPace(demand)), FASTEST);
  return new Float64Array(demands.length + 1).fill(pace);
}

/** A forward and a backward pass, with the pace changing evenly over each span. */
function varyingPaces(demands: readonly Demand[]): Float64Array {
  const paces = new Float64Array(demands.length + 1).fill(FASTEST);
  const limit = (at: number, other: number): void => {
    const demand = demands[Math.min(at, other)];
    const { acceleration, surge } = demand;
    const reachable = (1 + (surge * paces[other] ** 2) / 2) / (acceleration + surge / 2);
    paces[at] = Math.min(paces[at], topPace(demand), Math.sqrt(reachable));
  };
  for (let at = 1; at <= demands.length; at++) limit(at, at - 1);
  for (let at = demands.length - 1; at >= 0; at--) limit(at, at + 1);
  for (let at = 1; at <= demands.length; at++) limit(at, at - 1);
  return paces;
}

function totalTime(paces: Float64Array): number {
  return paces.subarray(1).reduce((sum, pace, span) => sum + 2 / (pace + paces[span]), 0);
}

function piecesOf(points: Float64Array, basis: SplineBasis, paces: Float64Array): Piece[] {
  const pieces: Piece[] = [];
  for (let span = 0; span < paces.length - 1; span++) {
    const entry = paces[span];
    const exit = paces[span + 1];
    const duration = 2 / (entry + exit);
    const last = pieces.at(-1);
    const goesOn = last !== undefined && isEven(last);
    // Most spans of a long schedule only lengthen a run, and are not worth making.
    if (goesOn && entry === exit && !basis.bends(points, span)) {
      last.duration += duration;
      continue;
    }
    const piece = mapPiece(basis.pieceOf(points, span), duration, (polynomial) =>
      entry === exit
        ? stretch(polynomial, duration)
        : compose(polynomial, entry, (exit - entry) / (2 * duration)),
    );
    // Velocity is continuous, so two even runs in a row are one.
    if (goesOn && isEven(piece)) last.duration += duration;
    else appendPieces(pieces, [piece]);
  }
  return pieces;
}

function isEven({ x, y, z }: Piece): boolean {
  return x.length <= 2 && y.length <= 2 && z.length <= 2;
}

/** A polynomial of `linear` t + `square` t², by Horner's rule. */
function compose(polynomial: Polynomial, linear: number, square: number): Polynomial {
  let result = [polynomial[polynomial.length - 1]];
  for (let power = polynomial.length - 2; power >= 0; power--) {
    const product = [polynomial[power], ...result.map((value) => value * linear), 0];
    result.forEach((value, at) => (product[at + 2] += value * square));
    result = product;
  }
  return trim(result);
}
