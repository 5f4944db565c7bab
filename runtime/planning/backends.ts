import type { Arguments } from "../../compiler/ir/value.ts";
import type { Strategy } from "../executor/steering.ts";
import type { Planner } from "../planners/planner.ts";
import type { Smoother } from "../smoothing/smoother.ts";

/** Makes the strategy that steers one robot over one leg. */
export type StrategyMaker = (given: Arguments, robot: number) => Strategy;

/** Implementations, by the kind and the name under which they are declared `extern`. */
export interface Backends {
  planner: ReadonlyMap<string, Planner>;
  smoothing: ReadonlyMap<string, Smoother>;
  control: ReadonlyMap<string, StrategyMaker>;
  avoidance: ReadonlyMap<string, StrategyMaker>;
}
