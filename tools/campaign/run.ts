import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import { vehicleOf } from "../../compiler/ir/mission.ts";
import {
  type Plan,
  type Plugin,
  type Report,
  simulate,
  type SimulateOptions,
  type Simulation,
} from "../../index.ts";
import { countedErrorOf } from "../../runtime/drivers/sim/report.ts";
import { type Conditions, type Row, seedOfRun } from "./campaign.ts";

/** What every run of a campaign flies. */
export interface Trial {
  plan: Plan;
  /** As they were asked for. The simulator fills in the rest. */
  conditions: Partial<Conditions>;
  /** Of the mission file. */
  path: string;
  plugins: readonly Plugin[];
}

/** A run's row, or why the plan cannot be simulated at all. */
export type Result = { row: Row } | { refusal: Diagnostic[] };

export function flyRun(
  { plan, conditions, path, plugins }: Trial,
  run: number,
  options: Pick<SimulateOptions, "metrics" | "onProgress">,
): Promise<Simulation> {
  const seed = seedOfRun(plan.seed, run);
  return simulate(plan, { ...conditions, seed, path, plugins, ...options });
}

export async function measureRun(trial: Trial, run: number): Promise<Result> {
  const { flight, diagnostics } = await flyRun(trial, run, { metrics: false });
  if (!flight) return { refusal: diagnostics };
  return { row: rowOf(trial.plan, run, flight.report, diagnostics) };
}

/** A collision, or else the first error, of which any others may have come. */
export function gravestOf(diagnostics: readonly Diagnostic[]): Diagnostic | undefined {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  return errors.find(({ code }) => code === "collision") ?? errors[0];
}

export function rowOf(
  plan: Plan,
  run: number,
  report: Report,
  diagnostics: readonly Diagnostic[],
): Row {
  const { ok, completed, duration, measured, robots, events } = report;
  const { separation, clearance } = measured;
  const radiusOf = (name: string): number => {
    const robot = plan.robots.findIndex((each) => each.name === name);
    return vehicleOf(plan.mission, robot).radius;
  };
  const gap = Math.min(
    separation?.robots.reduce((room, name) => room - radiusOf(name), separation.value) ?? Infinity,
    clearance?.value ?? Infinity,
  );
  const error = gravestOf(diagnostics);
  return {
    run,
    seed: seedOfRun(plan.seed, run),
    ok,
    completed,
    duration,
    separation: separation?.value ?? null,
    clearance: clearance?.value ?? null,
    gap: gap === Infinity ? null : gap,
    trackingError: robots.reduce((most, robot) => Math.max(most, countedErrorOf(robot)), 0),
    strayed: robots.some(
      (each, robot) => countedErrorOf(each) > vehicleOf(plan.mission, robot).trackingError,
    ),
    interventions: events.filter(({ kind }) => kind === "guard").length,
    cause: ok ? null : (error?.code ?? "incomplete"),
    message: ok ? null : (error?.message ?? "the mission did not complete"),
  };
}
