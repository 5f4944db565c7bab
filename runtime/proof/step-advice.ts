import type { Step } from "../../compiler/ir/mission.ts";
import type { Breach, Rule } from "./findings.ts";

const NEAR_ROBOT: readonly Rule[] = ["separation", "downwash"];
const BROKEN: readonly Rule[] = ["positionJump", "velocityJump", "yawJump", "slip"];

/** A remedy for a step whose motion the mission dictates, where one is better than the rule's own. */
export function adviseStep({ verb }: Step, { rule }: Breach): string | undefined {
  if (verb === "play" && BROKEN.includes(rule)) {
    return "mend the trajectory's file; `skein verify` names the row";
  }
  if (verb === "land" && NEAR_ROBOT.includes(rule)) {
    return "robots land straight down: first move so that none is over another, or use `return`";
  }
  if (verb === "land" && rule === "clearance") {
    return "robots land straight down: move over clear floor first, or use `return`";
  }
  if (verb === "takeoff" && rule === "clearance") {
    return "robots take off straight up: start in the open, or take off to a height below the obstacle";
  }
  return undefined;
}
