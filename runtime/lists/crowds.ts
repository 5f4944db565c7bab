import { direct } from "../control/direct.ts";
import type { StrategyKind } from "../executor/brief.ts";

export const CONTROLS: [string, StrategyKind][] = [["direct", direct]];
export const AVOIDANCE: [string, StrategyKind][] = [];
