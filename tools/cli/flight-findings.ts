import { vehicleOf } from "../../compiler/ir/mission.ts";
import type { Plan, Report } from "../../index.ts";
import { countedErrorOf } from "../../runtime/drivers/sim/report.ts";

const FAILSAFES = ["battery", "link-lost", "robot-failed", "off-path"];

/** What the command says of a flight, in the terminal and with `--json`. */
export interface FlightFindings extends Pick<
  Report,
  "model" | "modelReason" | "conditions" | "completed" | "measured" | "collisions"
> {
  /** Its length and its legs as they were flown, which a reactive mission's plan only foretells. */
  flown: Pick<Report, "ok" | "duration" | "legs">;
  /**
   * Of the robot that used up the most of what its vehicle declares. `coasted` is the furthest that
   * any came off its path as it missed commands under the guard, if that is further.
   */
  trackingError: { robot: string; max: number; declared: number; coasted?: number };
  guard: { interventions: number; stops: number };
  stalls: number;
  replans: number;
  failsafes: Report["events"];
  finds: NonNullable<Report["metrics"]>["finds"];
}

export function findingsOf({ mission }: Plan, report: Report): FlightFindings {
  const { model, modelReason, conditions, completed, measured, collisions, events } = report;
  const count = (wanted: string): number => events.filter(({ kind }) => kind === wanted).length;
  const errors = report.robots.map((each, robot) => ({
    robot: each.name,
    max: countedErrorOf(each),
    declared: vehicleOf(mission, robot).trackingError,
  }));
  const trackingError = errors.reduce((worst, error) =>
    error.max * worst.declared > worst.max * error.declared ? error : worst,
  );
  const coasted = report.robots
    .filter((each) => each.trackingError.counted !== undefined)
    .reduce((most, each) => Math.max(most, each.trackingError.max), 0);
  return {
    model,
    modelReason,
    conditions,
    completed,
    flown: { ok: report.ok, duration: report.duration, legs: report.legs },
    measured,
    collisions,
    trackingError: coasted > trackingError.max ? { ...trackingError, coasted } : trackingError,
    guard: { interventions: count("guard"), stops: count("guard-stop") },
    stalls: count("stall"),
    replans: count("replan"),
    failsafes: events.filter(({ kind }) => FAILSAFES.includes(kind)),
    finds: report.metrics?.finds ?? [],
  };
}
