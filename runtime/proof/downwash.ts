import type { Vehicle } from "../../compiler/ir/vehicle.ts";
import type { Vector3 } from "../../compiler/ir/world.ts";
import type { Objective } from "./minimum.ts";
import { Length } from "./objectives.ts";

const BISECTIONS = 40;

/**
 * An offset between two centres, as a share of that at which their downwash ellipsoids touch.
 * Each blend of the two is an ellipsoid that holds all overlaps, so any blend gives a lower bound,
 * and the best is exact. See Perram and Wertheim, "Statistical mechanics of hard ellipsoids" (1985).
 */
export class DownwashRatio implements Objective {
  readonly precision = 1e-9;
  private readonly first: number[];
  private readonly second: number[];
  private readonly radii: Vector3 = [0, 0, 0];
  private readonly length = new Length(1);
  /** Ellipsoids of one shape have one best blend, whatever the offset. */
  private readonly isAlike: boolean;

  constructor(first: Vehicle, second: Vehicle) {
    const [a, b] = [first, second].map(
      ({ downwash, radius }) => downwash ?? [radius, radius, radius],
    );
    this.first = a.map((radius) => radius * radius);
    this.second = b.map((radius) => radius * radius);
    this.isAlike = a.every((radius, axis) => radius / b[axis] === a[0] / b[0]);
    this.blend(a[0] / (a[0] + b[0]));
  }

  valueAt(x: number, y: number, z: number): number {
    this.fit(x, y, z);
    return this.length.valueAt(x, y, z);
  }

  bound(points: Float64Array, at: number, degree: number): number {
    const last = at + 3 * degree;
    this.fit(
      points[at] + points[last],
      points[at + 1] + points[last + 1],
      points[at + 2] + points[last + 2],
    );
    return this.length.bound(points, at, degree);
  }

  /** Takes the best blend for a direction. The squared ratio is concave in the share. */
  private fit(x: number, y: number, z: number): void {
    if (this.isAlike) return;
    let share = 0.5;
    for (let count = 0, step = 0.25; count < BISECTIONS; count++, step /= 2) {
      const slope =
        x * x * this.slope(0, share) + y * y * this.slope(1, share) + z * z * this.slope(2, share);
      share += slope > 0 ? step : -step;
    }
    this.blend(share);
  }

  /** Of the inverse square of a blend's radius. */
  private slope(axis: number, share: number): number {
    const [a, b, rest] = [this.first[axis], this.second[axis], 1 - share];
    return (a * rest * rest - b * share * share) / (a * rest + b * share) ** 2;
  }

  private blend(share: number): void {
    for (let axis = 0; axis < 3; axis++) {
      this.radii[axis] = Math.sqrt(this.first[axis] / share + this.second[axis] / (1 - share));
    }
    this.length.scaleTo(this.radii);
  }
}
