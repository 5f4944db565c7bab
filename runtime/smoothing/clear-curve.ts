import type { Piece } from "../../compiler/ir/piece.ts";
import { type FreeSpace, ROUNDING } from "../geometry/free-space.ts";
import { Curve } from "../proof/curve.ts";
import { Minimum, type Objective } from "../proof/minimum.ts";
import { boundConvex, Coordinate } from "../proof/objectives.ts";

/** A little more than a straight line is allowed, so that a curve along a clear line is clear. */
const LEAST = -2 * ROUNDING;
const SIDES = [0, 1, 2].map((axis) => [new Coordinate(axis, 1), new Coordinate(axis, -1)]);
const scratch = new Curve();
const minimum = new Minimum();
const box = new Float64Array(6);
const normal = new Float64Array(3);

export function isPieceClear(space: FreeSpace, { x, y, z, duration }: Piece): boolean {
  return isCurveClear(space, scratch.set(x, y, z, duration));
}

/** Whether a centre may follow a curve. Where that cannot be decided, it may not. */
export function isCurveClear(space: FreeSpace, curve: Curve): boolean {
  const staysAbove = (objective: Objective, least: number): boolean =>
    minimum.search(curve, objective, least + LEAST, -Infinity, least + LEAST);
  const { min, max } = space.region;
  curve.enclose(box);
  for (let axis = 0; axis < 3; axis++) {
    if (!(box[axis] >= min[axis]) && !staysAbove(SIDES[axis][0], min[axis])) return false;
    if (!(box[axis + 3] <= max[axis]) && !staysAbove(SIDES[axis][1], -max[axis])) return false;
  }
  return space
    .near(box[0], box[1], box[3], box[4], 0)
    .every((barrier) => staysAbove(new Slack(space, barrier), 0));
}

/** A barrier's slack. It is convex, so it lies above each of its tangent planes. */
class Slack implements Objective {
  readonly precision = ROUNDING;
  private readonly space: FreeSpace;
  private readonly barrier: number;

  constructor(space: FreeSpace, barrier: number) {
    this.space = space;
    this.barrier = barrier;
  }

  valueAt(x: number, y: number, z: number): number {
    return this.space.slack(this.barrier, x, y, z, normal);
  }

  bound(points: Float64Array, at: number, degree: number): number {
    return boundConvex(this, normal, points, at, degree);
  }
}
