// Steps that take no time and move nothing. The plan keeps them for the drivers and the replay.
import { moves } from "../geometry/solids.ts";
import type { Manoeuvre } from "../planning/manoeuvre.ts";
import type { StepPlanner } from "./step.ts";

export const action: StepPlanner = { plan: (manoeuvre) => record(manoeuvre) };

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
};

function record({ timeline, step, now }: Manoeuvre): void {
  const { verb, robots, arguments: given, span } = step;
  timeline.add(timeline.actions, {
    action: verb,
    time: now,
    robots,
    arguments: given,
    line: span.line,
  });
}
