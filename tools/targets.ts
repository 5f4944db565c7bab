import type { Target } from "../runtime/export/target.ts";

export interface TargetOptions {
  /** For `qgc`: routes that only their timing keeps apart draw a warning, and are not refused. */
  unsynchronised?: boolean;
}

/** Each loads on first use, so that the command starts fast. */
const TARGETS = {
  crazyswarm: async () =>
    (await import("../runtime/drivers/crazyflie/export/crazyswarm.ts")).crazyswarm,
  csv: async () => (await import("../runtime/export/sampled.ts")).csv,
  eyebot: async () => (await import("../runtime/drivers/eyebot/export/eyebot.ts")).eyebot,
  qgc: async (options: TargetOptions) =>
    (await import("../runtime/drivers/px4/export/qgc.ts")).qgc(options),
  skybrush: async () => (await import("../runtime/export/sampled.ts")).skybrush,
} satisfies Record<string, (options: TargetOptions) => Promise<Target>>;

export type TargetName = keyof typeof TARGETS;
export const TARGET_NAMES = Object.keys(TARGETS) as TargetName[];

/** Rejects with a `RangeError` if there is no such target. */
export async function loadTargets(
  names: readonly TargetName[],
  options: TargetOptions = {},
): Promise<Map<TargetName, Target>> {
  const unknown = names.find((name) => !TARGET_NAMES.includes(name));
  if (unknown !== undefined) throw new RangeError(`there is no target \`${unknown}\``);
  return new Map(
    await Promise.all(names.map(async (name) => [name, await TARGETS[name](options)] as const)),
  );
}
