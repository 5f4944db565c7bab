import { formatLength, formatLengths, formatNumber, formatTime } from "../../compiler/ir/format.ts";
import { vehicleOf } from "../../compiler/ir/mission.ts";
import type { Extreme } from "../../compiler/ir/plan.ts";
import { flies } from "../../compiler/ir/vehicle.ts";
import { countedErrorOf } from "../../runtime/drivers/sim/report.ts";
import { type Flown, isReal, type Roll, timeFlown } from "./as-flown.ts";
import { isBreach } from "./breach.ts";
import type { Row, Table } from "./replay.ts";

const MOST_NOTES = 50;

const RATES = [
  { label: "Speed", figure: "speed", limit: "maxSpeed", unit: "m/s" },
  { label: "Climb", figure: "climb", limit: "maxClimb", unit: "m/s" },
  { label: "Descent", figure: "descent", limit: "maxDescent", unit: "m/s" },
  { label: "Acceleration", figure: "acceleration", limit: "maxAcceleration", unit: "m/s²" },
  { label: "Turn rate", figure: "turnRate", limit: "maxTurnRate", unit: "°/s" },
] as const;

const DISTANCES = [
  { label: "Separation", figure: "separation" },
  { label: "Clearance", figure: "clearance" },
] as const;

/** The figures of the proof and of the flight, worded. */
export function tablesOf(flown: Flown): Table[] {
  const planned = [distances(flown), rates(flown)];
  // Whoever opens a real flight wants first to know what happened.
  const tables = isReal(flown.report)
    ? [measures(flown), notes(flown), ...planned]
    : [...planned, measures(flown)];
  return tables.filter(({ rows }) => rows.length > 0);
}

function distances(flown: Flown): Table {
  const [{ mission }, { proof }] = [flown.plan, flown.report];
  const downwash = proof.separation && mission.vehicles.some((vehicle) => vehicle.downwash);
  return {
    title: "Least distances",
    columns: ["Planned", "Limit", "Worst case"],
    rows: DISTANCES.flatMap(({ label, figure }) => {
      const approach = proof[figure];
      if (!approach) return [];
      const { value, limit, worstCase } = approach;
      const lengths =
        Math.abs(value - limit) < 1e-6
          ? [formatLength(value), formatLength(limit)]
          : formatLengths(value, limit);
      const worst = formatLength(Number(worstCase.toFixed(4)));
      const row = plannedRowOf(label, [...lengths, worst], approach, flown);
      return [{ ...row, breach: isBreach(value, limit) }];
    }),
    note: `Worst case: after tracking error.${downwash ? " Downwash adds to the limit." : ""}`,
  };
}

function rates(flown: Flown): Table {
  const [{ mission, duration }, { proof }] = [flown.plan, flown.report];
  const airborne = mission.robots.some((_, robot) => flies(vehicleOf(mission, robot)));
  const shown = RATES.filter(({ figure }) => airborne || !["climb", "descent"].includes(figure));
  const rows = shown.map(({ label, figure, limit, unit }): Row => {
    const word = (value: number): string =>
      unit === "°/s"
        ? `${formatNumber((value * 180) / Math.PI)}${unit}`
        : `${formatNumber(value)} ${unit}`;
    // The limit is that of the robot that reaches the figure.
    const [robot] = flown.roll(proof[figure].robots);
    const known = robot !== undefined || mission.vehicles.length === 1;
    const most = known ? vehicleOf(mission, robot ?? 0)[limit] : Infinity;
    const { value } = proof[figure];
    const cells = [word(value), known ? word(most) : ""];
    const row = value > 1e-9 ? plannedRowOf(label, cells, proof[figure], flown) : { label, cells };
    return { ...row, breach: isBreach(most, value) };
  });
  const longest = mission.requirements.duration;
  if (longest) {
    const cells = [formatTime(duration), formatTime(longest.value)];
    rows.push({ label: "Duration", cells, breach: isBreach(longest.value, duration) });
  }
  return { title: "Peaks", columns: ["Planned", "Limit"], rows };
}

function measures({ plan: { mission }, report, roll }: Flown): Table {
  const { measured, robots, metrics } = report;
  const rows = DISTANCES.flatMap(({ label, figure }) => {
    const extreme = measured[figure];
    const planned = report.proof[figure];
    const beside = isReal(report) ? [planned ? formatLength(planned.value) : ""] : [];
    return extreme ? [rowOf(label, [formatLength(extreme.value), ...beside], extreme, roll)] : [];
  });
  const error = robots.reduce((most, { trackingError }) => Math.max(most, trackingError.max), 0);
  const strays = robots.some((each, robot) =>
    isBreach(vehicleOf(mission, robot).trackingError, countedErrorOf(each)),
  );
  const distance = robots.reduce((sum, robot) => sum + robot.distance, 0);
  rows.push(
    { label: "Tracking error", cells: [formatLength(Number(error.toFixed(4)))], breach: strays },
    {
      label: mission.robots.length > 1 ? "Distance, all robots" : "Distance",
      cells: [formatLength(distance)],
    },
  );
  for (const { source, time, error: miss } of metrics?.finds ?? []) {
    const cells = [formatLength(Number(miss.toFixed(4)))];
    rows.push({ label: `Error in finding ${source}`, cells, moment: { time, robots: [] } });
  }
  if (!isReal(report)) {
    return { title: `In the ${report.model} simulator`, columns: ["Measured"], rows };
  }
  return {
    title: "In flight",
    columns: ["Estimated", "Planned"],
    rows: rows.map((row) => ({ ...row, cells: [row.cells[0], row.cells[1] ?? ""] })),
    note: "By the robots' own estimates, while they were heard.",
  };
}

/** The warnings and errors that were noted in a real flight's log. */
function notes({ report }: Flown): Table {
  const noted = isReal(report) ? report.notes.filter(({ level }) => level !== "info") : [];
  const rows = noted.slice(0, MOST_NOTES).map(({ time, level, text }): Row => {
    return { label: text, cells: [level], moment: { time, robots: [] }, breach: level === "error" };
  });
  return { title: "Notes", columns: [""], rows };
}

function plannedRowOf(label: string, cells: string[], extreme: Extreme, flown: Flown): Row {
  const time = timeFlown(flown, extreme);
  return rowOf(label, cells, time === undefined ? undefined : { ...extreme, time }, flown.roll);
}

function rowOf(label: string, cells: string[], extreme: Extreme | undefined, roll: Roll): Row {
  return { label, cells, moment: extreme && { time: extreme.time, robots: roll(extreme.robots) } };
}
