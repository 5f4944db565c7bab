import { formatNumber } from "../../compiler/ir/format.ts";
import type { Step } from "../../compiler/ir/mission.ts";
import { argumentOf } from "../../compiler/ir/value.ts";
import type { Breach, Rule } from "./findings.ts";
import { DEGREES, roundDown, roundUp } from "./wording.ts";

const NEAR_ROBOT: readonly Rule[] = ["separation", "downwash"];
const BROKEN: readonly Rule[] = ["positionJump", "velocityJump", "yawJump", "slip"];

/** A remedy for a step whose motion the mission dictates, where one is better than the rule's own. */
export function adviseStep({ verb, arguments: given }: Step, breach: Breach): string | undefined {
  const { rule, found, limit } = breach;
  const factor = slowingFor(breach);
  const spin = argumentOf(given, "spin", "quantity");
  if (spin && factor !== undefined) {
    const most = roundDown((Math.abs(spin) * DEGREES * limit) / found);
    return `spin at ${formatNumber(most)} deg/s or less, or draw the formation in`;
  }
  if (verb === "play" && factor !== undefined) {
    const scale = argumentOf(given, "time_scale", "quantity") ?? 1;
    return `play it more slowly, with \`time_scale: ${roundUp(scale * factor)}\``;
  }
  if (verb === "play" && BROKEN.includes(rule)) {
    return "mend the trajectory's file; `skein verify` names the row";
  }
  if (verb === "land" && NEAR_ROBOT.includes(rule)) {
    return "robots land straight down: `form` something flat and clear of the others first, or use `return`";
  }
  if (verb === "land" && rule === "clearance") {
    return "robots land straight down: move over clear floor first, or use `return`";
  }
  return undefined;
}

/** How many times as long a motion must take to keep a rate that it breaks. */
export function slowingFor({ rule, found, limit }: Breach): number | undefined {
  if (!Number.isFinite(found)) return undefined;
  if (rule === "acceleration") return roundUp(Math.sqrt(found / limit));
  return ["speed", "climb", "descent", "turnRate"].includes(rule)
    ? roundUp(found / limit)
    : undefined;
}
