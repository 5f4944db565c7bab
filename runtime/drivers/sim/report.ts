import type { Diagnostic } from "../../../compiler/ir/diagnostic.ts";
import { formatList, formatTime } from "../../../compiler/ir/format.ts";
import type { Action, Extreme, Figures, Leg, Plan } from "../../../compiler/ir/plan.ts";
import type { Vector3 } from "../../../compiler/ir/world.ts";
import type { FlightEvent } from "../../executor/journal.ts";
import { moves } from "../../geometry/solids.ts";
import type { Metrics } from "../../metrics/metrics.ts";
import type { Model } from "./choose-model.ts";
import type { Conditions } from "./conditions.ts";
import type { Collision } from "./truth.ts";

/** What happened in one simulated flight. SI units throughout. */
export interface Report {
  format: "skein-report";
  version: 1;
  /** Nothing collided, the mission was completed, and no error came up in flight. */
  ok: boolean;
  mission: string;
  /** Of the plan. That of the disturbances is among the conditions. */
  seed: number;
  model: Model;
  /** Why that model ran, as a phrase. */
  modelReason: string;
  conditions: Conditions;
  /** Every statement was flown to its end. */
  completed: boolean;
  duration: number;
  /** As they were flown, on the flight's clock. */
  legs: FlownLeg[];
  /** Of planned positions, with the worst case after tracking error. */
  proof: Figures;
  /** Of true positions: centre to centre, and body to obstacle. */
  measured: { separation?: Extreme; clearance?: Extreme };
  /** In order of time. */
  collisions: Collision[];
  actions: Named<Action>[];
  /** In order of their start. */
  events: Named<FlightEvent>[];
  /** What cut the mission short, or went wrong in it, other than collisions. */
  diagnostics: Diagnostic[];
  robots: RobotReport[];
  /** Absent where they were not asked for. */
  metrics?: Metrics;
}

/** With its robots by name. */
export type Named<Thing> = Omit<Thing, "robots"> & { robots: string[] };

/** A handler's leg has the index -1, and names its robots, since the plan does not. */
export interface FlownLeg extends LegSummary, Pick<Leg, "index" | "figures"> {
  robots?: string[];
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
  /**
   * How far it was from its setpoint. `axes` is the RMS along x, y and z. `counted` is there if the
   * `max` came of commands that it missed under the guard, and is the most apart from that.
   */
  trackingError: { max: number; rms: number; axes: Vector3; counted?: number };
  /** The fraction that is left at the end. */
  battery: number;
}

/** The report lists every collision; only the first few become diagnostics. */
const MOST_DIAGNOSTICS = 10;
const MOVING =
  "the guard dodges what moves as best it can, but does not guarantee it: sense it sooner, shorten the latency, or put it on the map and let the step be proven";

/** The error that must be within the declared one. The guard keeps clear the way that a robot coasts. */
export function countedErrorOf({ trackingError }: Pick<RobotReport, "trackingError">): number {
  return trackingError.counted ?? trackingError.max;
}

export function summariseLeg(leg: Leg): LegSummary {
  const { step, line, start, end, status, method, coverage } = leg;
  const summary = { step, line, start, end, status, method, coverage };
  if (!leg.coordination) return summary;
  const { combinations, searched } = leg.coordination;
  const pruned = Math.max(0, 1 - searched / combinations);
  return { ...summary, coordination: { combinations, searched, pruned } };
}

export function summariseFlownLeg(plan: Plan, leg: Leg): FlownLeg {
  const { index, figures } = leg;
  const robots = index < 0 ? named(plan, leg).robots : undefined;
  return { ...summariseLeg(leg), index, figures, robots };
}

export function named<Thing extends { robots: number[] }>(plan: Plan, thing: Thing): Named<Thing> {
  return { ...thing, robots: thing.robots.map((robot) => plan.robots[robot].name) };
}

/** Each at the step that its robot was flying, among the `legs` as they were flown. */
export function diagnoseCollisions(
  plan: Plan,
  collisions: readonly Collision[],
  legs: readonly Leg[] = plan.legs,
): Diagnostic[] {
  const { world } = plan.mission;
  const unlisted = collisions.length - MOST_DIAGNOSTICS;
  return collisions.slice(0, MOST_DIAGNOSTICS).map(({ kind, time, robots, obstacle }, index) => {
    const leg = legs.findLast(
      (leg) =>
        leg.start <= time && leg.robots.some((robot) => robots.includes(plan.robots[robot].name)),
    );
    const event = {
      robot: "collide",
      obstacle: "hits an obstacle",
      bounds: "hits the bounds",
      floor: "hits the floor",
    };
    return {
      code: "collision",
      severity: "error",
      message: `${formatList(robots)} ${event[kind]} at ${formatTime(time)} in the simulator`,
      span: leg?.span ?? plan.mission.span,
      hint:
        unlisted > 0 && index === MOST_DIAGNOSTICS - 1
          ? `the report lists ${unlisted} more`
          : obstacle !== undefined && moves(world.obstacles[obstacle])
            ? MOVING
            : undefined,
      related:
        obstacle === undefined
          ? undefined
          : [{ span: world.obstacles[obstacle].span, message: "the obstacle" }],
      details: { robots, time },
    };
  });
}
