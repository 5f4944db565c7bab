import { formatLength, formatNumber } from "../../../../compiler/ir/format.ts";
import { countUpTo } from "../../../../runtime/metrics/sampling.ts";
import type { Plot, Run } from "../../replay.ts";
import type { Surface } from "../dom.ts";
import type { Player } from "../player.ts";
import { COLOURS } from "../theme.ts";
import { type Band, drawLegend, drawLevels, HEADING } from "./band.ts";

/** Where the peak is this many times the mean, the axis is a square root. */
const LINEAR_RANGE = 12;

export function drawPlot(
  surface: Surface,
  { name, unit, lines, runs }: Plot,
  band: Band,
  xOf: (time: number) => number,
): void {
  const all = runs.flatMap(({ values }) => values.flat());
  const most = all.reduce((a, b) => Math.max(a, b), 0) || 1;
  const moving = all.filter((value) => value > 0);
  const mean = moving.reduce((a, b) => a + b, 0) / moving.length;
  const power = most > LINEAR_RANGE * mean ? 0.5 : 1;
  const yOf = (value: number): number =>
    band.top + band.height - (value / most) ** power * (band.height - HEADING - 4);
  // Half a robot is no level to mark.
  const middle = unit === "" ? [] : [Number((most * 0.5 ** (1 / power)).toPrecision(2))];
  drawLevels(surface, band, [most, ...middle, 0], yOf, (value) => word(value, unit));

  const shown = [...lines.entries()].filter(([at]) =>
    runs.some((run) => run.values[at].length > 0),
  );
  for (const [line, { tone, dashed }] of shown.toReversed()) {
    for (const run of runs.filter(({ values }) => values[line].length > 0)) {
      const points = run.times.map((time, row) => [xOf(time), yOf(valueOf(run, line, row))]);
      surface.line(points, COLOURS[tone], dashed ? 1 : 1.5, dashed ? [4, 3] : []);
    }
  }
  drawLegend(surface, band, name, [
    ...shown.map(([, { label, tone, dashed }]) => [
      `${dashed ? "╌" : "━"} ${label}`,
      COLOURS[tone],
    ]),
    ...(power < 1 ? [["square-root scale", COLOURS.muted]] : []),
  ]);
}

/** The plot's values now: for the picked robot's group, if several have some. */
export function readPlot({ time, picked, replay }: Player, { unit, lines, runs }: Plot): string {
  const current = runs.filter(({ times }) => {
    // A run's first and last rows stand for the time around them.
    const slack = (2 * (times.at(-1)! - times[0])) / times.length;
    return times[0] - slack <= time && time <= times.at(-1)! + slack;
  });
  const own = current.filter(({ group }) => replay.groups[group].includes(picked ?? -1));
  const choices = own.length > 0 ? own : current;
  const run = choices.find(({ times }) => times[0] <= time && time < times.at(-1)!) ?? choices[0];
  if (!run) return "";
  const { times, values } = run;
  const next = Math.min(countUpTo(times, time), times.length - 1);
  const row = next > 0 && time - times[next - 1] < times[next] - time ? next - 1 : next;
  const readings = lines.flatMap(({ label }, line) =>
    values[line].length > 0 ? `${label} ${word(valueOf(run, line, row), unit)}` : [],
  );
  return readings.join(", ");
}

function valueOf({ values }: Run, line: number, row: number): number {
  return values[line][row] ?? values[line][0];
}

function word(value: number, unit: string): string {
  return unit === "m" ? formatLength(value) : `${formatNumber(value)} ${unit}`.trim();
}
