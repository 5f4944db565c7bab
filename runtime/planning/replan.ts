import type { Statement } from "../../compiler/ir/mission.ts";
import { type Planned, type PlanOptions, planStage } from "./plan-mission.ts";
import { chartedIn, restage, type Situation } from "./situation.ts";
import type { Stage } from "./stage.ts";

/**
 * Plans one statement from where the robots are, round all that they have sensed, and proves it as
 * the compiler would: against the hidden shapes too. The plan's clock starts at 0.
 */
export function replan(
  stage: Stage,
  statement: Statement,
  situation: Situation,
  options: PlanOptions,
): Planned {
  const { mission } = stage;
  const { world } = restage(stage, situation, mission.world.obstacles, []).mission;
  const among = (sensed: Situation["sensed"]): Planned => {
    const known = restage(stage, situation, chartedIn(mission, sensed), [statement]);
    return planStage(known, options, { world, complete: false });
  };
  const informed = among(situation.sensed);
  // The marks that echoes leave can be too near a robot to plan from, where the truth is not.
  if (informed.plan || situation.sensed.length === 0) return informed;
  const plain = among([]);
  return plain.plan ? plain : informed;
}
