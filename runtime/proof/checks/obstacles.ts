import type { Approach } from "../../../compiler/ir/plan.ts";
import type { Solids } from "../../geometry/solids.ts";
import { type SolidVisitor, visitMoving, visitStanding } from "../clearance.ts";
import type { Findings } from "../findings.ts";
import { improvementOn, Minimum } from "../minimum.ts";
import { SolidDistance } from "../objectives.ts";
import type { Subject } from "../subject.ts";
import { TOLERANCE } from "../tolerance.ts";
import { timeAt } from "../track.ts";

const minimum = new Minimum();

/** Checks each centre's distance from every obstacle, and gives the closest that a body comes. */
export function checkObstacles(
  subjects: readonly Subject[],
  solids: Solids,
  clearance: number,
  duration: number,
  findings: Findings,
): Approach | undefined {
  const distance = new SolidDistance(solids);
  let closest: Approach | undefined;

  subjects.forEach(({ name, vehicle, track }, robot) => {
    const { radius, trackingError } = vehicle;
    const limit = Math.max(trackingError, clearance);
    const needed = radius + limit;
    // Records are kept from the centre here. None beats a centre that is inside.
    let record = (closest?.value ?? Infinity) + radius;
    const visitor: SolidVisitor = {
      reach: Math.max(needed, record),
      visit(curve, solid, from, to) {
        distance.solid = solid;
        const clear = minimum.search(curve, distance, needed - TOLERANCE, record, 0);
        const found = Math.max(0, minimum.value);
        if (found < improvementOn(record, distance)) {
          record = found;
          visitor.reach = Math.max(needed, record);
          const value = found - radius;
          const time = timeAt(from, to, minimum.share);
          closest = { value, time, robots: [name], limit, worstCase: value - trackingError };
        }
        if (clear) return true;
        const obstacle = solids.owners[solid];
        const claim = { rule: "clearance" as const, robots: [robot], limit: needed, obstacle };
        findings.addApproach(claim, minimum, curve, distance, from, to);
        return true;
      },
    };
    visitStanding(track, solids, 0, duration, visitor);
    for (const solid of solids.moving) visitMoving(track, solids, solid, 0, duration, visitor);
  });
  return closest;
}
