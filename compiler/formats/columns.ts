import { ambiguous, malformed } from "./file.ts";
import { isNumeral, type Mark, type Numeral, parseNumeral } from "./numeral.ts";
import type { Row, Table } from "./table.ts";
import { quote } from "./text.ts";
import { convert, type Units } from "./units.ts";

/** A column to read. */
export interface Column {
  index: number;
  /** What messages call it. */
  name: string;
  /** The unit that its title gives, or "". */
  unit: string;
  units: Units;
}

/** A column's title in lower-case words, and the unit in `x (cm)`, `x [cm]`, `x_cm` or `x in cm`. */
export function parseTitle(title: string, units: Units): { words: string[]; unit: string } {
  const text = title
    .slice(0, 200)
    .normalize("NFKC")
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase();
  const [, name = text, bracketed] = /^([^([]*)[([](?:in )?([^)\]]*)[)\]]/.exec(text) ?? [];
  const words: string[] = name.match(/[\p{L}\d]+/gu) ?? [];
  if (bracketed !== undefined) return { words, unit: bracketed.trim() };
  if (name.includes("°")) return { words, unit: "°" };
  const unit = words.length > 1 && units.has(words[words.length - 1]) ? (words.pop() ?? "") : "";
  if (unit && words.at(-1) === "in") words.pop();
  return { words, unit };
}

/** The given columns of every row, as finite numbers in SI units. */
export function readColumns(table: Table, wanted: Column[]): { line: number; values: number[] }[] {
  const { rows, columns } = takeUnitRow(table, wanted);
  const width = table.header?.fields.length ?? Infinity;
  const numerals = rows.map((row) => {
    checkWidth(row, width, table.delimiter);
    return columns.map((column) => numeralAt(row, column));
  });
  checkUnits(table, columns, numerals);
  const valueOf = valueReader(numerals, table.delimiter);

  return rows.map(({ line, fields }, index) => ({
    line,
    values: columns.map((column, at) => {
      const numeral = numerals[index][at];
      const field = fields[column.index];
      const value = valueOf(numeral);
      if (value === undefined) {
        const [small, large] = [numeral["."], numeral[","]].sort(
          (a, b) => Math.abs(a) - Math.abs(b),
        );
        throw ambiguous(`${quote(field)} may mean ${small} or ${large}`, {
          line,
          hint: "save the file with commas between columns, decimal points, and no thousands separators",
        });
      }
      const scaled = convert(value, factorOf(numeral.unit || column.unit, column, line));
      if (Number.isFinite(scaled)) return scaled;
      throw malformed(`${quote(field)} is too large`, { line });
    }),
  }));
}

/** Loggers and lab sheets put the units in a row of their own, under the header. */
function takeUnitRow({ rows }: Table, columns: Column[]): { rows: Row[]; columns: Column[] } {
  const units = columns.map(({ index }) =>
    (rows[0]?.fields[index] ?? "?")
      .replace(/^[([]|[)\]]$/g, "")
      .toLowerCase()
      .replace(/^-+$/, ""),
  );
  const fits = ({ unit, units: known }: Column, at: number): boolean =>
    units[at] === "" ||
    (known.has(units[at]) && (!unit || known.get(unit) === known.get(units[at])));
  if (!columns.every(fits)) return { rows, columns };
  // A named row whose numbers are missing is a mistake, and must not pass for units.
  const { fields } = rows[0];
  const isUnitRow = units.some(Boolean)
    ? !fields.some(isNumeral)
    : fields.every((field) => /^-*$/.test(field));
  if (!isUnitRow) return { rows, columns };
  return {
    rows: rows.slice(1),
    columns: columns.map((column, at) => ({ ...column, unit: column.unit || units[at] })),
  };
}

function checkWidth({ line, fields }: Row, width: number, delimiter: string): void {
  if (fields.length <= width || !isNumeral(fields[width])) return;
  throw ambiguous(`this row has ${fields.length} fields, but the header has ${width}`, {
    line,
    hint:
      delimiter === ","
        ? "if these are decimal commas, write decimal points, or put `;` between the columns"
        : "give every column a title",
  });
}

function numeralAt({ line, fields }: Row, { index, name }: Column): Numeral {
  const field = fields[index] ?? "";
  const numeral = parseNumeral(field);
  if (numeral) return numeral;
  const problem = field === "" ? "is missing" : `is ${quote(field)}, which is not a number`;
  throw malformed(`\`${name}\` ${problem}`, {
    line,
    hint: fields.some(isNumeral) ? undefined : "start a note with `#`",
  });
}

function factorOf(unit: string, { name, units }: Column, line?: number): number {
  const factor = unit === "" ? 1 : units.get(unit);
  if (factor !== undefined) return factor;
  const known = [...units.keys()].filter((symbol) => symbol.length <= 3).join(", ");
  throw malformed(`${quote(unit)} is not a unit for \`${name}\``, {
    line,
    hint: `the units are ${known}`,
  });
}

/** A bare number is in SI units only if nothing around it suggests another unit. */
function checkUnits({ titles, header }: Table, columns: Column[], numerals: Numeral[][]): void {
  for (const column of columns) factorOf(column.unit, column, header?.line);
  for (const [at, { name, unit, units }] of columns.entries()) {
    if (unit || numerals.every((row) => row[at].unit)) continue;
    const refuse = (source: string, other: string, line?: number): void => {
      if ((units.get(other) ?? 1) === 1) return;
      throw ambiguous(`${source} is in ${quote(other)}, but \`${name}\` has no unit`, {
        line,
        hint: `give each column its unit in the header, such as \`${name} (${other})\``,
      });
    };
    columns.forEach((other, index) => {
      if (other.units !== units) return;
      refuse(`\`${other.name}\``, other.unit, header?.line);
      for (const row of numerals) refuse(`some of \`${other.name}\``, row[index].unit);
    });
    for (const { line, fields } of titles) {
      const mentions = fields
        .join(" ")
        .toLowerCase()
        .matchAll(/(?:\bin |\bunits?\W{1,3}|[([])([a-z]+)\b/g);
      for (const [, word] of mentions)
        if (word !== "in") refuse("by the title, the table", word, line);
    }
  }
}

/**
 * Reads numbers by the decimal mark that the table shows, or else that its delimiter implies. A
 * lone mark before three digits, as in 1.234, is never taken to group thousands on a guess.
 */
function valueReader(
  numerals: Numeral[][],
  delimiter: string,
): (numeral: Numeral) => number | undefined {
  const some = (test: (numeral: Numeral) => boolean): boolean =>
    numerals.some((row) => row.some(test));
  const shows = (other: Mark): boolean => some((numeral) => Number.isNaN(numeral[other]));
  const [points, commas] = [shows(","), shows(".")];
  const mark: Mark = commas || (!points && delimiter === ";") ? "," : ".";
  const other: Mark = mark === "." ? "," : ".";
  const groups = some((numeral) => numeral.grouped);
  return (numeral) => {
    const [value, alternative] = [numeral[mark], numeral[other]];
    if (Number.isNaN(value)) return alternative;
    if (Number.isNaN(alternative) || value === alternative) return value;
    if (points && commas) return undefined;
    return groups || Math.abs(value) < Math.abs(alternative) ? value : undefined;
  };
}
