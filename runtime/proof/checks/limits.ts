import type { Extreme } from "../../../compiler/ir/plan.ts";
import type { Vehicle } from "../../../compiler/ir/vehicle.ts";
import type { Findings } from "../findings.ts";
import { improvementOn, Minimum } from "../minimum.ts";
import { type RateName, RATES } from "../rates.ts";
import type { Subject } from "../subject.ts";
import { TOLERANCE } from "../tolerance.ts";
import { timeAt } from "../track.ts";

/** The property of a vehicle that limits each rate. */
export const LIMITS = {
  speed: "maxSpeed",
  climb: "maxClimb",
  descent: "maxDescent",
  acceleration: "maxAcceleration",
  turnRate: "maxTurnRate",
} as const satisfies Record<RateName, keyof Vehicle>;

/** Once a robot has broken a limit in this many pieces, as noisy samples do, only worse ones are noted. */
const MOST_BREACHES = 1000;

const minimum = new Minimum();

/** Checks one rate of every robot against its vehicle's limit, and gives the peak. */
export function checkRate(
  subjects: readonly Subject[],
  rule: RateName,
  findings: Findings,
): Extreme {
  const rate = RATES[rule];
  const { objective } = rate;
  let peak: Extreme = { value: 0, time: 0, robots: [] };
  subjects.forEach(({ name, vehicle, pieces, track }, robot) => {
    const limit = vehicle[LIMITS[rule]];
    let [bar, breaches] = [limit, 0];
    for (let index = 0; index < pieces.length; index++) {
      const curve = rate.curveOf(pieces[index]);
      const holds = minimum.search(curve, objective, -bar - TOLERANCE, -peak.value);
      const from = track.endOf(index);
      const to = track.endOf(index + 1);
      if (minimum.value < improvementOn(-peak.value, objective)) {
        peak = { value: -minimum.value, time: timeAt(from, to, minimum.share), robots: [name] };
      }
      if (holds) continue;
      findings.addPeak({ rule, robots: [robot], limit }, minimum, from, to);
      if (++breaches > MOST_BREACHES) bar = Math.max(bar, -minimum.value);
    }
  });
  return peak;
}
