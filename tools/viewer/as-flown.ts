// A report names robots and abridges legs. This gives them back as the executor had them.
import type { Extreme, Leg, Plan } from "../../compiler/ir/plan.ts";
import type { Report } from "../../runtime/drivers/sim/report.ts";
import type { FlightEvent } from "../../runtime/executor/journal.ts";
import type { Trace } from "../../runtime/executor/trace.ts";
import { Aims } from "../../runtime/metrics/aims.ts";
import type { FlightReport } from "../log/flight-report.ts";

/** Finds robots' indices from their names. */
export type Roll = (names: readonly string[]) => number[];

/** A flight in the simulator, or a real one from its log. */
export interface Flight {
  plan: Plan;
  report: Report | FlightReport;
  trace: Trace;
  /** Of a real flight: 1 where a pose of the trace rests on the robot's fixes. */
  heard?: Uint8Array;
  /** Of a real flight: the trace without the leap of a robot that is heard again. */
  bridged?: Trace;
}

export interface Flown extends Flight {
  legs: Leg[];
  events: FlightEvent[];
  aims: Aims;
  roll: Roll;
  groups: Groups;
}

/** A show lights the same thousand robots many times over, and the page lists them once. */
export class Groups {
  readonly all: number[][] = [];
  private readonly known = new Map<string, number>();

  indexOf(robots: number[]): number {
    const key = robots.join();
    const index = this.known.get(key) ?? this.all.push(robots) - 1;
    this.known.set(key, index);
    return index;
  }
}

export function isReal(report: Flight["report"]): report is FlightReport {
  return report.format === "skein-flight-report";
}

export function asFlown(plan: Plan, report: Flight["report"], trace: Trace): Flown {
  const indices = new Map(plan.robots.map(({ name }, robot) => [name, robot]));
  const roll: Roll = (names) => names.flatMap((name) => indices.get(name) ?? []);
  const aims = new Aims(plan);
  const planned = new Map(plan.legs.map((leg) => [`${leg.index} ${leg.line}`, leg]));
  const legs = report.legs.map((summary): Leg => {
    const { index, line } = summary;
    const leg = planned.get(`${index} ${line}`);
    const named = summary.robots && roll(summary.robots);
    const step = aims.stepOf({ index, line, robots: named ?? [] });
    // A leg that was planned anew in flight does not keep to the plan's diagrams.
    const isSame = leg && summary.coordination && lastsAsLong(summary, leg);
    return {
      ...summary,
      robots: named ?? leg?.robots ?? step?.robots ?? [],
      span: leg?.span ?? step?.span ?? { ...plan.mission.span, line, endLine: line },
      coordination: isSame ? leg.coordination : undefined,
    };
  });
  const events = report.events.map((event) => ({ ...event, robots: roll(event.robots) }));
  return { plan, report, trace, legs, events, aims, roll, groups: new Groups() };
}

/**
 * When the flight passed a moment of the plan. Absent if it never did, or if a reactive leg went
 * its own way there, since the plan's figures are then those of the rehearsal.
 */
export function timeFlown(
  { plan, legs, roll }: Flown,
  { time, robots }: Extreme,
): number | undefined {
  const [robot] = roll(robots);
  const during = plan.legs.filter(({ start, end }) => start <= time && time <= end && start < end);
  const planned = during.find((leg) => leg.robots.includes(robot)) ?? during[0];
  if (!planned) return plan.legs.length === 0 ? time : undefined;
  const flown = legs.find(({ index, line }) => index === planned.index && line === planned.line);
  return flown && lastsAsLong(flown, planned) ? time + (flown.start - planned.start) : undefined;
}

function lastsAsLong(
  first: Pick<Leg, "start" | "end">,
  second: Pick<Leg, "start" | "end">,
): boolean {
  return Math.abs(first.end - first.start - (second.end - second.start)) < 1e-6;
}
