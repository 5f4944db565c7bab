import { axisColumns, namesAxes } from "./axes.ts";
import { type Column, parseTitle, readColumns } from "./columns.ts";
import { ambiguous, checkCoordinate, checkLimit, malformed } from "./file.ts";
import { LIMITS } from "./limits.ts";
import type { Samples } from "./spline.ts";
import type { Row, Table } from "./table.ts";
import { quote } from "./text.ts";
import { ANGLE_UNITS, LENGTH_UNITS, TIME_UNITS, type Units } from "./units.ts";

const TIME = /^(?:t|time|timestamp|time stamp|stamp|elapsed|elapsed time|time elapsed)$/;
const YAW = /^(?:yaw|yaw angle|psi)$/;
const TURN = 2 * Math.PI;
/** A whole turn, as a file with few decimals may round it. */
const ROUNDED_TURN = 6.3;
/** The columns of a file with no header. */
const BARE: [string, Units][] = [
  ["t", TIME_UNITS],
  ["x", LENGTH_UNITS],
  ["y", LENGTH_UNITS],
  ["z", LENGTH_UNITS],
  ["yaw", ANGLE_UNITS],
];

export function namesSamples(titles: string[]): boolean {
  return findColumns(titles, "t", TIME, TIME_UNITS).length > 0 && namesAxes(titles);
}

/** Refuses a stretch of time that is too short or too long to compute with. */
export function checkInterval(seconds: number, what: string, line: number): void {
  if (seconds >= LIMITS.shortest && seconds <= LIMITS.longest) return;
  const most = LIMITS.longest.toLocaleString("en");
  throw malformed(`${what} must be from ${LIMITS.shortest} s to ${most} s, not ${seconds} s`, {
    line,
  });
}

/** The rows of a time-sampled table, in SI units, with yaw unwrapped. */
export function readSamples(table: Table): Samples {
  checkLimit(table.rows.length, LIMITS.samples, "samples in the trajectory");
  const columns = table.header
    ? namedColumns(table.header, table.rows)
    : BARE.slice(0, table.rows[0].fields.length).map(([name, units], index) => ({
        index,
        name,
        unit: "",
        units,
      }));
  // Loggers repeat a row, and a repeat says nothing new.
  const rows = readColumns(table, columns).filter(
    ({ values }, index, all) =>
      index === 0 || values.some((value, at) => value !== all[index - 1].values[at]),
  );
  if (rows.length < 2) throw malformed("a trajectory needs samples at two times or more");

  const [times, x, y, z, yaw] = BARE.map(([name]) => {
    const at = columns.findIndex((column) => column.name === name);
    return Float64Array.from(rows, ({ values }) => (at < 0 ? 0 : values[at] + 0));
  });
  rows.forEach(({ line }, index) => {
    for (const axis of [x, y, z]) checkCoordinate(axis[index], { line });
    if (index > 0) checkStep(times[index - 1], times[index], line);
  });
  const unsure = columns.some(({ name, unit }) => name === "yaw" && unit === "");
  unwrap(yaw, unsure, rows);
  return { times, x, y, z, yaw };
}

function findColumns(titles: string[], name: string, pattern: RegExp, units: Units): Column[] {
  return titles.slice(0, 1000).flatMap((title, index) => {
    const { words, unit } = parseTitle(title, units);
    return pattern.test(words.join(" ")) ? [{ index, name, unit, units }] : [];
  });
}

function namedColumns(header: Row, rows: Row[]): Column[] {
  const { line, fields } = header;
  const found = [
    findColumns(fields, "t", TIME, TIME_UNITS),
    findColumns(fields, "yaw", YAW, ANGLE_UNITS).filter(({ index }) =>
      rows.some((row) => row.fields[index]),
    ),
  ];
  for (const [first, second] of found) {
    if (!second) continue;
    const [one, other] = [first, second].map(({ index }) => quote(fields[index]));
    throw ambiguous(`${one} and ${other} both name the column \`${first.name}\``, {
      line,
      hint: "rename or remove one of them",
    });
  }
  const columns = [...found.flat(), ...axisColumns(header, rows)];
  // A robot is taken to be on the floor only if no other column could be its height.
  if (columns.length === fields.length || columns.some(({ name }) => name === "z")) return columns;
  throw malformed("the file has no heights in a column `z`", {
    line,
    hint: "add the column, with zeros for a ground robot",
  });
}

function checkStep(before: number, time: number, line: number): void {
  if (time > before) return checkInterval(time - before, "the time between two samples", line);
  const problem =
    time === before
      ? `two samples differ, but both are at ${time} s`
      : `the time goes back from ${before} s to ${time} s`;
  throw malformed(problem, {
    line,
    hint: "give each robot its own file, with the rows in order of time",
  });
}

/** Yaw that stays within one turn of zero was wrapped, and takes the short way between samples. */
function unwrap(yaw: Float64Array, unsure: boolean, rows: { line: number }[]): void {
  const isWrapped = yaw.every((angle) => Math.abs(angle) <= ROUNDED_TURN);
  yaw.forEach((angle, index) => {
    const step = angle - (yaw[index - 1] ?? 0);
    if (isWrapped) {
      if (index > 0 && Math.abs(step) > Math.PI + 1e-3)
        yaw[index] -= TURN * Math.round(step / TURN);
      return;
    }
    const { line } = rows[index];
    if (Math.abs(angle) > LIMITS.distance)
      throw malformed(`a yaw of ${angle} rad is too large`, { line });
    if (!unsure || Math.abs(step) <= (index === 0 ? ROUNDED_TURN : Math.PI + 1e-3)) return;
    throw ambiguous(`a yaw of ${angle} may be in degrees or in radians`, {
      line,
      hint: "call the column `yaw (deg)` or `yaw (rad)`",
    });
  });
}
