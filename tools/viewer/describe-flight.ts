import { vehicleOf } from "../../compiler/ir/mission.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import { flies } from "../../compiler/ir/vehicle.ts";
import type { Report } from "../../runtime/drivers/sim/report.ts";
import type { Trace } from "../../runtime/executor/trace.ts";
import { packTracks } from "./pack-tracks.ts";
import { packWorld } from "./pack-world.ts";
import type { Listing, Replay, ReplayEvent } from "./replay.ts";
import { separationOf } from "./separation.ts";
import { type Roll, tablesOf } from "./tables.ts";

export interface ReplayInput {
  plan: Plan;
  report: Report;
  trace: Trace;
  /** The text of each file, by the name that spans give it. */
  sources: ReadonlyMap<string, string>;
}

const MOST_COLLISIONS = 1000;
/** Of a longer file, the page shows the mission alone. */
const MOST_LINES = 2000;
const MOST_COLUMNS = 500;

/** Boils a flight down to what the page shows. */
export function describeFlight({ plan, report, trace, sources }: ReplayInput): Replay {
  const { mission } = plan;
  const indices = new Map(plan.robots.map(({ name }, robot) => [name, robot]));
  const roll: Roll = (names) => names.flatMap((name) => indices.get(name) ?? []);
  const groups = new Groups();
  const world = packWorld(mission.world);
  return {
    mission: mission.name,
    map: mission.world.name,
    origin: `${report.model} simulation, seed ${report.seed}`,
    duration: trace.times[trace.times.length - 1],
    ...world,
    robots: plan.robots.map(({ name }, robot) => {
      const vehicle = vehicleOf(mission, robot);
      return { name, radius: vehicle.radius, flies: flies(vehicle) };
    }),
    tracks: packTracks(trace, world.offset),
    legs: plan.legs.map(({ step, start, end, status, method, line, span, robots }) => ({
      step,
      start,
      end,
      status,
      method,
      line,
      endLine: Math.max(line, span.endLine),
      group: groups.indexOf(robots),
    })),
    events: eventsOf(plan, report, roll, groups),
    groups: groups.all,
    collisions: report.collisions.length,
    separation: separationOf(mission, trace),
    tables: tablesOf(plan, report, roll),
    source: listingOf(plan, sources),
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

function eventsOf(plan: Plan, report: Report, roll: Roll, groups: Groups): ReplayEvent[] {
  const actions = plan.actions.map(({ action, time, robots, line, arguments: { colour } }) => ({
    kind: action,
    time,
    group: groups.indexOf(robots),
    detail: colour?.value.type === "string" ? colour.value.value : undefined,
    line,
  }));
  const struck = { robot: undefined, obstacle: "with an obstacle", bounds: "with the bounds" };
  const collisions = report.collisions.slice(0, MOST_COLLISIONS).map(({ kind, time, robots }) => ({
    kind: "collision",
    time,
    group: groups.indexOf(roll(robots)),
    detail: struck[kind],
  }));
  return [...actions, ...collisions].sort((a, b) => a.time - b.time);
}

function listingOf(plan: Plan, sources: ReplayInput["sources"]): Listing | undefined {
  const { file, line } = plan.mission.span;
  const lines = sources
    .get(file)
    ?.trimEnd()
    .split(/\r\n?|\n/);
  if (!lines) return undefined;
  const lastStep = Math.max(
    plan.legs.reduce((last, { span }) => Math.max(last, span.endLine), line),
    plan.actions.reduce((last, action) => Math.max(last, action.line), line),
  );
  const [first, last] = lines.length > MOST_LINES ? [line, lastStep + 1] : [1, lines.length];
  return {
    file,
    firstLine: first,
    lines: lines
      .slice(first - 1, last)
      .map((text) => (text.length > MOST_COLUMNS ? `${text.slice(0, MOST_COLUMNS)}…` : text)),
  };
}
