import { orca } from "../avoidance/orca/orca.ts";
import { direct } from "../control/direct.ts";
import { flow } from "../control/flow.ts";
import type { StrategyKind } from "../executor/brief.ts";

export const CONTROLS: [string, StrategyKind][] = [
  ["direct", direct],
  ["flow", flow],
];
export const AVOIDANCE: [string, StrategyKind][] = [["orca", orca]];
