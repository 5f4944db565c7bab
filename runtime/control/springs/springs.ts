// Zamzam, "A Novel Coordination Framework for Multi-Robot Systems" (2019), chapter 3.
import type { StrategyKind } from "../../executor/brief.ts";
import { RingSprings } from "./encircle.ts";
import { FormationSprings } from "./formation.ts";
import { gainsOf } from "./mass.ts";

export const springs: StrategyKind = {
  independent: true,
  make: (given, brief) =>
    brief.verb === "surround" && !brief.timed
      ? new RingSprings(brief, gainsOf(given), given)
      : new FormationSprings(brief, gainsOf(given)),
};
