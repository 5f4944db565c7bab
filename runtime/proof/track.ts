import type { Piece, Polynomial } from "../../compiler/ir/piece.ts";
import type { Extent } from "../geometry/convex.ts";
import { emptyBox, widenBox } from "./boxes.ts";
import { Curve, MAX_DEGREE } from "./curve.ts";
import { MAX_MAGNITUDE } from "./tolerance.ts";

const scratch = new Curve();
const whole = new Float64Array(6);

/** Whether a piece can be bounded: of degree 7 at most, and all its numbers finite and in range. */
export function isSound({ duration, x, y, z, yaw }: Piece): boolean {
  return (
    duration >= 0 &&
    duration <= MAX_MAGNITUDE &&
    isInRange(x, duration) &&
    isInRange(y, duration) &&
    isInRange(z, duration) &&
    isInRange(yaw, duration)
  );
}

function isInRange(polynomial: Polynomial, duration: number): boolean {
  let magnitude = 0;
  for (let power = polynomial.length - 1; power >= 0; power--) {
    magnitude = magnitude * duration + Math.abs(polynomial[power]);
  }
  return polynomial.length > 0 && polynomial.length <= MAX_DEGREE + 1 && magnitude <= MAX_MAGNITUDE;
}

/** The pieces, with one segment more at each end, in which the track stands for ever. */
class Segments {
  /** When each segment begins, counted from the track's start, and when the last ends. */
  readonly times: Float64Array;
  /** Where each segment's control points begin in `points`, and where the last's end. */
  readonly offsets: Int32Array;
  readonly points: Float64Array;
  readonly boxes: Float64Array;
  readonly extent: Extent;

  constructor(pieces: readonly Piece[]) {
    const sound = pieces.length > 0 && pieces.every(isSound);
    const kept = sound ? pieces : [];
    const count = kept.length + 2;
    const offsets = (this.offsets = new Int32Array(count + 1));
    const times = (this.times = new Float64Array(count + 1));
    offsets[1] = 3;
    kept.forEach(({ duration, x, y, z }, index) => {
      offsets[index + 2] = offsets[index + 1] + 3 * Math.max(x.length, y.length, z.length);
      times[index + 2] = times[index + 1] + duration;
    });
    offsets[count] = offsets[count - 1] + 3;
    times[0] = -Infinity;
    times[count] = Infinity;
    this.points = new Float64Array(offsets[count]);
    this.boxes = new Float64Array(6 * count);

    if (sound) this.fill(pieces);
    else this.fillWithDoubt();
    emptyBox(whole, 0);
    for (let at = 0; at < 6 * count; at += 6) widenBox(whole, 0, this.boxes, at);
    this.extent = [whole[0], whole[1], whole[2], whole[3], whole[4], whole[5]];
  }

  private fill(pieces: readonly Piece[]): void {
    pieces.forEach(({ duration, x, y, z }, index) => {
      this.store(index + 1, scratch.set(x, y, z, duration));
    });
    scratch.points.copyWithin(0, 3 * scratch.degree, 3 * scratch.degree + 3);
    scratch.degree = 0;
    this.store(pieces.length + 1, scratch);
    for (let axis = 0; axis < 3; axis++) scratch.points[axis] = this.points[3 + axis];
    this.store(0, scratch);
  }

  private store(segment: number, curve: Curve): void {
    const offset = this.offsets[segment];
    for (let at = 3 * curve.degree + 2; at >= 0; at--) this.points[offset + at] = curve.points[at];
    curve.enclose(this.boxes, 6 * segment);
  }

  /** Unsound pieces may be anywhere at any time, so nothing can be proven of them. */
  private fillWithDoubt(): void {
    this.points.fill(NaN);
    this.boxes.forEach((_, at) => (this.boxes[at] = at % 6 < 3 ? -Infinity : Infinity));
  }
}

/**
 * Pieces in Bernstein form with their boxes, placed on the mission's clock. A track stands at its
 * first point before `start` and at its last after `end`. Piece i is its segment i + 1.
 */
export class Track {
  readonly start: number;
  readonly end: number;
  /** Holds the whole track. */
  readonly extent: Extent;
  /** One for each segment. */
  readonly boxes: Float64Array;
  private readonly segments: Segments;

  /** There is at least one piece. */
  constructor(pieces: readonly Piece[] | Segments, start = 0) {
    const segments = pieces instanceof Segments ? pieces : new Segments(pieces);
    this.segments = Number.isFinite(start) ? segments : new Segments([]);
    this.start = Number.isFinite(start) ? start : 0;
    const { times, extent, boxes } = this.segments;
    this.end = this.start + times[times.length - 2];
    this.extent = extent;
    this.boxes = boxes;
  }

  /** The same motion, later. It shares this one's arrays. */
  delayed(seconds: number): Track {
    return new Track(this.segments, this.start + seconds);
  }

  /** The segment that holds a time: at a join, the later one. */
  segmentAt(time: number): number {
    const { times } = this.segments;
    let low = 0;
    let high = times.length - 2;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.start + times[middle] <= time) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  endOf(segment: number): number {
    return this.start + this.segments.times[segment + 1];
  }

  /** Puts the part of a segment between two times into a curve. */
  load(curve: Curve, segment: number, from: number, to: number): Curve {
    const { offsets, points } = this.segments;
    const offset = offsets[segment];
    const size = offsets[segment + 1] - offset;
    for (let at = 0; at < size; at++) curve.points[at] = points[offset + at];
    curve.degree = size / 3 - 1;
    const begin = this.endOf(segment - 1);
    const duration = this.endOf(segment) - begin;
    if (size > 3 && duration > 0)
      curve.restrict((from - begin) / duration, (to - begin) / duration);
    return curve;
  }

  /** Writes a box that holds the track between two times. */
  enclose(from: number, to: number, boxes: Float64Array, at: number): void {
    emptyBox(boxes, at);
    for (let segment = this.segmentAt(from); ; segment++) {
      const begin = this.endOf(segment - 1);
      const end = this.endOf(segment);
      const first = Math.max(from, begin);
      const last = Math.min(to, end);
      // Cutting a segment pays only where most of it lies outside the times.
      if (end - begin < Infinity && 2 * (last - first) < end - begin) {
        this.load(scratch, segment, first, last).widen(boxes, at);
      } else {
        widenBox(boxes, at, this.boxes, 6 * segment);
      }
      if (!(end < to)) return;
    }
  }
}

/** The time that lies a share of the way through a span, which may be endless where nothing moves. */
export function timeAt(from: number, to: number, share: number): number {
  if (to - from < Infinity) return from + share * (to - from);
  return from > -Infinity ? from : Math.min(to, 0);
}
