import { TICK } from "../executor/model.ts";
import type { Allowances } from "./contract.ts";

/** Metres. It leaves room for the curve that is fitted to a rehearsal. */
const LEAST = 0.003;

/** What the guard adds to each robot's margin. */
export function paddingOf({ noise }: Allowances): number {
  return LEAST + noise;
}

/** The greatest age, in seconds, of the latest message or fix while a link is as allowed for. */
export function oldestOf({ latency, outage }: Allowances): number {
  return latency + outage + 1.5 * TICK;
}
