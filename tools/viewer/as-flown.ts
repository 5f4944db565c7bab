// A report names robots and abridges legs. This gives them back as the executor had them.
import type { Leg, Plan } from "../../compiler/ir/plan.ts";
import type { Report } from "../../runtime/drivers/sim/report.ts";
import type { FlightEvent } from "../../runtime/executor/journal.ts";
import type { Trace } from "../../runtime/executor/trace.ts";
import { Aims } from "../../runtime/metrics/aims.ts";

/** Finds robots' indices from their names. */
export type Roll = (names: readonly string[]) => number[];

export interface Flown {
  plan: Plan;
  report: Report;
  trace: Trace;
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

export function asFlown(plan: Plan, report: Report, trace: Trace): Flown {
  const indices = new Map(plan.robots.map(({ name }, robot) => [name, robot]));
  const roll: Roll = (names) => names.flatMap((name) => indices.get(name) ?? []);
  const aims = new Aims(plan);
  const planned = new Map(plan.legs.map((leg) => [`${leg.index} ${leg.line}`, leg]));
  const legs = report.legs.map((summary): Leg => {
    const { index, line, start, end } = summary;
    const leg = planned.get(`${index} ${line}`);
    const named = summary.robots && roll(summary.robots);
    const step = aims.stepOf({ index, line, robots: named ?? [] });
    // A leg that was planned anew in flight does not keep to the plan's diagrams.
    const isSame =
      leg && summary.coordination && Math.abs(end - start - leg.end + leg.start) < 1e-6;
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
