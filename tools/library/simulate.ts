import type { Plan } from "../../compiler/ir/plan.ts";
import type { Conditions } from "../../runtime/drivers/sim/conditions.ts";
import type { Simulation } from "../../runtime/drivers/sim/simulate-plan.ts";
import type { Plugin } from "../plugins/api.ts";
import { inspectPlugins } from "../plugins/inspect.ts";
import { readFromDisk } from "../read-from-disk.ts";
import { perform, type WatchOptions } from "./watch.ts";

/** The conditions are in SI units, with shares from 0 to 1. */
export interface SimulateOptions extends Partial<Conditions>, WatchOptions {
  /** Those that the plan was compiled with. Legs that are steered or planned in flight need them. */
  plugins?: readonly Plugin[];
  /** The mission file's, from whose folder diagnostics name a plugin's file. */
  path?: string;
  /** False leaves the metrics out of the report, which saves time. */
  metrics?: boolean;
}

/**
 * Flies a plan in the simulator, and judges what happens. Rejects with a `RangeError` if a condition
 * is out of its range.
 */
export async function simulate(plan: Plan, options: SimulateOptions = {}): Promise<Simulation> {
  const {
    plugins: given = [],
    path = plan.mission.span.file,
    signal,
    onProgress,
    ...rest
  } = options;
  const plugins = inspectPlugins(given, path, readFromDisk);
  const faults = plugins.flatMap(({ diagnostics }) => diagnostics);
  if (faults.length > 0) return { diagnostics: faults };

  const input = { plan, plugins, options: rest };
  const isData =
    plugins.length === 0 && Object.values(rest).every((each) => typeof each !== "function");
  return perform("simulate", input, isData, { signal, onProgress });
}
