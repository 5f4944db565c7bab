import type { Piece } from "../ir/piece.ts";
import { ambiguous, malformed, type ReadFile } from "./file.ts";
import { LIMITS } from "./limits.ts";
import { isNumeral } from "./numeral.ts";
import { namesPolynomials, POLYNOMIAL_COLUMNS, readPolynomials } from "./polynomials.ts";
import { namesSamples, readSamples } from "./samples.ts";
import { interpolate } from "./spline.ts";
import { parseTable, type Table } from "./table.ts";
import { parseTextFile, quote } from "./text.ts";

export interface TrajectoryFile {
  kind: "polynomial" | "sampled";
  /** The time of the first sample, in seconds; 0 for polynomials. */
  start: number;
  pieces: Piece[];
}

const HINT =
  "name the columns in a first row: `t,x,y,z` for samples, `duration,x^0,…,yaw^7` for polynomials";

/** One robot's motion, from a Crazyswarm polynomial CSV or a time-sampled CSV. */
export function readTrajectory(path: string, read: ReadFile): Piece[] {
  return readTrajectoryFile(path, read).pieces;
}

export function readTrajectoryFile(path: string, read: ReadFile): TrajectoryFile {
  return parseTextFile(path, read, LIMITS.textBytes, (text) => {
    const table = parseTable(text, (titles) => namesPolynomials(titles) || namesSamples(titles));
    if (table.rows.length === 0) throw malformed("the file has a header but no rows");
    if (holdsPolynomials(table)) {
      return { kind: "polynomial", start: 0, pieces: readPolynomials(table) };
    }
    const samples = readSamples(table);
    return { kind: "sampled", start: samples.times[0], pieces: interpolate(samples) };
  });
}

/** With no header, the number of columns tells the two kinds apart. */
function holdsPolynomials({ header, titles, rows, delimiter }: Table): boolean {
  if (header) return namesPolynomials(header.fields);
  const [{ line, fields }] = rows;
  const above = titles.at(-1);
  if (above?.fields.length === fields.length && fields.length > 1) {
    throw malformed(`the header ${quote(above.fields.join(delimiter))} is not a trajectory's`, {
      line: above.line,
      hint: HINT,
    });
  }
  const odd = rows.find((row) => row.fields.length !== fields.length);
  if (odd) {
    const message = `this row has ${odd.fields.length} fields, but line ${line} has ${fields.length}`;
    throw malformed(message, { line: odd.line });
  }
  if (fields.length === POLYNOMIAL_COLUMNS) return true;
  if (fields.length === 4 || fields.length === 5) return false;
  const count = fields.filter(isNumeral).length;
  throw ambiguous(`the rows have ${count} numbers, and no header says what they are`, {
    line,
    hint: count === 3 ? `${HINT}; waypoints without times are read by \`load_points\`` : HINT,
  });
}
