// The library's face. The planner and the simulator load on first use, so that checking starts fast.
import { type Checked, checkFile } from "./compiler/check.ts";
import type { ReadFile } from "./compiler/formats/file.ts";
import { type Diagnostic, hasErrors } from "./compiler/ir/diagnostic.ts";
import type { Plan } from "./compiler/ir/plan.ts";
import type { Simulation } from "./runtime/drivers/sim/simulate-plan.ts";
import { diagnoseMissionChoice } from "./tools/mission-choice.ts";
import { readFromDisk } from "./tools/read-from-disk.ts";

export type { Checked, Diagnostic, Plan, ReadFile, Simulation };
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
}

export interface Progress {
  message: string;
  done: number;
  total: number;
}

export interface CompileOptions extends CheckOptions {
  /** The same source and seed give the same plan. */
  seed?: number;
  onProgress?: (progress: Progress) => void;
}

export interface Compiled extends Checked {
  /** Absent where the mission is refused. The diagnostics then say why. */
  plan?: Plan;
}

export interface SimulateOptions {
  onProgress?: (progress: Progress) => void;
}

/** Checks a file's names, types and units, and what its vehicles can do. It plans nothing. */
export function check(path: string, options: CheckOptions = {}): Checked {
  const { set, mission, read = readFromDisk } = options;
  return checkFile(path, { set, mission, read });
}

/** Checks a file, then plans one of its missions and proves the plan. */
export async function compile(path: string, options: CompileOptions = {}): Promise<Compiled> {
  const checked = check(path, options);
  const { mission, diagnostics } = checked;
  if (hasErrors(diagnostics)) return checked;
  if (!mission) {
    return {
      ...checked,
      diagnostics: [...diagnostics, diagnoseMissionChoice(path, checked.names)],
    };
  }

  const { validateMission } = await import("./compiler/ir/validate.ts");
  const { planMission } = await import("./runtime/planning/plan-mission.ts");
  const { seed, onProgress } = options;
  const planned = planMission(validateMission(mission), { seed, onProgress });
  return { ...checked, plan: planned.plan, diagnostics: [...diagnostics, ...planned.diagnostics] };
}

/** Flies a plan in the simulator, and judges what happens. */
export async function simulate(plan: Plan, options: SimulateOptions = {}): Promise<Simulation> {
  const { simulatePlan } = await import("./runtime/drivers/sim/simulate-plan.ts");
  return simulatePlan(plan, { onProgress: options.onProgress });
}
