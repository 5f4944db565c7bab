// A plan for what will be done with it: flown over the mission's links, or exported.
import { hasErrors } from "../../compiler/ir/diagnostic.ts";
import { driverNameOf, type Mission } from "../../compiler/ir/mission.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import { planUploads, START_SKEW } from "../drivers/crazyflie/onboard/uploads.ts";
import { type Planned, planMission, type PlanOptions } from "../planning/plan-mission.ts";
import type { Spare } from "../planning/spare.ts";
import { exportPlan } from "./export-plan.ts";
import { slowForSkew } from "./slow-steps.ts";
import type { Files, Target } from "./target.ts";

/** Robots that hold a plan on board. */
interface Hardware {
  /** Seconds by which one may start late. */
  skew: number;
  /** Holds a plan to what these robots and their links can do. */
  review(plan: Plan, robots: readonly number[]): Pick<Planned, "diagnostics">;
}

/** By the name of the driver. */
const HARDWARE = new Map<string, Hardware>([["crtp", { skew: START_SKEW, review: planUploads }]]);

export interface PlannedForUse extends Planned {
  /** By the name of the target. */
  exports?: Record<string, Files>;
}

export function planForUse(
  mission: Mission,
  named: ReadonlyMap<string, Target>,
  options: PlanOptions,
): PlannedForUse {
  const targets = Array.from(named, ([name, target]) => ({ name, target }));
  const linked = linkedRobotsOf(mission);
  if (targets.length === 0 && linked.size === 0) return planMission(mission, options);

  const drivers = [...linked.keys(), ...targets.map(({ target }) => target.driver ?? "")];
  const skew = Math.max(
    ...drivers.map((driver) => HARDWARE.get(driver)?.skew ?? 0),
    ...targets.map(({ target }) => target.skew ?? 0),
  );
  const spares = sparesOf(mission, skew);
  const roomy = targets
    .flatMap(({ target }) => target.rooms ?? [])
    .map((room) => ({ ...spares[0], room }));
  const planned = planMission(mission, { ...options, spares: [...roomy, ...spares] });
  if (!planned.plan) return planned;

  options.onProgress?.({ message: "proving what will be flown", done: 0, total: 1 });
  const { plan, diagnostics: slowed } =
    skew > 0 ? slowForSkew(planned.plan, skew) : { plan: planned.plan, diagnostics: [] };
  const reviews = [...linked].map(([driver, robots]) => HARDWARE.get(driver)!.review(plan, robots));
  const exported = targets.map(({ name, target }) => exportPlan(plan, name, target));
  const found = [...reviews, ...exported].flatMap((each) => each.diagnostics);
  const diagnostics = [...planned.diagnostics, ...slowed, ...found];
  if (hasErrors(diagnostics)) {
    // Another schedule may fit a memory, or a format, that this one does not.
    const mayDiffer =
      !options.isSecond && plan.legs.some(({ method }) => method?.includes("lacam"));
    const second = mayDiffer
      ? planForUse(mission, named, { ...options, isSecond: true })
      : undefined;
    return second?.plan ? second : { diagnostics };
  }
  const exports = Object.fromEntries(targets.map(({ name }, at) => [name, exported[at].files]));
  return { plan, diagnostics, ...(targets.length > 0 && { exports }) };
}

/** By driver, for those in the table. */
function linkedRobotsOf(mission: Mission): Map<string, number[]> {
  const linked = new Map<string, number[]>();
  mission.robots.forEach(({ link }, robot) => {
    const driver = driverNameOf(mission, robot);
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
    { ...eased, room: 0.002, gap: gap / 1.5, delay: skew },
    { ...eased, room: 0.002, gap: gap / 3, delay: skew },
    { ...eased, room: 0.001, gap: gap / 5, delay: skew },
    { ...eased, ...none, room: 0.001 },
    { ...eased, ...none },
    { ...least, room: 0.002, gap, delay: skew },
    { ...least, ...none },
  ];
}
