// A plan for what will be done with it: flown over the mission's links, or exported.
import { hasErrors } from "../../compiler/ir/diagnostic.ts";
import { type Mission, vehicleOf } from "../../compiler/ir/mission.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import { crazyswarm } from "../drivers/crazyflie/export/crazyswarm.ts";
import { planUploads, START_SKEW } from "../drivers/crazyflie/onboard/uploads.ts";
import { type Planned, planMission, type PlanOptions } from "../planning/plan-mission.ts";
import type { Spare } from "../planning/spare.ts";
import { exportPlan } from "./export-plan.ts";
import { csv, skybrush } from "./sampled.ts";
import type { Files, Target, TargetName } from "./target.ts";

/** Robots that hold a plan on board. */
interface Hardware {
  /** Seconds by which one may start late. */
  skew: number;
  /** Holds a plan to what these robots and their links can do. */
  review(plan: Plan, robots: readonly number[]): Pick<Planned, "diagnostics">;
}

/** By the name of the driver. */
const HARDWARE = new Map<string, Hardware>([["crtp", { skew: START_SKEW, review: planUploads }]]);
const TARGETS: Record<TargetName, Target> = { crazyswarm, csv, skybrush };

export interface PlannedForUse extends Planned {
  exports?: Partial<Record<TargetName, Files>>;
}

export function planForUse(
  mission: Mission,
  names: readonly TargetName[],
  options: PlanOptions,
): PlannedForUse {
  const unknown = names.find((name) => !Object.hasOwn(TARGETS, name));
  if (unknown !== undefined) throw new RangeError(`there is no target \`${unknown}\``);
  const targets = [...new Set(names)];
  const linked = linkedRobotsOf(mission);
  if (targets.length === 0 && linked.size === 0) return planMission(mission, options);

  const drivers = [...linked.keys(), ...targets.map((name) => TARGETS[name].driver ?? "")];
  const skew = Math.max(...drivers.map((driver) => HARDWARE.get(driver)?.skew ?? 0));
  const { plan, diagnostics } = planMission(mission, {
    ...options,
    spares: sparesOf(mission, skew),
  });
  if (!plan) return { diagnostics };

  options.onProgress?.({ message: "proving what will be flown", done: 0, total: 1 });
  const reviews = [...linked].map(([driver, robots]) => HARDWARE.get(driver)!.review(plan, robots));
  const exported = targets.map((name) => exportPlan(plan, name, TARGETS[name]));
  diagnostics.push(...[...reviews, ...exported].flatMap((each) => each.diagnostics));
  if (hasErrors(diagnostics)) return { diagnostics };
  const exports = Object.fromEntries(targets.map((name, at) => [name, exported[at].files]));
  return { plan, diagnostics, ...(targets.length > 0 && { exports }) };
}

/** By driver, for those in the table. */
function linkedRobotsOf(mission: Mission): Map<string, number[]> {
  const linked = new Map<string, number[]>();
  mission.robots.forEach(({ link }, robot) => {
    const driver = vehicleOf(mission, robot).driver?.name ?? "";
    if (link && HARDWARE.has(driver)) linked.set(driver, [...(linked.get(driver) ?? []), robot]);
  });
  return linked;
}

/** Enough for merged pieces and a late start, then for less of both, then only for rounding. */
function sparesOf({ vehicles }: Mission, skew: number): Spare[] {
  const gap = skew * Math.max(...vehicles.map(({ maxSpeed }) => maxSpeed));
  const eased = { speed: 0.95, acceleration: 0.85 };
  const least = { speed: 0.995, acceleration: 0.98 };
  const none = { room: 0, gap: 0, delay: 0 };
  if (skew === 0)
    return [
      { ...none, ...eased, room: 0.001 },
      { ...none, ...eased },
      { ...none, ...least },
    ];
  return [
    { ...eased, room: 0.01, gap, delay: skew },
    { ...eased, room: 0.002, gap, delay: skew },
    { ...eased, room: 0.002, gap: gap / 3, delay: skew },
    { ...eased, ...none, room: 0.001 },
    { ...eased, ...none },
    { ...least, room: 0.002, gap, delay: skew },
    { ...least, ...none },
  ];
}
