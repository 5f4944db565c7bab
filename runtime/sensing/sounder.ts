// Makes marks of range readings, without knowing what they are echoes of.
import type { Span } from "../../compiler/ir/diagnostic.ts";
import type { Vehicle } from "../../compiler/ir/vehicle.ts";
import { positionOf, type RobotState } from "../executor/driver.ts";
import { headingOf } from "../executor/model.ts";
import { advance, type Position } from "../geometry/vector.ts";
import { type Ray, raysOf } from "./echoes.ts";
import { Marks } from "./marks.ts";

/** Metres by which a filtered reading is taken to err. */
const NOISE = 0.01;

interface Reading {
  from: Position;
  direction: Position;
  length: number;
}

/** Each ray goes by the middle one of its last three readings, as in Fink (2019), section 4.1. */
export class Sounder {
  readonly marks = new Marks();
  private readonly rays: readonly Ray[];
  private readonly span: Span;
  private readonly recent: Reading[][];
  private time = -Infinity;

  /** `span` is where a mark is said to be from. */
  constructor(vehicle: Vehicle, span: Span) {
    [this.rays, this.span] = [raysOf(vehicle), span];
    this.recent = this.rays.map(() => []);
  }

  /** `state` is where the readings were taken. An echo that `isKnown` leaves no mark. */
  hear(state: RobotState, ranges: readonly number[], isKnown: (echo: Position) => boolean): void {
    if (state.measured <= this.time || ranges.length < this.rays.length) return;
    this.time = state.measured;
    this.rays.forEach(({ bearing, range }, ray) => {
      const recent = this.recent[ray];
      const length = Math.min(ranges[ray], range);
      recent.push({
        from: positionOf(state),
        direction: headingOf(state.pose[3] + bearing),
        length,
      });
      if (recent.length < 3) return;
      // The reading keeps its own pose, so that the filter smears nothing while the robot turns.
      const [, middle] = recent.toSorted((a, b) => a.length - b.length);
      recent.shift();
      const echo = advance(middle.from, middle.direction, middle.length);
      this.marks.forget(middle.from, middle.direction, middle.length, NOISE);
      if (middle.length < range && !isKnown(echo)) this.marks.remember(echo, this.span);
    });
  }
}
