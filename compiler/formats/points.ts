import type { Point } from "../ir/world.ts";
import { type Column, parseTitle, readColumns } from "./columns.ts";
import { ambiguous, checkCoordinate, checkLimit, malformed, type ReadFile } from "./file.ts";
import { LIMITS } from "./limits.ts";
import { isNumeral } from "./numeral.ts";
import { parseTable, type Row, type Table } from "./table.ts";
import { parseTextFile, quote } from "./text.ts";
import { LENGTH_UNITS } from "./units.ts";

/** The names of each axis. The letter wins over the others. */
const AXES = [
  ["x", "east", "easting"],
  ["y", "north", "northing"],
  ["z", "up", "height", "altitude", "alt"],
];
const FILLER = /^(?:pos|position|coord|coords|coordinate|coordinates|axis|value)$/;
const HINT = "name the columns in a first row, such as `x,y,z`";

/** The points of a CSV file, in metres. They have a height if the file has a column for it. */
export function readPoints(path: string, read: ReadFile): Point[] {
  return parseTextFile(path, read, LIMITS.textBytes, (text) => {
    const table = parseTable(text, (fields) =>
      [0, 1].every((axis) => findAxis(fields, axis).length > 0),
    );
    checkLimit(table.rows.length, LIMITS.points, "points in the file");
    const columns = table.header ? namedColumns(table.header, table.rows) : bareColumns(table);
    const rows = readColumns(table, columns);
    if (rows.length === 0) throw malformed("the file has a header but no points");
    return rows.map(({ line, values }): Point => {
      const [x, y, z] = values.map((metres) => checkCoordinate(metres, { line }));
      return values.length === 2 ? [x, y] : [x, y, z];
    });
  });
}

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

function namedColumns({ line, fields }: Row, rows: Row[]): Column[] {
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
    throw ambiguous(`${x} and ${y} may not be a point's coordinates`, { line, hint: HINT });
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

/** With no header, the two or three columns that hold numbers are x, y and z. */
function bareColumns({ titles, rows, delimiter }: Table): Column[] {
  const numeric = new Set<number>();
  for (const { fields } of rows) {
    for (let index = 0; index < fields.length && numeric.size <= 100; index++) {
      if (!numeric.has(index) && isNumeral(fields[index])) numeric.add(index);
    }
  }
  const indices = [...numeric].sort((first, second) => first - second);
  const above = titles.at(-1);
  if (
    above &&
    indices.length > 1 &&
    above.fields.length === rows[0].fields.length &&
    !/^[#%/]/.test(above.fields[0])
  ) {
    const geographic = above.fields.some((title) => /^(?:lat|lon|lng)/i.test(title));
    throw malformed(`the header ${quote(above.fields.join(delimiter))} lacks \`x\` or \`y\``, {
      line: above.line,
      hint: geographic
        ? "points are in metres east and north; write a place on Earth as `geo(latitude, longitude)`"
        : "call the columns `x`, `y` and `z`, or start this line with `#` if it is a title",
    });
  }
  if (indices.length < 2) {
    throw malformed("a point needs two or three numbers", {
      line: rows[0].line,
      hint: "write a point on each line, such as `1.5,2,0.8`",
    });
  }
  if (indices.length > 3) {
    const commas =
      delimiter === "," ? "; if it has decimal commas, put `;` between the columns" : "";
    throw ambiguous(
      "the file has more than three columns of numbers, and no header to tell them apart",
      {
        line: rows.find(({ fields }) => fields.length > indices[3])?.line,
        hint: HINT + commas,
      },
    );
  }
  return indices.map((index, axis) => ({
    index,
    name: AXES[axis][0],
    unit: "",
    units: LENGTH_UNITS,
  }));
}
