import type { Piece } from "../../../compiler/ir/piece.ts";
import { type FreeSpace, ROUNDING } from "../../geometry/free-space.ts";
import type { Position } from "../../geometry/vector.ts";
import { Curve } from "../../proof/curve.ts";
import { Minimum, type Objective } from "../../proof/minimum.ts";
import type { Rates } from "../../proof/rates.ts";
import { isCurveClear } from "../clear-curve.ts";
import { distanceToLeg } from "./corners.ts";
import type { Spline } from "./spline.ts";

const SAMPLES = 8;
const curve = new Curve();
const minimum = new Minimum();

/** How many times as long some motion must take to keep within the limits. */
export function haste(peaks: Omit<Rates, "turnRate">, limits: Rates): number {
  return Math.max(
    peaks.speed / limits.speed,
    peaks.climb / limits.climb || 0,
    peaks.descent / limits.descent || 0,
    Math.sqrt(peaks.acceleration / limits.acceleration),
  );
}

/** A piece's haste at a few instants. That serves to share out time; it proves nothing. */
export function sampledHaste(spline: Spline, piece: number, limits: Rates): number {
  const { coefficients, degree } = spline;
  const first = 3 * (degree + 1) * piece;
  const peaks = { speed: 0, climb: 0, descent: 0, acceleration: 0 };
  for (let sample = 0; sample <= SAMPLES; sample++) {
    const time = (spline.durations[piece] * sample) / SAMPLES;
    let speed = 0;
    let acceleration = 0;
    let rate = 0;
    for (let axis = 0; axis < 3; axis++) {
      let change = 0;
      rate = 0;
      for (let power = degree; power > 0; power--) {
        change = change * time + rate;
        rate = rate * time + power * coefficients[first + 3 * power + axis];
      }
      speed += rate * rate;
      acceleration += change * change;
    }
    peaks.speed = Math.max(peaks.speed, Math.sqrt(speed));
    peaks.acceleration = Math.max(peaks.acceleration, Math.sqrt(acceleration));
    peaks.climb = Math.max(peaks.climb, rate);
    peaks.descent = Math.max(peaks.descent, -rate);
  }
  return haste(peaks, limits);
}

/** Whether a piece is proven clear, and to keep within a leeway of the leg between two points. */
export function keepsToLeg(
  { x, y, z, duration }: Piece,
  from: Position,
  to: Position,
  leeway: number,
  space: FreeSpace,
): boolean {
  const least = -leeway - ROUNDING;
  curve.set(x, y, z, duration);
  const isNear = minimum.search(curve, new Nearness(from, to), least, -Infinity, least);
  return isNear && isCurveClear(space, curve);
}

/** The negative of the distance to a leg. That distance is convex, so a control point has the most. */
class Nearness implements Objective {
  readonly precision = ROUNDING;
  private readonly from: Position;
  private readonly to: Position;

  constructor(from: Position, to: Position) {
    this.from = from;
    this.to = to;
  }

  valueAt(x: number, y: number, z: number): number {
    return -distanceToLeg(this.from, this.to, x, y, z);
  }

  bound(points: Float64Array, at: number, degree: number): number {
    let least = Infinity;
    for (let point = at; point <= at + 3 * degree; point += 3) {
      least = Math.min(least, this.valueAt(points[point], points[point + 1], points[point + 2]));
    }
    return least;
  }
}
