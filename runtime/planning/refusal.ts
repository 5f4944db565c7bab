import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import type { ProofCode } from "../proof/codes.ts";

/** Every code that planning gives, besides the prover's. */
export const PLANNING_CODES = [
  "goal-out-of-bounds",
  "goal-in-obstacle",
  "goals-too-close",
  "goal-occupied",
  "narrow-gap",
  "no-route",
  "blocked-by-robot",
  "cannot-pass",
  "planner-failed",
  "plan-too-large",
  "not-implemented",
  "backend-failed",
  "too-low-to-move",
  "nothing-to-survey",
  "survey-too-fine",
  "broken-trajectory",
  "wait-among-moving-obstacles",
  "joint-search",
  "separate-routes",
  "stops-at-waypoints",
  "partial-survey",
  "stalled",
  "stall-escaped",
  "blind-spot",
  "replan-failed",
  "out-of-step",
  "gap-closed-by-field",
  "disconnected-graph",
] as const;

/** What is said of a step. The span is the step's own unless it is given. */
export type Finding = Omit<Diagnostic, "code" | "severity" | "span"> & {
  code: (typeof PLANNING_CODES)[number] | ProofCode;
  span?: Diagnostic["span"];
};

/** Thrown where a step cannot be planned as things stand. Another order of the steps may yet work. */
export class Refusal extends Error {
  override name = "Refusal";
  readonly diagnostics: readonly Diagnostic[];

  /** There is at least one. */
  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics[0].message);
    this.diagnostics = diagnostics;
  }
}

/** To be thrown, where there is no manoeuvre to say which step is meant. */
export function refusalAt(span: Diagnostic["span"], { code, ...rest }: Finding): Refusal {
  return new Refusal([{ code, severity: "error", span, ...rest }]);
}

/** The result of an attempt, or the refusal that it throws. */
export function attempt<Result>(work: () => Result): Result | Refusal {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
