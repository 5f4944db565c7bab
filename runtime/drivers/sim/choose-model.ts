import { formatLength } from "../../../compiler/ir/format.ts";
import type { Plan } from "../../../compiler/ir/plan.ts";
import { closestTracking } from "./dynamics/trial.ts";

export const MODELS = ["dynamic", "kinematic"] as const;
/** A larger swarm is kinematic by default, since its dynamics would take most of the time. */
const MOST_DYNAMIC_ROBOTS = 100;

export type Model = (typeof MODELS)[number];

export interface Choice {
  model: Model;
  /** A phrase that says why. */
  reason: string;
}

export function chooseModel(
  { mission }: Plan,
  { model, wind = 0 }: { model?: Model; wind?: number } = {},
): Choice {
  if (model) return { model, reason: "as asked" };
  if (wind > 0) return { model: "dynamic", reason: "the default in wind" };
  if (mission.robots.length > MOST_DYNAMIC_ROBOTS) {
    return { model: "kinematic", reason: `the default for over ${MOST_DYNAMIC_ROBOTS} robots` };
  }
  for (const index of new Set(mission.swarms.map(({ vehicle }) => vehicle))) {
    const vehicle = mission.vehicles[index];
    const { name, trackingError } = vehicle;
    if (closestTracking(vehicle) <= trackingError) continue;
    const reason = `the dynamic model cannot keep ${name} within ${formatLength(trackingError)} at its limits`;
    return { model: "kinematic", reason };
  }
  return { model: "dynamic", reason: "the default" };
}
