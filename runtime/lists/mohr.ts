import { hybrid } from "../avoidance/hybrid.ts";
import { repulsion } from "../avoidance/repulsion.ts";
import { slowdown } from "../avoidance/slowdown.ts";
import { consensus } from "../control/consensus.ts";
import type { StrategyKind } from "../executor/brief.ts";
import { seek } from "../steps/seek.ts";
import type { StepPlanner } from "../steps/step.ts";

export const STEPS: [string, StepPlanner][] = [["seek", seek]];
export const CONTROLS: [string, StrategyKind][] = [["consensus", consensus]];
export const AVOIDANCE: [string, StrategyKind][] = [
  ["hybrid", hybrid],
  ["slowdown", slowdown],
  ["repulsion", repulsion],
];
