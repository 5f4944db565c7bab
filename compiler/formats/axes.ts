import { type Column, parseTitle } from "./columns.ts";
import { ambiguous } from "./file.ts";
import type { Row } from "./table.ts";
import { quote } from "./text.ts";
import { LENGTH_UNITS } from "./units.ts";

/** The names of each axis. The letter wins over the others. */
export const AXES = [
  ["x", "east", "easting"],
  ["y", "north", "northing"],
  ["z", "up", "height", "altitude", "alt"],
];
const FILLER = /^(?:pos|position|coord|coords|coordinate|coordinates|axis|value)$/;

/** The columns that best name an axis. `qualifier` is the rest of a title such as `goal_x`. */
function findAxis(titles: string[], axis: number): (Column & { qualifier: string })[] {
  const [name] = AXES[axis];
  const matches = titles.slice(0, 1000).flatMap((title, index) => {
    const { words, unit } = parseTitle(title, LENGTH_UNITS);
    const telling = words.filter((word) => !FILLER.test(word));
    const word = telling.find((candidate) => AXES[axis].includes(candidate));
    if (word === undefined || telling.length > 2) return [];
    const qualifier = telling.find((other) => other !== word) ?? "";
    const rank = (qualifier ? 2 : 0) + (word === name ? 0 : 1);
    return [{ index, name, unit, units: LENGTH_UNITS, qualifier, rank }];
  });
  const best = Math.min(...matches.map(({ rank }) => rank));
  return matches.filter(({ rank }) => rank === best);
}

/** Whether a row names the columns x and y. */
export function namesAxes(titles: string[]): boolean {
  return [0, 1].every((axis) => findAxis(titles, axis).length > 0);
}

/** The columns x, y and, if there is one, z. */
export function axisColumns({ line, fields }: Row, rows: Row[]): Column[] {
  const found = AXES.map((_, axis) => findAxis(fields, axis));
  // Neither `velocity_z` beside `x` and `y`, nor a column that was left empty, is a height.
  const { qualifier } = found[0][0];
  found[2] = found[2].filter(
    (column) =>
      (column.qualifier === "" || column.qualifier === qualifier) &&
      rows.some((row) => row.fields[column.index]),
  );
  for (const [first, second] of found) {
    if (!second) continue;
    const [one, other] = [first, second].map(({ index }) => quote(fields[index]));
    throw ambiguous(`both ${one} and ${other} may be the column \`${first.name}\``, {
      line,
      hint: `call just one of them \`${first.name}\``,
    });
  }
  if (found[1][0].qualifier !== qualifier || /^(?:px|pixels?|deg|dm|yd|[uμ]m)$/.test(qualifier)) {
    const [x, y] = found.slice(0, 2).map(([{ index }]) => quote(fields[index]));
    throw ambiguous(`${x} and ${y} may not be a point's coordinates`, {
      line,
      hint: "call the columns `x`, `y` and `z`, with any unit in brackets: `x (cm)`",
    });
  }
  const unit = unitColumn(fields, rows);
  return found.flat().map((column) => ({ ...column, unit: column.unit || unit }));
}

/** The unit that a column called `unit` gives every row. A column of that name may hold names. */
function unitColumn(titles: string[], rows: Row[]): string {
  const index = titles.findIndex((title) => /^units?$/i.test(title));
  const unitOf = (row: Row): string => row.fields[index]?.toLowerCase() ?? "";
  const unit = rows.map(unitOf).find((text) => LENGTH_UNITS.has(text));
  const odd = rows.find((row) => unitOf(row) !== unit);
  if (unit === undefined || !odd) return unit ?? "";
  throw ambiguous(`this row's unit differs from ${quote(unit)}, which others have`, {
    line: odd.line,
    hint: "give all rows one unit, or write it after each number",
  });
}
