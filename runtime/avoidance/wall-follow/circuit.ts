// The way that a robot has come along a wall, by which DistBug (Kamon and Rivlin, 1997) decides.
import { distance, type Position, wrapAngle } from "../../geometry/vector.ts";

/** In wall distances: between the points that are kept, and within which one is come back to. */
const [SPACING, BACK] = [0.2, 0.4];
/** Radians of turning that make a lap. A full one is 2π, less what the two headings may differ by. */
const LAP = 1.75 * Math.PI;

export class Circuit {
  private readonly points: { place: Position; turned: number; counts: boolean }[] = [];
  private readonly gap: number;
  private heading: number | undefined;
  private turned = 0;

  /** `gap` is the distance that is kept from the wall. */
  constructor(gap: number) {
    this.gap = gap;
  }

  get end(): Position | undefined {
    return this.points.at(-1)?.place;
  }

  /** The length of a lap that it has made since its target came to rest, with nowhere to leave. */
  get lap(): number | undefined {
    const { points, gap } = this;
    const last = points.at(-1)!;
    const first = points.findLastIndex(
      ({ place, turned, counts }) =>
        counts && Math.abs(last.turned - turned) > LAP && distance(place, last.place) < BACK * gap,
    );
    return first < 0 ? undefined : (points.length - first) * SPACING * gap;
  }

  /** `counts` says that the target is where it will stay. */
  add(place: Position, counts: boolean): void {
    const { end } = this;
    if (end && distance(end, place) < SPACING * this.gap) return;
    const heading = end && Math.atan2(place[1] - end[1], place[0] - end[0]);
    this.turned += wrapAngle(heading! - this.heading!) || 0;
    this.heading = heading;
    this.points.push({ place, turned: this.turned, counts });
  }

  /** The nearest that it has been to a point. */
  nearestTo(target: Position): number {
    return this.points.reduce(
      (least, { place }) => Math.min(least, distance(place, target)),
      Infinity,
    );
  }
}
