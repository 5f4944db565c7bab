// The library's long work, which may be done on any thread.
import type { Mission } from "../../compiler/ir/mission.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import type { Simulation, SimulationOptions } from "../../runtime/drivers/sim/simulate-plan.ts";
import type { PlannedForUse } from "../../runtime/export/plan-for-use.ts";
import type { ProgressListener } from "../../runtime/proof/examine.ts";
import type { Inspected } from "../plugins/inspect.ts";
import { loadTargets, type TargetName, type TargetOptions } from "../targets.ts";
import type { Verified, VerifyOptions } from "../verify/verify.ts";

interface Planning extends TargetOptions {
  mission: Mission;
  plugins: Inspected[];
  names: TargetName[];
  seed?: number;
}

export const JOBS = {
  async plan(
    { mission, plugins, names, seed, ...rest }: Planning,
    onProgress: ProgressListener,
  ): Promise<PlannedForUse> {
    const { validateMission } = await import("../../compiler/ir/validate.ts");
    const { planForUse } = await import("../../runtime/export/plan-for-use.ts");
    const { backendsWith } = await import("../plugins/backends.ts");
    const [backends, targets] = [backendsWith(plugins, mission), await loadTargets(names, rest)];
    const clock = (): number => performance.now() / 1000;
    return planForUse(validateMission(mission), targets, { seed, onProgress, backends, clock });
  },

  async simulate(
    { plan, plugins, options }: { plan: Plan; plugins: Inspected[]; options: SimulationOptions },
    onProgress: ProgressListener,
  ): Promise<Simulation> {
    const { simulatePlan } = await import("../../runtime/drivers/sim/simulate-plan.ts");
    const { backendsWith } = await import("../plugins/backends.ts");
    return simulatePlan(plan, {
      ...options,
      onProgress,
      backends: backendsWith(plugins, plan.mission),
    });
  },

  async verify(
    { paths, options }: { paths: readonly string[]; options: VerifyOptions },
    onProgress: ProgressListener,
  ): Promise<Verified> {
    return (await import("../verify/verify.ts")).verify(paths, { ...options, onProgress });
  },
};

export type Jobs = typeof JOBS;
