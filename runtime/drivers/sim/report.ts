import type { Diagnostic } from "../../../compiler/ir/diagnostic.ts";
import { formatList, formatTime } from "../../../compiler/ir/format.ts";
import type { Action, Extreme, Figures, Leg, Plan } from "../../../compiler/ir/plan.ts";
import type { Collision } from "./truth.ts";

/** What happened in one simulated flight. SI units throughout. */
export interface Report {
  format: "skein-report";
  version: 1;
  /** Nothing collided. */
  ok: boolean;
  mission: string;
  seed: number;
  model: "kinematic";
  duration: number;
  legs: LegSummary[];
  /** Of planned positions, with the worst case after tracking error. */
  proof: Figures;
  /** Of true positions: centre to centre, and body to obstacle. */
  measured: { separation?: Extreme; clearance?: Extreme };
  /** In order of time. */
  collisions: Collision[];
  actions: (Omit<Action, "robots"> & { robots: string[] })[];
  robots: RobotReport[];
}

export interface LegSummary extends Pick<
  Leg,
  "step" | "line" | "start" | "end" | "status" | "method" | "coverage"
> {
  /** `pruned` is the share of the combinations of routes that were not searched, from 0 to 1. */
  coordination?: { combinations: number; searched: number; pruned: number };
}

export interface RobotReport {
  name: string;
  distance: number;
  /** How far it was from its setpoint. */
  trackingError: { max: number; rms: number };
}

/** The report lists every collision; only the first few become diagnostics. */
const MOST_DIAGNOSTICS = 10;

export function summariseLegs(plan: Plan): LegSummary[] {
  return plan.legs.map(summariseLeg);
}

export function summariseLeg(leg: Leg): LegSummary {
  const { step, line, start, end, status, method, coverage } = leg;
  const summary = { step, line, start, end, status, method, coverage };
  if (!leg.coordination) return summary;
  const { combinations, searched } = leg.coordination;
  const pruned = Math.max(0, 1 - searched / combinations);
  return { ...summary, coordination: { combinations, searched, pruned } };
}

/** Each at the step that its robot was flying. */
export function diagnoseCollisions(plan: Plan, collisions: readonly Collision[]): Diagnostic[] {
  const { world } = plan.mission;
  const unlisted = collisions.length - MOST_DIAGNOSTICS;
  return collisions.slice(0, MOST_DIAGNOSTICS).map(({ kind, time, robots, obstacle }, index) => {
    const leg = plan.legs.findLast(
      (leg) =>
        leg.start <= time && leg.robots.some((robot) => robots.includes(plan.robots[robot].name)),
    );
    const event = { robot: "collide", obstacle: "hits an obstacle", bounds: "hits the bounds" };
    return {
      code: "collision",
      severity: "error",
      message: `${formatList(robots)} ${event[kind]} at ${formatTime(time)} in the simulator`,
      span: leg?.span ?? plan.mission.span,
      hint:
        unlisted > 0 && index === MOST_DIAGNOSTICS - 1
          ? `the report lists ${unlisted} more`
          : undefined,
      related:
        obstacle === undefined
          ? undefined
          : [{ span: world.obstacles[obstacle].span, message: "the obstacle" }],
      details: { robots, time },
    };
  });
}
