import type { Plan } from "../../../compiler/ir/plan.ts";

export type Model = "dynamic" | "kinematic";

export function chooseModel(_plan: Plan, asked?: Model): { model: Model; reason: string } {
  return { model: "kinematic", reason: asked ? "as asked" : "the default" };
}
