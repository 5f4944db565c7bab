// A spline cuts the corners of its route, which is all that the planner has checked.
import { type KeepOut, keepOutExtent } from "../../../compiler/ir/vehicle.ts";
import type { FreeSpace } from "../../geometry/free-space.ts";
import { Curve } from "../../proof/curve.ts";
import { isOffsetClear } from "../../proof/separation.ts";
import { isCurveClear } from "../clear-curve.ts";
import type { SplineBasis } from "./spline.ts";

const curve = new Curve();

/** The spans in which some robot comes too near an obstacle or another robot. */
export function findUnsafeSpans(
  splines: readonly Float64Array[],
  basis: SplineBasis,
  space: FreeSpace,
  keepOut: KeepOut,
): number[] {
  const sweep = new Sweep(splines, basis, space, keepOut);
  const spans = Array.from({ length: basis.spansOf(splines[0]) }, (_, span) => span);
  return spans.filter((span) => !(sweep.missesObstacles(span) && sweep.keepsApart(span)));
}

class Sweep {
  private readonly splines: readonly Float64Array[];
  private readonly basis: SplineBasis;
  private readonly space: FreeSpace;
  private readonly keepOut: KeepOut;
  private readonly extent: Float64Array;
  /** For each robot, in the span at hand: a box that holds it, and 1 if it leaves its route. */
  private readonly boxes: Float64Array;
  private readonly bending: Uint8Array;
  /** From west to east. */
  private readonly order: Int32Array;

  constructor(
    splines: readonly Float64Array[],
    basis: SplineBasis,
    space: FreeSpace,
    keepOut: KeepOut,
  ) {
    this.splines = splines;
    this.basis = basis;
    this.space = space;
    this.keepOut = keepOut;
    this.extent = Float64Array.from(keepOutExtent(keepOut));
    this.boxes = new Float64Array(6 * splines.length);
    this.bending = new Uint8Array(splines.length);
    this.order = Int32Array.from(splines.keys()).sort((a, b) => splines[a][0] - splines[b][0]);
  }

  /** If so, it leaves the boxes for `keepsApart`. */
  missesObstacles(span: number): boolean {
    const { splines, basis, boxes, bending } = this;
    for (let robot = 0; robot < splines.length; robot++) {
      bending[robot] = Number(basis.bends(splines[robot], span));
      if (!bending[robot]) {
        this.encloseLine(robot, span);
        continue;
      }
      basis.load(curve, splines[robot], span).enclose(boxes, 6 * robot);
      if (!isCurveClear(this.space, curve)) return false;
    }
    return true;
  }

  keepsApart(span: number): boolean {
    const { splines, boxes, bending, order, extent } = this;
    this.sort();
    for (let place = 0; place < order.length; place++) {
      const west = order[place];
      for (let next = place + 1; next < order.length; next++) {
        const east = order[next];
        if (boxes[6 * east] - boxes[6 * west + 3] >= extent[0]) break;
        if (this.areApart(west, east, 1) || this.areApart(west, east, 2)) continue;
        if (!bending[west] && !bending[east]) continue;
        const offset = this.basis.load(curve, splines[west], span, splines[east]);
        if (!isOffsetClear(offset, this.keepOut)) return false;
      }
    }
    return true;
  }

  /** With evenly spaced control points, a span of odd degree is the step between the middle two. */
  private encloseLine(robot: number, span: number): void {
    const points = this.splines[robot];
    for (let axis = 0, at = 3 * (span + (this.basis.degree >> 1)); axis < 3; axis++, at++) {
      this.boxes[6 * robot + axis] = Math.min(points[at], points[at + 3]);
      this.boxes[6 * robot + axis + 3] = Math.max(points[at], points[at + 3]);
    }
  }

  private areApart(a: number, b: number, axis: number): boolean {
    const { boxes, extent } = this;
    return (
      boxes[6 * a + axis] - boxes[6 * b + axis + 3] >= extent[axis] ||
      boxes[6 * b + axis] - boxes[6 * a + axis + 3] >= extent[axis]
    );
  }

  /** By insertion, as the order changes little from one span to the next. */
  private sort(): void {
    const { order, boxes } = this;
    for (let next = 1; next < order.length; next++) {
      const robot = order[next];
      let place = next;
      for (; place > 0 && boxes[6 * order[place - 1]] > boxes[6 * robot]; place--) {
        order[place] = order[place - 1];
      }
      order[place] = robot;
    }
  }
}
