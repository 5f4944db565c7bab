import type { Target } from "./target.ts";

/** Each loads on first use, so that the command starts fast. */
export const TARGETS = {
  crazyswarm: async () => (await import("../drivers/crazyflie/export/crazyswarm.ts")).crazyswarm,
  csv: async () => (await import("./sampled.ts")).csv,
  skybrush: async () => (await import("./sampled.ts")).skybrush,
} satisfies Record<string, () => Promise<Target>>;

export type TargetName = keyof typeof TARGETS;
export const TARGET_NAMES = Object.keys(TARGETS) as TargetName[];
