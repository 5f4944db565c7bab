// The library's face. The planner and the simulator load on first use, so that checking starts fast.
import { type Checked, checkFile } from "./compiler/check.ts";
import type { ReadFile } from "./compiler/formats/file.ts";
import { type Diagnostic, hasErrors } from "./compiler/ir/diagnostic.ts";
import type { Plan } from "./compiler/ir/plan.ts";
import { overrideLinks } from "./compiler/links.ts";
import type { Conditions } from "./runtime/drivers/sim/conditions.ts";
import type { Simulation } from "./runtime/drivers/sim/simulate-plan.ts";
import type { Files } from "./runtime/export/target.ts";
import type { Flown, FlyOptions } from "./tools/fly/options.ts";
import { diagnoseMissionChoice } from "./tools/mission-choice.ts";
import type { Plugin } from "./tools/plugins/api.ts";
import { type Inspected, inspectPlugins } from "./tools/plugins/inspect.ts";
import { readFromDisk } from "./tools/read-from-disk.ts";
import { loadTargets, type TargetName, type TargetOptions } from "./tools/targets.ts";
import type { Uploaded, UploadOptions } from "./tools/upload/upload.ts";
import type { Verified, VerifyOptions } from "./tools/verify/verify.ts";

export type { Checked, Diagnostic, Plan, Plugin, ReadFile, Simulation, Verified, VerifyOptions };
export type { Conditions, Files, Flown, FlyOptions, TargetName, Uploaded, UploadOptions };
export { Controls } from "./tools/fly/controls.ts";
export type { Status } from "./tools/fly/status.ts";
export type { Mission } from "./compiler/ir/mission.ts";
export type { Report } from "./runtime/drivers/sim/report.ts";
export type { Trace } from "./runtime/executor/trace.ts";

export interface CheckOptions {
  /** Values for the file's `param`s, as they would be written in it: `{ gap: "30 cm" }`. */
  set?: Record<string, string>;
  /** Which mission to take, where the file has several. */
  mission?: string;
  /** Gives the bytes of the file and of all that it imports or loads. By default, from the disk. */
  read?: ReadFile;
  /** Planners, controls and avoidance strategies that the mission may name. */
  plugins?: readonly Plugin[];
}

export interface Progress {
  message: string;
  done: number;
  total: number;
}

export interface CompileOptions extends CheckOptions, TargetOptions {
  /** The same source and seed give the same plan. */
  seed?: number;
  /**
   * In place of the mission's own, by the name of a swarm or a robot: a URI for each robot, or the
   * path of one crazyflies.yaml.
   */
  links?: Readonly<Record<string, readonly string[]>>;
  /** The formats to export the plan in. */
  target?: TargetName | readonly TargetName[];
  onProgress?: (progress: Progress) => void;
}

export interface Compiled extends Checked {
  /** Absent where the mission is refused. The diagnostics then say why. */
  plan?: Plan;
  /** With a plan and a `target`: each target's files, by name. */
  exports?: Partial<Record<TargetName, Files>>;
}

/** The conditions are in SI units, with shares from 0 to 1. */
export interface SimulateOptions extends Partial<Conditions> {
  /** Those that the plan was compiled with. Legs that are steered or planned in flight need them. */
  plugins?: readonly Plugin[];
  /** The mission file's, from whose folder diagnostics name a plugin's file. */
  path?: string;
  /** False leaves the metrics out of the report, which saves time. */
  metrics?: boolean;
  onProgress?: (progress: Progress) => void;
}

/** Checks a file's names, types and units, and what its vehicles can do. It plans nothing. */
export function check(path: string, options: CheckOptions = {}): Checked {
  return checkWithPlugins(path, options).checked;
}

function checkWithPlugins(
  path: string,
  options: CheckOptions,
): { checked: Checked; plugins: Inspected[] } {
  const { set, mission, read = readFromDisk } = options;
  const plugins = inspectPlugins(options.plugins ?? [], path, read);
  const faults = plugins.flatMap(({ diagnostics }) => diagnostics);
  const declarations = plugins.map(({ library }) => library);
  const checked: Checked =
    faults.length > 0
      ? {
          diagnostics: faults,
          names: [],
          sources: new Map(declarations.map(({ file, text }) => [file, text])),
        }
      : checkFile(path, { set, mission, read, declarations });
  for (const { file, text } of plugins) if (text !== "") checked.sources.set(file, text);
  return { checked, plugins };
}

/**
 * Checks a file, then plans one of its missions and proves the plan. Rejects with a `RangeError` if
 * there is no such `target`.
 */
export async function compile(path: string, options: CompileOptions = {}): Promise<Compiled> {
  const { checked, plugins } = checkWithPlugins(path, options);
  const { diagnostics } = checked;
  if (hasErrors(diagnostics)) return checked;
  if (!checked.mission) {
    return {
      ...checked,
      diagnostics: [...diagnostics, diagnoseMissionChoice(path, checked.names)],
    };
  }

  const { seed, onProgress, links = {}, target = [], read = readFromDisk } = options;
  const { mission, diagnostics: faults } = overrideLinks(checked.mission, links, read);
  if (faults.length > 0) return { ...checked, diagnostics: [...diagnostics, ...faults] };

  const { validateMission } = await import("./compiler/ir/validate.ts");
  const { planForUse } = await import("./runtime/export/plan-for-use.ts");
  const { backendsWith } = await import("./tools/plugins/backends.ts");
  const backends = backendsWith(plugins, mission);
  const targets = await loadTargets([target].flat(), options);
  const clock = (): number => performance.now() / 1000;
  const planned = planForUse(validateMission(mission), targets, {
    seed,
    onProgress,
    backends,
    clock,
  });
  return { ...checked, ...planned, mission, diagnostics: [...diagnostics, ...planned.diagnostics] };
}

/**
 * Flies a plan in the simulator, and judges what happens. Rejects with a `RangeError` if a condition
 * is out of its range.
 */
export async function simulate(plan: Plan, options: SimulateOptions = {}): Promise<Simulation> {
  const { plugins: given = [], path = plan.mission.span.file, ...rest } = options;
  const plugins = inspectPlugins(given, path, readFromDisk);
  const faults = plugins.flatMap(({ diagnostics }) => diagnostics);
  if (faults.length > 0) return { diagnostics: faults };

  const { simulatePlan } = await import("./runtime/drivers/sim/simulate-plan.ts");
  const { backendsWith } = await import("./tools/plugins/backends.ts");
  return simulatePlan(plan, { ...rest, backends: backendsWith(plugins, plan.mission) });
}

/**
 * Proves a plan again, checks its robots, and flies them if `confirm` says so. Robots with no link
 * are virtual. Whatever goes wrong, it resolves, once the robots are down and the log is closed.
 */
export async function fly(plan: Plan, options: FlyOptions = {}): Promise<Flown> {
  return (await import("./tools/fly/fly.ts")).flyPlan(plan, options);
}

/**
 * Sends each PX4 vehicle that has a link its fence and its waypoint mission, and reads them back. It
 * arms nothing. Compile the plan with the target `qgc`, which leaves room for straight lines.
 */
export async function upload(plan: Plan, options: UploadOptions = {}): Promise<Uploaded> {
  return (await import("./tools/upload/upload.ts")).uploadPlan(plan, options);
}

/** Proves one plan.json, or other tools' trajectory files, one robot each. */
export async function verify(
  paths: readonly string[],
  options: VerifyOptions = {},
): Promise<Verified> {
  return (await import("./tools/verify/verify.ts")).verify(paths, options);
}
