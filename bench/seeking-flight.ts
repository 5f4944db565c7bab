import type { Diagnostic } from "../compiler/ir/diagnostic.ts";
import { stepsOf } from "../compiler/ir/mission.ts";
import type { Plan } from "../compiler/ir/plan.ts";
import { compile } from "../index.ts";
import type { Report } from "../runtime/drivers/sim/report.ts";
import { simulatePlan, type SimulationOptions } from "../runtime/drivers/sim/simulate-plan.ts";
import type { Trace } from "../runtime/executor/trace.ts";
import { sourcesOf } from "../runtime/sensing/signals.ts";

export interface Search {
  /** Absent where the mission is refused. */
  plan?: Plan;
  report?: Report;
  trace?: Trace;
  diagnostics: Diagnostic[];
  /** From the first source to where it was found, and how long that took. NaN if it was not. */
  error: number;
  time: number;
}

/** Compiles a mission's text, with some of its `param`s set, and flies it in the simulator. */
export async function flySearch(
  text: string,
  options: SimulationOptions = {},
  set: Record<string, string> = {},
): Promise<Search> {
  const read = (): Uint8Array => new TextEncoder().encode(text);
  const { plan, diagnostics } = await compile("search.mission", { read, set });
  if (!plan) return { diagnostics, error: NaN, time: NaN };
  const { flight, diagnostics: later } = await simulatePlan(plan, { metrics: false, ...options });
  const found = flight?.report.events.find(({ kind }) => kind === "found");
  const [source] = sourcesOf(stepsOf(plan.mission.body));
  const leg = flight?.report.legs.find(({ step }) => step === "seek");
  return {
    plan,
    ...flight,
    diagnostics: [...diagnostics, ...later],
    error: found ? Math.hypot(...source.position.map((at, axis) => at - found.values![axis])) : NaN,
    time: found ? found.time - leg!.start : NaN,
  };
}
