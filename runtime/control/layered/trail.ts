import { distance, mix, type Position } from "../../geometry/vector.ts";
import { directionTo } from "../own-route.ts";

/** A line through points, measured by length from the first. */
export class Trail {
  private readonly points: Position[];
  private readonly lengths = [0];

  /** There is at least one point. */
  constructor([first, ...rest]: readonly Position[]) {
    this.points = [first];
    for (const point of rest) this.extend(point);
  }

  get length(): number {
    return this.lengths.at(-1)!;
  }

  get end(): Position {
    return this.points.at(-1)!;
  }

  /** Adds a point, unless it is within a stride of the last. */
  extend(point: Position, stride = 1e-9): void {
    const gap = distance(this.end, point);
    if (gap <= stride) return;
    this.lengths.push(this.length + gap);
    this.points.push(point);
  }

  /** Lengths beyond either end give that end. */
  at(length: number): Position {
    const { points, lengths } = this;
    if (length >= this.length) return this.end;
    if (length <= 0) return points[0];
    const line = lengths.findLastIndex((each) => each <= length);
    const share = (length - lengths[line]) / (lengths[line + 1] - lengths[line]);
    return mix(points[line], points[line + 1], share);
  }

  /** The direction of the chord that spans a stretch on each side of a place. */
  directionAt(length: number, stretch: number): Position {
    const middle = Math.min(this.length, Math.max(0, length));
    return directionTo(this.at(middle - stretch), this.at(middle + stretch));
  }
}
