// The firmware's compressed trajectory format: Bézier control points in millimetres and tenths of
// a degree, and durations in milliseconds. Each piece begins at the last point of the one before.
import type { Piece, Polynomial } from "../../../../compiler/ir/piece.ts";
import { AXES, pieceOf } from "../../../baking/fit.ts";
import { stretch } from "../../../trajectory/polynomial.ts";

/** Units in a metre, and in a radian. */
const SCALES = [1000, 1000, 1000, 1800 / Math.PI];
/** The points that an axis stores, by its two bits of a piece's first byte. */
const STORED = [0, 1, 3, 7];
const LARGEST = 32_767;
const LONGEST = 65_535;
/** Of a unit. It keeps two sums for one point from falling on either side of a half. */
const TIE_BREAK = 1e-6;

function choose(count: number, taken: number): number {
  return taken === 0 ? 1 : (choose(count, taken - 1) * (count - taken + 1)) / taken;
}

/** Those of one axis, whole, with the first one that is not stored. */
function pointsOf(piece: Piece, axis: number): number[] {
  const terms = stretch(piece[AXES[axis]], 1 / piece.duration);
  const degree = STORED.find((stored) => stored >= terms.length - 1)!;
  const points = Array.from({ length: degree + 1 }, (_, point) => {
    const sum = terms.reduce(
      (total, term, power) => total + (term * choose(point, power)) / choose(degree, power),
      0,
    );
    return Math.round(sum * SCALES[axis] + TIE_BREAK) + 0;
  });
  return points.every((point) => point === points[0]) ? [points[0]] : points;
}

function polynomialOf(points: readonly number[], axis: number, duration: number): Polynomial {
  const differences = [...points];
  const terms = points.map((_, power) => {
    const term = (differences[0] * choose(points.length - 1, power)) / SCALES[axis];
    for (let at = 1; at < points.length; at++)
      differences[at - 1] = differences[at] - differences[at - 1];
    return term;
  });
  return stretch(terms, duration);
}

/** A piece as the drone holds it, to be flown in so many milliseconds, unless it is out of range. */
export function roundCompressed(piece: Piece, milliseconds: number): Piece | undefined {
  const points = AXES.map((_, axis) => pointsOf(piece, axis));
  const isInRange = points.flat().every((point) => Math.abs(point) <= LARGEST);
  if (!isInRange || milliseconds < 1 || milliseconds > LONGEST) return undefined;
  const duration = milliseconds / 1000;
  return pieceOf(duration, (axis) => polynomialOf(points[axis], axis, duration));
}

/** The pieces are as `roundCompressed` gives them. */
export function encodeCompressed(pieces: readonly Piece[]): Uint8Array {
  const bytes: number[] = [];
  const put = (word: number): number => bytes.push(word & 255, (word >> 8) & 255);
  AXES.forEach((_, axis) => put(pointsOf(pieces[0], axis)[0]));
  for (const piece of pieces) {
    const stored = AXES.map((_, axis) => pointsOf(piece, axis).slice(1));
    bytes.push(
      stored.reduce((shape, { length }, axis) => shape | (STORED.indexOf(length) << (2 * axis)), 0),
    );
    put(Math.round(piece.duration * 1000));
    stored.flat().forEach(put);
  }
  // The firmware ignores the count of pieces, and reads on until a duration is zero.
  bytes.push(0, 0, 0);
  return Uint8Array.from(bytes);
}

export function decodeCompressed(memory: Uint8Array, offset: number): Piece[] {
  const view = new DataView(memory.buffer, memory.byteOffset, memory.length);
  let at = offset;
  const next = (): number => view.getInt16((at += 2) - 2, true);
  let ends = AXES.map(next);
  const pieces: Piece[] = [];
  for (;;) {
    const shape = view.getUint8(at++);
    const duration = (next() & LONGEST) / 1000;
    if (duration === 0) return pieces;
    const points = ends.map((end, axis) => [
      end,
      ...Array.from({ length: STORED[(shape >> (2 * axis)) & 3] }, next),
    ]);
    pieces.push(pieceOf(duration, (axis) => polynomialOf(points[axis], axis, duration)));
    ends = points.map((each) => each.at(-1)!);
  }
}
