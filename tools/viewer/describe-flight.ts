import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import { stepsOf, vehicleOf } from "../../compiler/ir/mission.ts";
import type { Leg, Plan } from "../../compiler/ir/plan.ts";
import { argumentOf } from "../../compiler/ir/value.ts";
import { flies } from "../../compiler/ir/vehicle.ts";
import { diagnoseCollisions, type Report } from "../../runtime/drivers/sim/report.ts";
import type { Trace } from "../../runtime/executor/trace.ts";
import { Listings } from "./listings.ts";
import { packTracks } from "./pack-tracks.ts";
import { packWorld } from "./pack-world.ts";
import type { Finding, Replay, ReplayEvent, Separation, Status } from "./replay.ts";
import { separationOf } from "./separation.ts";
import { type Roll, tablesOf } from "./tables.ts";

export interface ReplayInput {
  plan: Plan;
  report: Report;
  trace: Trace;
  /** The text of each file, by the name that spans give it. It may be empty. */
  sources: ReadonlyMap<string, string>;
  /** Listed on the page, each at its `details.time` and with its `details.robots`. */
  diagnostics?: readonly Omit<Diagnostic, "span">[];
}

const MOST_FINDINGS = 200;

/** Boils a flight down to what the page shows. */
export function describeFlight(input: ReplayInput): Replay {
  const { plan, report, trace } = input;
  const { mission } = plan;
  const indices = new Map(plan.robots.map(({ name }, robot) => [name, robot]));
  const roll: Roll = (names) => names.flatMap((name) => indices.get(name) ?? []);
  const groups = new Groups();
  const listings = new Listings(input.sources);
  // The mission's own file comes first, even if it has no step.
  listings.placeOf(mission.span);
  const findings = findingsOf(input, roll);
  const errors = findings.filter(({ severity }) => severity === "error");
  const world = packWorld(mission);
  return {
    mission: mission.name,
    map: mission.world.name,
    origin: `${report.model} simulation, seed ${report.seed}`,
    duration: trace.times[trace.times.length - 1],
    ...world,
    robots: plan.robots.map(({ name }, robot) => {
      const vehicle = vehicleOf(mission, robot);
      return { name, vehicle: vehicle.name, radius: vehicle.radius, flies: flies(vehicle) };
    }),
    tracks: packTracks(trace, world.offset),
    legs: plan.legs.map((leg) => {
      const { step, start, end, method, coverage, coordination } = leg;
      const [group, place] = [groups.indexOf(leg.robots), listings.placeOf(leg.span)];
      const status = statusOf(leg, errors);
      return { step, start, end, status, method, coverage, coordination, group, place };
    }),
    events: eventsOf(plan, groups, listings),
    groups: groups.all,
    findings: [...new Set([...errors, ...findings])].slice(0, MOST_FINDINGS),
    errors: errors.length,
    separation: plotOf(input),
    tables: tablesOf(plan, report, roll),
    listings: listings.all(),
  };
}

/** A show lights the same thousand robots many times over, and the page lists them once. */
class Groups {
  readonly all: number[][] = [];
  private readonly known = new Map<string, number>();

  indexOf(robots: number[]): number {
    const key = robots.join();
    const index = this.known.get(key) ?? this.all.push(robots) - 1;
    this.known.set(key, index);
    return index;
  }
}

/** The simulator's collisions are listed whether or not the caller passes them on. */
function findingsOf({ plan, report, diagnostics = [] }: ReplayInput, roll: Roll): Finding[] {
  const listed = new Set(diagnostics.map(({ message }) => message));
  const collisions = diagnoseCollisions(plan, report.collisions);
  const all = [...diagnostics, ...collisions.filter(({ message }) => !listed.has(message))];
  return all.map(({ code, severity, message, hint, details }) => {
    const time = details?.time;
    const robots = roll([details?.robots ?? details?.robot ?? []].flat().map(String));
    const moment = typeof time === "number" ? { time, robots } : undefined;
    return { code, severity, message, hint, moment };
  });
}

function statusOf({ start, end, robots, status }: Leg, errors: Finding[]): Status {
  const refuted = errors.some(({ moment }) => {
    if (!moment) return true;
    if (moment.time < start || moment.time > end) return false;
    return moment.robots.length === 0 || moment.robots.some((robot) => robots.includes(robot));
  });
  return refuted ? "not proven" : status;
}

function eventsOf({ actions, mission }: Plan, groups: Groups, listings: Listings): ReplayEvent[] {
  // An action knows its line, and only its step knows the file.
  const steps = stepsOf(mission.body);
  const spans = new Map(steps.map(({ verb, span }) => [`${verb} ${span.line}`, span]));
  return actions.map(({ action, time, robots, line, arguments: given }) => ({
    action,
    time,
    group: groups.indexOf(robots),
    colour: argumentOf(given, "colour", "string"),
    place: listings.placeOf(
      spans.get(`${action} ${line}`) ?? { ...mission.span, line, endLine: line },
    ),
  }));
}

function plotOf({ plan, report, trace }: ReplayInput): Separation | undefined {
  const separation = separationOf(plan.mission, trace);
  const approach = report.proof.separation;
  if (!separation || !approach) return separation;
  const { time, value: distance, limit } = approach;
  return { ...separation, least: { time, distance, limit } };
}
