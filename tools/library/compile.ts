import type { Checked } from "../../compiler/check.ts";
import { hasErrors } from "../../compiler/ir/diagnostic.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import { demandSeed } from "../../compiler/ir/seed.ts";
import { overrideLinks } from "../../compiler/links.ts";
import type { Files } from "../../runtime/export/target.ts";
import { diagnoseMissionChoice } from "../mission-choice.ts";
import type { TargetName, TargetOptions } from "../targets.ts";
import { type CheckOptions, checkWithPlugins } from "./check.ts";
import { readerOf } from "./reader.ts";
import { perform, type WatchOptions } from "./watch.ts";

export interface CompileOptions extends CheckOptions, TargetOptions, WatchOptions {
  /** The same source and seed give the same plan. */
  seed?: number;
  /**
   * In place of the mission's own, by the name of a swarm or a robot: a URI for each robot, or the
   * path of one crazyflies.yaml.
   */
  links?: Readonly<Record<string, readonly string[]>>;
  /** The formats to export the plan in. */
  target?: TargetName | readonly TargetName[];
}

export interface Compiled extends Checked {
  /** Absent where the mission is refused. The diagnostics then say why. */
  plan?: Plan;
  /** With a plan and a `target`: each target's files, by name. */
  exports?: Partial<Record<TargetName, Files>>;
}

/**
 * Checks a file, then plans one of its missions and proves the plan. Rejects with a `RangeError` if
 * there is no such `target`, or the `seed` is not a whole number.
 */
export async function compile(path: string, options: CompileOptions = {}): Promise<Compiled> {
  const { seed = 0, signal } = options;
  demandSeed(seed);
  signal?.throwIfAborted();
  const { checked, plugins } = checkWithPlugins(path, options);
  const { diagnostics } = checked;
  if (hasErrors(diagnostics)) return checked;
  if (!checked.mission) {
    return {
      ...checked,
      diagnostics: [...diagnostics, diagnoseMissionChoice(path, checked.names)],
    };
  }

  const { unsynchronised, links = {}, target = [] } = options;
  const { mission, diagnostics: faults } = overrideLinks(checked.mission, links, readerOf(options));
  if (faults.length > 0) return { ...checked, diagnostics: [...diagnostics, ...faults] };

  const input = { mission, plugins, names: [target].flat(), seed, unsynchronised };
  const planned = await perform("plan", input, plugins.length === 0, options);
  return { ...checked, ...planned, mission, diagnostics: [...diagnostics, ...planned.diagnostics] };
}
