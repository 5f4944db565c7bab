import type { Plan } from "../../compiler/ir/plan.ts";

/** As much of a plan as its verdict needs, where the plan itself is not at hand. */
export interface Outline {
  mission: string;
  robots: number;
  plannedDuration: number;
  rehearsedLegs: number;
}

export function outlineOf({ mission, robots, duration, legs }: Plan): Outline {
  return {
    mission: mission.name,
    robots: robots.length,
    plannedDuration: duration,
    rehearsedLegs: legs.filter(({ status }) => status === "rehearsed").length,
  };
}
