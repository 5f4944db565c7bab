// A schedule on a lattice zigzags, waits and starts again. Pulling each robot's spline taut in space
// and time, wherever that stays safe, leaves curves that can be flown faster.
import { type KeepOut, keepOutExtent } from "../../../compiler/ir/vehicle.ts";
import type { FreeSpace } from "../../geometry/free-space.ts";
import { Budget } from "../../planners/budget.ts";
import { Curve } from "../../proof/curve.ts";
import { isOffsetClear } from "../../proof/separation.ts";
import { isCurveClear } from "../clear-curve.ts";
import type { SplineBasis } from "./spline.ts";

/** Spans that may be checked. A schedule of more than a tenth as many is left as it is. */
const WORK = 150_000;
/** How many times the finest pull is repeated. It evens out the kinks that the others leave. */
const FINE_PASSES = 6;
/** The share of the keep-out and the clearance that pulls leave besides. Long ones leave room for the rest. */
const [WIDE_SPARE, FINE_SPARE] = [0.14, 0.04];
/** A pull that moves nothing by this share of the keep-out is not worth checking. */
const SLIGHT = 0.01;

/** Changes the control points in place. They are safe before, and after. */
export function relax(
  splines: readonly Float64Array[],
  basis: SplineBasis,
  space: FreeSpace,
  keepOut: KeepOut,
): void {
  const spans = basis.spansOf(splines[0]);
  if (splines.length * spans > WORK / 10) return;
  const budget = new Budget(WORK);
  const [wide, fine] = [WIDE_SPARE, FINE_SPARE].map((spare) => {
    const grow = (length: number): number => (1 + spare) * length;
    const downwash = keepOut.downwash?.map(grow) as KeepOut["downwash"];
    const roomy = space.with({ clearance: grow(space.clearance) });
    return new Puller(
      splines,
      basis,
      roomy,
      { distance: grow(keepOut.distance), downwash },
      budget,
    );
  });
  for (let round = 0; round < 2; round++) {
    for (let width = spans; width > 2; width = Math.floor(width / 1.6)) wide.sweep(width, [1, 0.5]);
  }
  for (let pass = 0; pass < FINE_PASSES; pass++) {
    if (pass < FINE_PASSES / 2) fine.sweep(4, [0.5, 0.2]);
    fine.sweep(2, [0.6, 0.25]);
  }
}

class Puller {
  private readonly splines: readonly Float64Array[];
  private readonly basis: SplineBasis;
  private readonly space: FreeSpace;
  private readonly keepOut: KeepOut;
  private readonly extent: readonly number[];
  private readonly budget: Budget;
  private readonly curve = new Curve();

  constructor(
    splines: readonly Float64Array[],
    basis: SplineBasis,
    space: FreeSpace,
    keepOut: KeepOut,
    budget: Budget,
  ) {
    this.splines = splines;
    this.basis = basis;
    this.space = space;
    this.keepOut = keepOut;
    this.extent = keepOutExtent(keepOut);
    this.budget = budget;
  }

  /** Pulls every window of a width towards its chord, by the first of some shares that is safe. */
  sweep(width: number, shares: readonly number[]): void {
    const { splines, basis, budget } = this;
    // The points that repeat at each end hold the robot at rest there.
    const [first, last] = [basis.degree - 1, basis.spansOf(splines[0])];
    for (let from = first; from + 2 <= last; from += Math.ceil(width / 2)) {
      const to = Math.min(from + width, last);
      for (const points of splines) {
        if (budget.spent) return;
        shares.some((share) => this.pull(points, from, to, share));
      }
      if (to === last) return;
    }
  }

  private pull(points: Float64Array, from: number, to: number, share: number): boolean {
    const before = points.slice(3 * from, 3 * to);
    let moved = 0;
    for (let at = 3 * from + 3; at < 3 * to; at++) {
      const [start, end] = [points[3 * from + (at % 3)], points[3 * to + (at % 3)]];
      const onChord = start + ((end - start) * (Math.floor(at / 3) - from)) / (to - from);
      const change = share * (onChord - points[at]);
      points[at] += change;
      moved = Math.max(moved, Math.abs(change));
    }
    const slight = moved < SLIGHT * this.keepOut.distance;
    const safe = !slight && this.isSafe(points, from + 1 - this.basis.degree, to);
    if (!safe) points.set(before, 3 * from);
    return safe || slight;
  }

  private isSafe(points: Float64Array, from: number, to: number): boolean {
    const { basis, curve } = this;
    // The middle of a pull moves furthest, and so is the likeliest to fail.
    for (let count = 0, middle = (to - from) >> 1; count < to - from; count++) {
      const span = from + ((middle + count) % (to - from));
      this.budget.spend(1);
      for (const other of this.splines) {
        if (other === points || this.areApart(points, other, span)) continue;
        if (!isOffsetClear(basis.load(curve, points, span, other), this.keepOut)) return false;
      }
      if (!isCurveClear(this.space, basis.load(curve, points, span))) return false;
    }
    return true;
  }

  /** Whether all the offsets between two spans' control points lie to one side of the keep-out. */
  private areApart(a: Float64Array, b: Float64Array, span: number): boolean {
    const last = 3 * (span + this.basis.degree) + 2;
    for (let axis = 0; axis < 3; axis++) {
      const reach = this.extent[axis];
      let at = 3 * span + axis;
      const side = Math.sign(a[at] - b[at]);
      while (at <= last && side * (a[at] - b[at]) >= reach) at += 3;
      if (at > last) return true;
    }
    return false;
  }
}
