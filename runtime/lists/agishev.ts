import type { StrategyKind } from "../executor/brief.ts";

export const CONTROLS: [string, StrategyKind][] = [];
export const AVOIDANCE: [string, StrategyKind][] = [];
