import { Matrix, solve } from "ml-matrix";
import type { Piece, Polynomial } from "../../../compiler/ir/piece.ts";
import { advance, type Position } from "../../geometry/vector.ts";
import { affine, evaluate, stretch } from "../../trajectory/polynomial.ts";
import type { Degree } from "./spline.ts";

/** Part of a leg, on which the robot keeps exactly to the line. */
export interface Straight {
  from: Position;
  direction: Position;
  length: number;
  entry: number;
  exit: number;
  /** The speed that it may reach between them. */
  top: number;
}

const BISECTIONS = 12;
/** A burst of speed smaller than this share, that falls short of the top, is not worth its jerk. */
const WORTHWHILE = 1.1;
/** A cruise shorter than this share of a straight is spread over the ramps beside it. */
const BRIEF = 0.05;

/** The smoothest change from one steady speed to another. */
export class Ramp {
  /** Its peak acceleration, over its mean. */
  readonly peakToMean: number;
  /**
   * The share of a change of velocity, times half its time, that shows in its middle's position.
   */
  readonly sag: number;
  /** Distance against time, from rest to a unit speed in a unit of time. */
  private readonly shape: Polynomial;
  /** The mean acceleration of a ramp from rest whose peak is at the limit. */
  private readonly mean: number;

  constructor(degree: Degree, acceleration: number) {
    // The low powers are zero, for the rest. The others give it speed 1 and no higher derivative.
    const order = (degree + 1) / 2;
    const conditions = new Matrix(order - 1, order - 1);
    for (let term = 0; term < order - 1; term++) {
      const monomial = [...Array<number>(order + term).fill(0), 1];
      for (let row = 0; row < order - 1; row++) {
        conditions.set(row, term, evaluate(monomial, 1, row + 1));
      }
    }
    const high = solve(conditions, Matrix.eye(order - 1, 1)).getColumn(0);
    this.shape = [...Array<number>(order).fill(0), ...high];
    this.peakToMean = evaluate(this.shape, 0.5, 2);
    this.sag = 2 * evaluate(this.shape, 0.5);
    this.mean = acceleration / this.peakToMean;
  }

  /**
   * The distance that it takes. A small change is given longer, to have no more jerk than a start.
   */
  lengthOf(from: number, to: number): number {
    return (((from + to) / 2) * Math.sqrt(Math.abs(to - from) * Math.max(from, to))) / this.mean;
  }

  /** Speeds up, cruises and slows down. There is room to go from the one speed to the other. */
  fly(straight: Straight, pieces: Piece[]): void {
    const { direction, length, entry, exit } = straight;
    const peak = this.peakOn(straight);
    const [up, down] = [this.lengthOf(entry, peak), this.lengthOf(peak, exit)];
    const cruises = length - up - down > BRIEF * length;
    const spread = cruises ? 1 : length / (up + down);
    let { from } = straight;
    const add = (part: number, first: number, last: number): void => {
      if (part === 0) return;
      const duration = (2 * part) / (first + last);
      const along = affine(stretch(this.shape, duration), (last - first) * duration, 0);
      along[1] = first;
      const [x, y, z] = from.map((start, axis) => affine(along, direction[axis], start));
      pieces.push({ duration, x, y, z, yaw: [0] });
      from = advance(from, direction, part);
    };
    add(up * spread, entry, peak);
    if (cruises) add(length - up - down, peak, peak);
    add(down * spread, peak, exit);
  }

  private peakOn({ length, entry, exit, top }: Straight): number {
    const fits = (peak: number): boolean =>
      this.lengthOf(entry, peak) + this.lengthOf(peak, exit) <= length;
    if (fits(top)) return top;
    const least = Math.max(entry, exit);
    let [low, high] = [least, Math.min(top, Math.sqrt(this.mean * length + least * least))];
    for (let round = 0; round < BISECTIONS; round++) {
      const middle = (low + high) / 2;
      if (fits(middle)) low = middle;
      else high = middle;
    }
    return low > WORTHWHILE * least ? low : least;
  }
}
