// One piece that stands in for several: it meets them at both ends, and is nearest in between.
import type { Piece, Polynomial } from "../../../../compiler/ir/piece.ts";
import { AXES, pieceOf } from "../../../baking/fit.ts";
import { evaluate, hermite, stretch } from "../../../trajectory/polynomial.ts";

/** A kind of polynomial. At each end it has the value and `order - 1` derivatives of the motion. */
export interface Form {
  order: number;
  /** What may be added without disturbing the ends. Orthonormal over `NODES`. */
  bumps: { terms: number[]; values: number[] }[];
}

/** The shares of a piece's time at which it is fitted. */
export const NODES = Array.from({ length: 24 }, (_, node) => (node + 0.5) / 24);
/** Metres or radians within which an axis does not move. */
const STILL = 1e-9;

function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, value, at) => sum + value * b[at], 0);
}

function formOf(order: number, degree: number): Form {
  const bumps: Form["bumps"] = [];
  for (let power = order; power + order <= degree; power++) {
    // u^power (1 - u)^order, then Gram and Schmidt.
    let terms = Array.from({ length: degree + 1 }, (_, at) => Number(at === power));
    for (let count = 0; count < order; count++)
      terms = terms.map((term, at, all) => term - (all[at - 1] ?? 0));
    const valuesOf = (): number[] => NODES.map((node) => evaluate(terms, node));
    for (const bump of bumps) {
      const share = dot(valuesOf(), bump.values);
      terms = terms.map((term, at) => term - share * bump.terms[at]);
    }
    const size = Math.hypot(...valuesOf());
    terms = terms.map((term) => term / size);
    bumps.push({ terms, values: valuesOf() });
  }
  return { order, bumps };
}

export const LINE = formOf(1, 1);
export const CUBIC = formOf(2, 3);
/** Of degree 7, with continuous acceleration. */
export const SMOOTH = formOf(3, 7);
/** Of degree 7, with continuous velocity. It reaches further than `SMOOTH`. */
export const SUPPLE = formOf(2, 7);

/** Some motion between two times. Each list is by axis. */
export interface Excerpt {
  duration: number;
  /** The value, velocity and acceleration. */
  first: number[][];
  last: number[][];
  /** The values at `NODES`. */
  values: number[][];
}

export function approximate({ duration, first, last, values }: Excerpt, form: Form): Piece {
  return pieceOf(duration, (axis): Polynomial => {
    const [start] = first[axis];
    const isStill = [...values[axis], last[axis][0]].every(
      (value) => Math.abs(value - start) < STILL,
    );
    if (isStill) return [start];
    const [from, to] = [first, last].map((end) => end[axis].slice(0, form.order));
    const ends = hermite(from, to, duration);
    const left = NODES.map((node, at) => values[axis][at] - evaluate(ends, node * duration));
    return form.bumps.reduce((sum, bump) => {
      const share = dot(left, bump.values);
      return stretch(bump.terms, duration).map((term, at) => (sum[at] ?? 0) + share * term);
    }, ends);
  });
}

/** The value, velocity and acceleration of each axis. */
export function stateAt(piece: Piece, time: number): number[][] {
  return AXES.map((axis) => [0, 1, 2].map((derivative) => evaluate(piece[axis], time, derivative)));
}
