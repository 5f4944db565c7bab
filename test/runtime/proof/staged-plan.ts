import { handPlan, SPAN } from "../../support/hand-plan.ts";

export const onLine = (line) => ({ ...SPAN, line, endLine: line });
export const quantity = (value, unit, line) => ({
  value: { type: "quantity", value, unit },
  span: onLine(line),
});

export const SWARM_LINE = 5;
export const FIRST_STEP_LINE = 10;

/** A hand plan with steps on lines 10, 11 and so on, each given as [start, end, robots, arguments]. */
export function stagedPlan(routes, steps, options = {}) {
  const plan = handPlan(routes, options);
  plan.mission.swarms[0].span = onLine(SWARM_LINE);
  plan.mission.body = steps.map(([, , robots, given = {}], index) => ({
    kind: "step",
    verb: "move",
    robots,
    arguments: given,
    span: onLine(FIRST_STEP_LINE + index),
  }));
  plan.legs = steps.map(([start, end, robots], index) => {
    const { span } = plan.mission.body[index];
    return { step: "move", line: span.line, start, end, status: "proven", index, robots, span };
  });
  return plan;
}

/** Each refusal's code and line. */
export const placesOf = ({ diagnostics }) => diagnostics.map(({ code, span }) => [code, span.line]);
