import type { StrategyKind } from "../executor/brief.ts";
import type { Planner } from "../planners/planner.ts";
import type { Smoother } from "../smoothing/smoother.ts";

/** Implementations, by the kind and the name under which they are declared `extern`. */
export interface Backends {
  planner: ReadonlyMap<string, Planner>;
  smoothing: ReadonlyMap<string, Smoother>;
  control: ReadonlyMap<string, StrategyKind>;
  avoidance: ReadonlyMap<string, StrategyKind>;
}
