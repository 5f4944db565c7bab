import type { StrategyKind } from "../executor/brief.ts";
import type { StepPlanner } from "../steps/step.ts";

export const STEPS: [string, StepPlanner][] = [];
export const CONTROLS: [string, StrategyKind][] = [];
export const AVOIDANCE: [string, StrategyKind][] = [];
