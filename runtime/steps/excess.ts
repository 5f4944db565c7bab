import type { Piece } from "../../compiler/ir/piece.ts";
import type { Vehicle } from "../../compiler/ir/vehicle.ts";
import type { Finding } from "../planning/refusal.ts";
import { LIMITS } from "../proof/checks/limits.ts";
import { CODE_OF_RULE } from "../proof/codes.ts";
import { peakRates, type RateName, slowingOf } from "../proof/rates.ts";
import { formatRates } from "../proof/wording.ts";

/** The limit that some motion is furthest over. */
export interface Excess {
  rate: RateName;
  found: number;
  limit: number;
  /** How many times as long the motion would have to take. */
  slowing: number;
}

const VERBS: Readonly<Record<RateName, string>> = {
  speed: "move",
  climb: "climb",
  descent: "descend",
  acceleration: "accelerate",
  turnRate: "turn",
};

export function findExcess(pieces: readonly Piece[], vehicle: Vehicle): Excess | undefined {
  const peaks = peakRates(pieces);
  const [worst] = (Object.keys(LIMITS) as RateName[])
    .map((rate) => {
      const [found, limit] = [peaks[rate], vehicle[LIMITS[rate]]];
      return { rate, found, limit, slowing: slowingOf(rate, found, limit) };
    })
    .sort((a, b) => b.slowing - a.slowing);
  // Motion that is exactly at a limit is for the prover to judge.
  return worst.slowing > 1 + 1e-8 && worst.slowing < Infinity ? worst : undefined;
}

export function describeExcess(
  excess: Excess,
  name: string,
  vehicle: Vehicle,
  hint: string,
): Finding {
  const { rate, found, limit } = excess;
  const [wanted, most] = formatRates(rate, found, limit);
  return {
    code: CODE_OF_RULE[rate],
    message: `${name} would ${VERBS[rate]} at ${wanted}, and the limit of \`${vehicle.name}\` is ${most}`,
    hint,
    details: { robots: [name], found, limit },
  };
}
