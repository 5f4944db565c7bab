// Steps that take no time and move nothing. The plan keeps them for the drivers and the replay.
import type { Step } from "../../compiler/ir/mission.ts";
import type { Action } from "../../compiler/ir/plan.ts";
import { moves } from "../geometry/solids.ts";
import type { Manoeuvre } from "../planning/manoeuvre.ts";
import type { StepPlanner } from "./step.ts";

export const action: StepPlanner = { plan: (manoeuvre) => record(manoeuvre), instant: true };

/** The plan's clock stops for every robot, so all must be at rest, those of other branches too. */
export const wait: StepPlanner = {
  plan(manoeuvre) {
    const { stage, timeline } = manoeuvre;
    manoeuvre.putOff(timeline.end);
    const obstacle = stage.mission.world.obstacles.find(moves);
    if (obstacle) {
      throw manoeuvre.refusal({
        code: "wait-among-moving-obstacles",
        message:
          "a moving obstacle does not wait for the operator, so nothing after this can be proven",
        hint: "use `hold` with a fixed time",
        related: [{ span: obstacle.span, message: "the obstacle" }],
      });
    }
    record(manoeuvre);
  },
  instant: true,
};

export function actionOf({ verb, robots, arguments: given, span }: Step, time: number): Action {
  return { action: verb, time, robots, arguments: given, line: span.line };
}

function record({ timeline, step, now }: Manoeuvre): void {
  timeline.add(timeline.actions, actionOf(step, now));
}
