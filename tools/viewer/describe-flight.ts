import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import { allStepsOf, vehicleOf } from "../../compiler/ir/mission.ts";
import type { Leg } from "../../compiler/ir/plan.ts";
import { argumentOf } from "../../compiler/ir/value.ts";
import { flies } from "../../compiler/ir/vehicle.ts";
import { diagnoseCollisions } from "../../runtime/drivers/sim/report.ts";
import { isMeasured } from "../../runtime/metrics/measure-flight.ts";
import { asFlown, type Flight, type Flown, isReal, type Roll, timeFlown } from "./as-flown.ts";
import { isBreach } from "./breach.ts";
import { caveatsOf } from "./caveats.ts";
import { fieldsOf, searchesOf } from "./fields.ts";
import { incidentsOf, originOf } from "./incidents.ts";
import { Listings } from "./listings.ts";
import { metricTablesOf } from "./metric-tables.ts";
import { packPlan } from "./pack-plan.ts";
import { packSpells } from "./pack-spells.ts";
import { packTracks } from "./pack-tracks.ts";
import { packWorld } from "./pack-world.ts";
import { plotsOf } from "./plots.ts";
import type { Finding, Replay, ReplayEvent, ReplayLeg, Separation, Status } from "./replay.ts";
import { separationOf } from "./separation.ts";
import { tablesOf } from "./tables.ts";

export interface ReplayInput extends Flight {
  /** The text of each file, by the name that spans give it. It may be empty. */
  sources: ReadonlyMap<string, string>;
  /** Listed on the page, each at its `details.time` and with its `details.robots`. */
  diagnostics?: readonly Omit<Diagnostic, "span">[];
}

const MOST_FINDINGS = 200;
const MOST_MEASURED_LEGS = 100;
/** Seconds. Less than this after the last leg is the flight's last tick or two. */
const LEAST_LANDING = 0.2;

/** Boils a flight down to what the page shows. */
export function describeFlight(input: ReplayInput): Replay {
  const { plan, report, trace, heard, bridged } = input;
  const { mission } = plan;
  const flown = { ...asFlown(plan, report, trace), heard, bridged };
  const { roll, groups } = flown;
  const listings = new Listings(input.sources);
  // The mission's own file comes first, even if it has no step.
  listings.placeOf(mission.span);
  const findings = findingsOf(input, roll);
  const errors = findings.filter(({ severity }) => severity === "error");
  // A failsafe or a missed deadline ends a flight, and takes nothing from what was proven of it.
  const setbacks = new Set(report.diagnostics.map(({ message }) => message));
  const breaches = errors.filter(({ message }) => !setbacks.has(message));
  const world = packWorld(mission, flown.events);
  return {
    mission: mission.name,
    map: mission.world.name,
    origin: originOf(report),
    real: realityOf(flown),
    unguarded: !isReal(report) && !report.conditions.guard,
    completed: report.completed,
    duration: trace.times[trace.times.length - 1],
    ...world,
    robots: plan.robots.map(({ name }, robot) => {
      const vehicle = vehicleOf(mission, robot);
      const virtual = (isReal(report) && report.robots[robot].virtual) || undefined;
      return {
        name,
        vehicle: vehicle.name,
        radius: vehicle.radius,
        flies: flies(vehicle),
        virtual,
      };
    }),
    tracks: packTracks(trace, world.offset),
    planned: packPlan(plan, trace, world.offset),
    legs: [...legsOf(flown, breaches, listings), ...landingOf(flown)],
    events: [...actionsOf(flown, listings), ...incidentsOf(flown)].sort((a, b) => a.time - b.time),
    plots: plotsOf(flown),
    spells: packSpells(flown.events),
    searches: searchesOf(flown, world.offset),
    groups: groups.all,
    findings: [...new Set([...errors, ...findings])].slice(0, MOST_FINDINGS),
    errors: errors.length,
    safe: breaches.length === 0,
    separation: plotOf(flown),
    tables: tablesOf(flown),
    metrics: report.metrics && metricTablesOf(report.metrics.flight),
    listings: listings.all(),
  };
}

function realityOf({ plan: { mission }, report }: Flown): Replay["real"] {
  if (!isReal(report)) return undefined;
  const strayed = report.robots.some(({ trackingError }, robot) =>
    isBreach(vehicleOf(mission, robot).trackingError, trackingError.max),
  );
  return { caveats: caveatsOf(report), cutShort: report.cutShort, strayed };
}

function legsOf(flown: Flown, errors: Finding[], listings: Listings): ReplayLeg[] {
  const { legs, report, groups } = flown;
  const measured = legs.filter(isMeasured);
  const measures = new Map(
    report.metrics?.legs.slice(0, MOST_MEASURED_LEGS).map((each, at) => [measured[at], each]),
  );
  return legs.map((leg): ReplayLeg => {
    const { step, start, end, method, coverage, coordination } = leg;
    const [group, place] = [groups.indexOf(leg.robots), listings.placeOf(leg.span)];
    return {
      step,
      start,
      end,
      method,
      coverage,
      coordination,
      group,
      place,
      status: statusOf(leg, errors),
      cause: leg.index < 0 ? "handler" : undefined,
      fields: fieldsOf(flown, leg),
      metrics: measures.has(leg) ? metricTablesOf(measures.get(leg)!) : undefined,
    };
  });
}

/** Robots that are still aloft when a mission is cut short land, and that is no leg of the report. */
function landingOf({ plan, report, groups }: Flown): ReplayLeg[] {
  const [start, end] = [
    report.legs.reduce((last, leg) => Math.max(last, leg.end), 0),
    report.duration,
  ];
  // A log may stop between two legs of a flight in which nothing had gone wrong.
  const isUnexplained = isReal(report) && report.cutShort && report.diagnostics.length === 0;
  if (report.completed || isUnexplained || end - start < LEAST_LANDING) return [];
  const group = groups.indexOf([...plan.robots.keys()]);
  return [{ step: "land", start, end, status: "rehearsed", cause: "failsafe", group }];
}

/** The simulator's own findings are listed whether or not the caller passes them on. */
function findingsOf({ plan, report, diagnostics = [] }: ReplayInput, roll: Roll): Finding[] {
  const listed = new Set(diagnostics.map(({ message }) => message));
  const collisions = isReal(report) ? [] : diagnoseCollisions(plan, report.collisions);
  const own = [...collisions, ...report.diagnostics];
  const all = [...diagnostics, ...own.filter(({ message }) => !listed.has(message))];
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

function actionsOf({ plan, report, roll, groups }: Flown, listings: Listings): ReplayEvent[] {
  const { mission } = plan;
  // An action knows its line, and only its step knows the file.
  const steps = allStepsOf(mission);
  const spans = new Map(steps.map(({ verb, span }) => [`${verb} ${span.line}`, span]));
  return report.actions.map(({ action, time, robots, line, arguments: given }) => ({
    action,
    time,
    group: groups.indexOf(roll(robots)),
    colour: argumentOf(given, "colour", "string"),
    place: listings.placeOf(
      spans.get(`${action} ${line}`) ?? { ...mission.span, line, endLine: line },
    ),
  }));
}

function plotOf(flown: Flown): Separation | undefined {
  const { plan, report, trace, heard } = flown;
  const strays = isReal(report) || report.model !== "kinematic";
  const separation = separationOf(plan.mission, trace, { strays, heard });
  const approach = report.proof.separation;
  const time = approach && timeFlown(flown, approach);
  if (!separation || !approach || time === undefined) return separation;
  return { ...separation, least: { time, distance: approach.value, limit: approach.limit } };
}
