import type { KeepOut } from "../../compiler/ir/vehicle.ts";
import type { Curve } from "../proof/curve.ts";
import { Minimum } from "../proof/minimum.ts";
import { Length } from "../proof/objectives.ts";
import { PLANNING_TOLERANCE } from "../proof/tolerance.ts";

const minimum = new Minimum();
const distance = new Length(1);
const ratio = new Length(1);

/** Whether one robot's offset from another stays outside their keep-out. */
export function isOffsetClear(offset: Curve, { distance: needed, downwash }: KeepOut): boolean {
  const [least, leastRatio] = [needed - PLANNING_TOLERANCE, 1 - PLANNING_TOLERANCE];
  return (
    minimum.search(offset, distance, least, -Infinity, least) &&
    (!downwash ||
      minimum.search(offset, ratio.scaleTo(downwash), leastRatio, -Infinity, leastRatio))
  );
}
