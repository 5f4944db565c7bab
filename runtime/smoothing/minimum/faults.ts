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
  let [speed, climb, descent, acceleration] = [0, 0, 0, 0];
  for (let sample = 0; sample <= SAMPLES; sample++) {
    const time = (spline.durations[piece] * sample) / SAMPLES;
    let [vx, vy, vz, ax, ay, az] = [0, 0, 0, 0, 0, 0];
    for (let power: number = degree, at = first + 3 * degree; power > 0; power--, at -= 3) {
      ax = ax * time + vx;
      ay = ay * time + vy;
      az = az * time + vz;
      vx = vx * time + power * coefficients[at];
      vy = vy * time + power * coefficients[at + 1];
      vz = vz * time + power * coefficients[at + 2];
    }
    speed = Math.max(speed, Math.sqrt(vx * vx + vy * vy + vz * vz));
    acceleration = Math.max(acceleration, Math.sqrt(ax * ax + ay * ay + az * az));
    climb = Math.max(climb, vz);
    descent = Math.max(descent, -vz);
  }
  return haste({ speed, climb, descent, acceleration }, limits);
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

/**
 * The negative of the distance to a leg. That distance is convex, so a control point has the most.
 */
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
