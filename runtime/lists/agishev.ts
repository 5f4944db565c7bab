import { impedance } from "../avoidance/impedance.ts";
import { potentialField } from "../avoidance/potential-field.ts";
import { layered } from "../control/layered/layered.ts";
import type { StrategyKind } from "../executor/brief.ts";

export const CONTROLS: [string, StrategyKind][] = [["layered", layered]];
export const AVOIDANCE: [string, StrategyKind][] = [
  ["potential_field", potentialField],
  ["impedance", impedance],
];
