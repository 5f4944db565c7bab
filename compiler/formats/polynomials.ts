import type { Piece, Polynomial } from "../ir/piece.ts";
import { type Column, parseTitle, readColumns } from "./columns.ts";
import { ambiguous, checkLimit, malformed } from "./file.ts";
import { LIMITS } from "./limits.ts";
import { checkInterval } from "./samples.ts";
import type { Row, Table } from "./table.ts";
import { LENGTH_UNITS, TIME_UNITS, type Units } from "./units.ts";

const AXES = ["x", "y", "z", "yaw"];
const COEFFICIENTS = 8;
/** Crazyswarm's columns, in its order. */
const NAMES = [
  "duration",
  ...AXES.flatMap((axis) => Array.from({ length: COEFFICIENTS }, (_, power) => `${axis}^${power}`)),
];
export const POLYNOMIAL_COLUMNS = NAMES.length;

/** A duration in any other unit would leave the unit of the powers in doubt. */
const SECONDS: Units = new Map([...TIME_UNITS].filter(([, factor]) => factor === 1));
const RADIANS: Units = new Map([["rad", 1]]);

export function namesPolynomials(titles: string[]): boolean {
  const names = titles.slice(0, 1000).map((title) => columnOf(title, 0).name);
  return ["x^0", "y^0", "x^1"].every((name) => names.includes(name)) && names.includes("duration");
}

/** The pieces of a Crazyswarm table, exactly as it has them, whether or not they join. */
export function readPolynomials(table: Table): Piece[] {
  checkLimit(table.rows.length, LIMITS.pieces, "pieces in the trajectory");
  const columns = table.header ? namedColumns(table.header) : NAMES.map(columnOf);
  return readColumns(table, columns).map(({ line, values: [duration, ...values] }) => {
    checkInterval(duration, "a piece's duration", line);
    const [x, y, z, yaw] = AXES.map((axis, at) => {
      const polynomial = trim(values.slice(at * COEFFICIENTS, (at + 1) * COEFFICIENTS));
      const reach = polynomial.reduceRight((sum, term) => sum * duration + Math.abs(term), 0);
      if (reach <= LIMITS.distance) return polynomial;
      throw malformed(
        `the coefficients of \`${axis}\` are too large for a piece of ${duration} s`,
        {
          line,
          hint: "they multiply powers of the seconds since the piece began, lowest power first",
        },
      );
    });
    return { duration, x, y, z, yaw };
  });
}

function columnOf(title: string, index: number): Column {
  const { words, unit } = parseTitle(title, TIME_UNITS);
  const name = words.join("").replace(/^(x|y|z|yaw)(\d+)$/, "$1^$2");
  const units = name === "duration" ? SECONDS : name.startsWith("yaw") ? RADIANS : LENGTH_UNITS;
  return { index, name, unit, units };
}

/** In Crazyswarm's order. Yaw may be left out as a whole. */
function namedColumns({ line, fields }: Row): Column[] {
  const columns = fields.slice(0, 1000).map(columnOf);
  const powers = columns.filter(({ name }) => name.includes("^"));
  const beyond = powers.find(({ name }) => !NAMES.includes(name));
  if (beyond)
    throw malformed(`the header has \`${beyond.name}\`, but 7 is the highest power`, { line });
  const hasYaw = powers.some(({ name }) => name.startsWith("yaw"));
  return NAMES.filter((name) => hasYaw || !name.startsWith("yaw")).map((name) => {
    const [column, twin] = columns.filter((candidate) => candidate.name === name);
    if (twin) throw ambiguous(`the header has \`${name}\` twice`, { line });
    if (column) return column;
    throw malformed(`the header lacks \`${name}\``, {
      line,
      hint: "give each axis the powers 0 to 7, with zeros where they are not used",
    });
  });
}

/** Without the zeros at the high end, and with 0 for the `-0.000000` that generators write. */
function trim(coefficients: number[]): Polynomial {
  const degree = coefficients.findLastIndex((term) => term !== 0);
  return degree < 0 ? [0] : coefficients.slice(0, degree + 1).map((term) => term + 0);
}
