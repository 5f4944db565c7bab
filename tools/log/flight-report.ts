import { type Diagnostic, hasErrors } from "../../compiler/ir/diagnostic.ts";
import { stepsOf } from "../../compiler/ir/mission.ts";
import type { Leg } from "../../compiler/ir/plan.ts";
import {
  diagnoseCollisions,
  named,
  type Report,
  type RobotReport,
  summariseFlownLeg,
} from "../../runtime/drivers/sim/report.ts";
import { measureFlight } from "../../runtime/metrics/measure-flight.ts";
import type { Estimates } from "./estimates.ts";
import type { Note } from "./format.ts";
import { judgeFlight } from "./judge.ts";
import type { LoggedFlight } from "./read-log.ts";

/** What a log says of a real flight. All that is measured rests on the robots' own estimates. */
export interface FlightReport extends Omit<
  Report,
  "format" | "model" | "modelReason" | "conditions" | "robots"
> {
  format: "skein-flight-report";
  /** ISO 8601, in UTC. */
  startedAt: string;
  /** The log ends before the flight did, so `completed` is false for want of knowing. */
  cutShort: boolean;
  /** What is wrong with the log's file, if it is damaged. */
  damage?: string;
  /** The battery is the last that the robot reported, if it did. */
  robots: (Omit<RobotReport, "battery"> & { virtual: boolean; battery?: number })[];
  notes: Note[];
}

/** The diagnostics are all of the flight's: those that it raised, and the collisions. */
export function reportFlight(
  log: LoggedFlight,
  estimates: Estimates,
): { report: FlightReport; diagnostics: Diagnostic[] } {
  const { plan, end } = log;
  const duration = log.times.at(-1)!;
  const legs = legsOf(log, duration);
  const events = [...log.events, ...estimates.silences].sort((a, b) => a.time - b.time);
  const { measured, collisions } = judgeFlight(plan.mission, estimates);
  const metrics = measureFlight(plan, estimates.bridged, legs, events);
  const contacts = diagnoseCollisions(plan, collisions, legs).map((contact) => ({
    ...contact,
    message: contact.message.replace(/ in the simulator$/, ", by the estimates in the log"),
  }));
  const diagnostics = [...contacts, ...log.diagnostics];
  const completed = end?.completed ?? false;
  const report: FlightReport = {
    format: "skein-flight-report",
    version: 1,
    ok: completed && !hasErrors(diagnostics),
    mission: plan.mission.name,
    seed: plan.seed,
    startedAt: log.startedAt!.toISOString(),
    cutShort: !end,
    damage: log.damage,
    completed,
    duration,
    legs: legs.map((leg) => summariseFlownLeg(plan, leg)),
    proof: plan.proof,
    measured,
    collisions,
    actions: log.actions.map((action) => named(plan, action)),
    events: events.map((event) => named(plan, event)),
    diagnostics: log.diagnostics,
    notes: log.notes,
    robots: plan.robots.map(({ name }, robot) => ({
      name,
      virtual: log.virtual.includes(robot),
      distance: metrics.robots[robot].length,
      trackingError: estimates.trackingErrors[robot],
      battery: log.robots[robot].battery,
    })),
    metrics,
  };
  return { report, diagnostics };
}

/**
 * The executor lists a proven leg before it is flown, and marks a handler's only once it is over.
 * In a log that stops meanwhile, neither has been put right.
 */
function legsOf({ plan, legs }: LoggedFlight, duration: number): Leg[] {
  const steps = stepsOf(plan.mission.body);
  return legs
    .filter(({ start }) => start <= duration)
    .map((leg) => {
      const span = steps.at(leg.index)?.span;
      const isOfBody = span?.line === leg.span.line && span.column === leg.span.column;
      return { ...leg, end: Math.min(leg.end, duration), index: isOfBody ? leg.index : -1 };
    });
}
