import { formatLength, formatNumber, formatTime } from "../../compiler/ir/format.ts";
import type { Extent, LegMeasures, Measures } from "../../runtime/metrics/metrics.ts";
import { RATES } from "./plots.ts";
import type { Row, Table } from "./replay.ts";

const TALLIES = [
  ["Shell contacts", "shellContacts"],
  ["Guard interventions", "guardInterventions"],
  ["Guard stops", "guardStops"],
] as const;

/** The metrics of a flight or of a leg, worded. */
export function metricTablesOf(measures: Measures & Pick<LegMeasures, "goalDistance">): Table[] {
  const { duration, length, formation, goalDistance } = measures;
  const travel = [
    row("Time", formatTime(duration)),
    row(formation ? "Path length" : "Path", ...[length.mean, length.max].map(metres)),
    ...(formation ? [row("Centroid's path", metres(length.centroid))] : []),
    ...RATES.map(({ name, figure, unit }) => {
      const { mean, max } = measures[figure];
      return row(name, ...[mean, max].map((value) => `${figures(value)} ${unit}`));
    }),
  ];
  const shape = formation && [
    extentRow("Area", formation.area, (value) => `${figures(value)} m²`),
    extentRow("Radius", formation.radius, metres),
    extentRow("Closest pair", formation.separation, metres),
    extentRow("Spread", formation.spread, metres),
  ];
  const deviation = formation?.area.deviation;
  const goal =
    goalDistance && row("Distance", metres(goalDistance.start), metres(goalDistance.end));
  const tallies = TALLIES.filter(([, name]) => measures[name].count > 0).map(([label, name]) =>
    row(label, String(measures[name].count), formatTime(measures[name].time)),
  );
  const tables: Table[] = [
    { title: "Motion", columns: ["Mean", "Greatest"], rows: travel },
    {
      title: "Formation",
      columns: ["Least", "Mean", "Greatest", ...(shape?.[0].cells[3] ? ["Nominal"] : [])],
      rows: shape ?? [],
      note: deviation === undefined ? undefined : describeDeviation(deviation),
    },
    { title: "Goal", columns: ["At first", "At last"], rows: goal ? [goal] : [] },
    { title: "Guard and shells", columns: ["Count", "In all"], rows: tallies },
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}

function describeDeviation(deviation: number): string {
  const percent = Math.round(100 * deviation);
  if (percent === 0) return "The mean area is the nominal.";
  return `The mean area is ${Math.abs(percent)} % ${percent > 0 ? "above" : "below"} the nominal.`;
}

function extentRow(label: string, extent: Extent, word: (value: number) => string): Row {
  const { min, mean, max, nominal } = extent;
  return row(label, ...[min, mean, max, ...(nominal === undefined ? [] : [nominal])].map(word));
}

function row(label: string, ...cells: string[]): Row {
  return { label, cells };
}

/** Rounding's last crumbs read as nothing. */
function figures(value: number): string {
  return formatNumber(Number(value.toFixed(4)));
}

function metres(value: number): string {
  return formatLength(Number(value.toFixed(4)));
}
