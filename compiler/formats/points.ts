import type { Point } from "../ir/world.ts";
import { AXES, axisColumns, namesAxes } from "./axes.ts";
import { type Column, readColumns } from "./columns.ts";
import { ambiguous, checkCoordinate, checkLimit, malformed, type ReadFile } from "./file.ts";
import { LIMITS } from "./limits.ts";
import { isNumeral } from "./numeral.ts";
import { parseTable, type Table } from "./table.ts";
import { parseTextFile, quote } from "./text.ts";
import { LENGTH_UNITS } from "./units.ts";

const HINT = "name the columns in a first row, such as `x,y,z`";

/** The points of a CSV file, in metres. They have a height if the file has a column for it. */
export function readPoints(path: string, read: ReadFile): Point[] {
  return parseTextFile(path, read, LIMITS.textBytes, (text) => {
    if (/<svg[\s>]/.test(text.slice(0, 2000))) {
      throw malformed("this is an SVG drawing, not a table of points", {
        hint: "make a formation of it with `load_outline(FILE, width: 2 m)`",
      });
    }
    if (/^\s*QGC WPL|"fileType"\s*:\s*"Plan"/.test(text.slice(0, 2000))) {
      throw malformed("this is a ground station's mission, not a table of points", {
        hint: "read it with `load_waypoints`",
      });
    }
    const table = parseTable(text, namesAxes);
    checkLimit(table.rows.length, LIMITS.points, "points in the file");
    const columns = table.header ? axisColumns(table.header, table.rows) : bareColumns(table);
    const rows = readColumns(table, columns);
    if (rows.length === 0) throw malformed("the file has a header but no points");
    return rows.map(({ line, values }): Point => {
      const [x, y, z] = values.map((metres) => checkCoordinate(metres, { line }));
      return values.length === 2 ? [x, y] : [x, y, z];
    });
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
