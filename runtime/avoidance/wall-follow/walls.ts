// The walls about one robot: its filtered echoes, the map's obstacles and the bounds.
import { NOWHERE } from "../../../compiler/ir/diagnostic.ts";
import type { Brief } from "../../executor/brief.ts";
import type { Chart } from "../../executor/chart.ts";
import { positionOf } from "../../executor/driver.ts";
import { headingOf } from "../../executor/model.ts";
import type { Perception } from "../../executor/steering.ts";
import { advance, distance, dot, type Position, subtract } from "../../geometry/vector.ts";
import { chartedNear, isCharted } from "../../sensing/charted.ts";
import { Sounder } from "../../sensing/sounder.ts";

/** Metres between the places on a line at which the map is asked. */
const STRIDE = 0.04;

export class Walls {
  here: Position;
  private readonly brief: Brief;
  private readonly sounder: Sounder;
  private readonly reach: number;
  private echoes: Position[] = [];
  private chart: Chart;

  /** Nothing beyond `reach` is looked at. */
  constructor(brief: Brief, reach: number) {
    [this.brief, this.reach, this.here] = [brief, reach, brief.starts[brief.place]];
    this.sounder = new Sounder(brief.body.vehicle, NOWHERE);
    this.chart = brief.chart.with([]);
  }

  update(perception: Perception): void {
    const { self, measured, ranges } = perception;
    const { sounder, brief, chart } = this;
    const isRobot = (echo: Position): boolean =>
      perception
        .neighbours(2 * this.reach)
        .some(
          (other) =>
            distance(positionOf(other), echo) < 1.5 * brief.fleet.vehicleOf(other.robot).radius,
        );
    sounder.hear(
      measured,
      ranges,
      (echo) => isCharted(chart, brief.fleet.bounds, echo) || isRobot(echo),
    );
    this.here = positionOf(self);
    this.echoes = sounder.marks.centres.filter((echo) => distance(echo, this.here) <= this.reach);
  }

  /** The nearest point of each. */
  get points(): Position[] {
    return [
      ...this.echoes,
      ...chartedNear(this.chart, this.brief.fleet.bounds, this.here, this.reach),
    ];
  }

  /** How far the robot can go on a bearing, to `most`, before an echo is within `width` of it. */
  pastEchoes(bearing: number, width: number, most: number): number {
    return rangeAmong(this.echoes, this.here, bearing, width, most);
  }

  /** Likewise for the map. */
  pastMap(bearing: number, width: number, most: number): number {
    const way = headingOf(bearing);
    for (let length = 0; length < most; length += STRIDE) {
      const place = advance(this.here, way, Math.min(most, length + STRIDE));
      const near = chartedNear(this.chart, this.brief.fleet.bounds, place, width);
      if (near.some((point) => dot(subtract(point, this.here), way) > 0)) return length;
    }
    return most;
  }
}

/** What the robot is leaving does not stop it, however near that is. */
export function rangeAmong(
  points: readonly Position[],
  from: Position,
  bearing: number,
  width: number,
  most: number,
): number {
  const [cos, sin] = headingOf(bearing);
  return points.reduce((least, [x, y]) => {
    const [ahead, aside] = [
      cos * (x - from[0]) + sin * (y - from[1]),
      cos * (y - from[1]) - sin * (x - from[0]),
    ];
    if (ahead <= 0 || Math.abs(aside) >= width) return least;
    return Math.min(least, Math.max(0, ahead - Math.sqrt(width ** 2 - aside ** 2)));
  }, most);
}
