import type { Step } from "../../compiler/ir/mission.ts";
import type { Manoeuvre } from "../planning/manoeuvre.ts";
import type { Goals } from "../planning/travel/goals.ts";

/** What the runtime does for one `extern step`. */
export interface StepPlanner {
  /** Commits the step's motion to the timeline, or throws a refusal. */
  plan(manoeuvre: Manoeuvre): void;
  /** Where a step sends its robots, if that is all it does. Such steps can be planned as one. */
  goalsOf?(manoeuvre: Manoeuvre, step: Step): Goals;
}
