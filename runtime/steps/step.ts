import type { StrategyKind } from "../executor/brief.ts";
import type { Manoeuvre } from "../planning/manoeuvre.ts";
import type { Goals } from "../planning/travel/goals.ts";

/** What the runtime does for one `extern step`. Either part may throw a refusal. */
export interface StepPlanner {
  /** Where the step first sends its robots, by whatever way. Simultaneous steps may share that search. */
  goalsOf?(manoeuvre: Manoeuvre): Goals;
  /** Commits the rest of the step's motion to the timeline. */
  plan?(manoeuvre: Manoeuvre): void;
  /** Such steps that begin at one moment keep to one clock, if they can. */
  synchronised?: boolean;
  /** Any way to the goals will do, and `plan` does no more than land. */
  onlyArrives?: boolean;
  /** It chooses its goals clear of what is known, so it chooses again once more is. */
  adapts?: boolean;
  /** It takes no time and moves nothing. */
  instant?: boolean;
  /** For a step whose end is not known beforehand: its law, which runs before any control. */
  search?: StrategyKind;
}
