import { shells } from "../avoidance/shells.ts";
import { springs } from "../control/springs/springs.ts";
import type { StrategyKind } from "../executor/brief.ts";
import type { StepPlanner } from "../steps/step.ts";
import { surround } from "../steps/surround.ts";

export const STEPS: [string, StepPlanner][] = [["surround", surround]];
export const CONTROLS: [string, StrategyKind][] = [["springs", springs]];
export const AVOIDANCE: [string, StrategyKind][] = [["shells", shells]];
