import type { Allowances } from "./contract.ts";

/** Metres. It leaves room for the curve that is fitted to a rehearsal. */
const LEAST = 0.003;

/** What the guard adds to each robot's margin. */
export function paddingOf({ noise }: Allowances): number {
  return LEAST + noise;
}
