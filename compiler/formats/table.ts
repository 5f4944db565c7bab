import Papa from "papaparse";
import { ambiguous, malformed } from "./file.ts";
import { LIMITS } from "./limits.ts";
import { isNumeral } from "./numeral.ts";
import { checkMatches, quote, splitLines } from "./text.ts";

export interface Row {
  line: number;
  /** Trimmed, and without the empty ones at the end. */
  fields: string[];
}

export interface Table {
  /** `,`, `;`, `|`, a tab, or a space for any run of white space. */
  delimiter: string;
  /** Titles and comments above the header or the data. */
  titles: Row[];
  header?: Row;
  /** From the first row that holds data, without blank rows, comments and repeats of the header. */
  rows: Row[];
}

/** In order of preference. The last two also turn up within numbers and names. */
const DELIMITERS = ["\t", ";", "|", ",", " "];
const SNIFFED_ROWS = 100;
const SUMMARY =
  /^(?:(?:grand |sub)?totals?|sum|summe|gesamt|somme|suma|totale|mean|average|avg):?$/i;
const SUMMARY_ROWS = 5;
const COMMENT = /^(?:#|\/\/|%)\s*/;

/**
 * Splits a table of numbers as people and spreadsheets save it. Its header is the row that
 * `isHeader` accepts, commented out or not; one that is not found leaves `header` absent.
 */
export function parseTable(text: string, isHeader: (fields: string[]) => boolean): Table {
  const lines = splitLines(text);
  // Excel's own way to name the delimiter.
  const declared = /^"?sep=(.)/i.exec(lines[0])?.[1];
  if (declared) lines[0] = "";
  const delimiter = declared && DELIMITERS.includes(declared) ? declared : sniffDelimiter(lines);
  const all = splitRows(lines, delimiter);

  const at = all.slice(0, SNIFFED_ROWS).findIndex((row) => isHeader(uncomment(row).fields));
  // A header below rows of numbers would hide them, so those make it a stray row instead.
  const hidden = all.slice(0, Math.max(0, at)).some((row) => row.fields.every(isNumeral));
  const header = at < 0 || hidden ? undefined : uncomment(all[at]);
  const first = header ? at : all.findIndex((row) => !isComment(row) && holdsNumbers(row));
  if (first < 0) throw malformed(all.length > 0 ? "the file has no numbers" : "the file is empty");
  const heading = header?.fields.join("\n");
  const rows = all
    .slice(header ? at + 1 : first)
    .filter(
      (row) =>
        !isComment(row) &&
        !(row.fields[0] === header?.fields[0] && row.fields.join("\n") === heading),
    );
  refuseSummary(rows);
  return { delimiter, titles: all.slice(0, first), header, rows };
}

/** A sheet's totals, read as data, would send a robot to the sum of all the places. */
function refuseSummary(rows: Row[]): void {
  for (const { line, fields } of rows.slice(1).slice(-SUMMARY_ROWS)) {
    const label = fields.find((field) => SUMMARY.test(field));
    if (label === undefined) continue;
    throw ambiguous(`the row ${quote(label)} may be data, or a summary of the rows above`, {
      line,
      hint: "remove the row or start it with `#`, or give it another name if it is data",
    });
  }
}

/** Not a spreadsheet's error, such as `#N/A`, or a label, such as `#1`: those rows are data. */
function isComment({ fields }: Row): boolean {
  return (
    COMMENT.test(fields[0]) &&
    !/^#(?:N\/A|NV|[A-Z/\d]+[!?]|#+|\d+)$/.test(fields.length > 1 ? fields[0] : "")
  );
}

/** A row with a mistake in it must not pass for a title. */
function holdsNumbers({ fields }: Row): boolean {
  const text = fields.join("");
  return (
    fields.some(isNumeral) ||
    (/\d/.test(text) && !/\p{L}/u.test(text) && !/\d[-/:.]\d+[-/:.]\d/.test(text))
  );
}

function uncomment({ line, fields }: Row): Row {
  return { line, fields: [fields[0].replace(COMMENT, ""), ...fields.slice(1)] };
}

/** The delimiter that yields rows of two numbers or more. */
function sniffDelimiter(lines: readonly string[]): string {
  const sample = lines
    .filter((line) => /\d/.test(line) && !/^\s*# /.test(line))
    .slice(0, SNIFFED_ROWS)
    .map((line) => line.slice(0, 2000));
  const scores = DELIMITERS.map((delimiter) => {
    let [rows, numbers] = [0, 0];
    for (const line of sample) {
      const fields = splitLine(line, delimiter).map(unquote).filter(Boolean);
      const count = fields.filter(isNumeral).length;
      if (count < 2) continue;
      rows++;
      numbers += count / fields.length;
    }
    return { delimiter, rows, numbers };
  });
  const most = Math.max(...scores.map(({ rows }) => rows));
  const [comma, space] = scores.slice(-2);
  const rare = scores.slice(0, -2).find(({ rows }) => rows > 0 && rows >= most / 2);
  if (rare) return rare.delimiter;
  if (most > 0) return space.rows >= comma.rows && space.numbers > comma.numbers ? " " : ",";
  return DELIMITERS.find((delimiter) => sample.at(-1)?.includes(delimiter)) ?? ",";
}

function splitLine(line: string, delimiter: string): string[] {
  if (delimiter !== " ") {
    return line.includes('"')
      ? (Papa.parse<string[]>(line, { delimiter }).data[0] ?? [])
      : line.split(delimiter);
  }
  // A comment's mark stays with the word after it, and a unit in brackets with the word before.
  return line.match(/(?:^\s*[#%]\s+)?(?:"[^"]*"|\S+)(?:\s+[([][^\s)\]]{0,20}[)\]])?/g) ?? [];
}

function splitRows(lines: readonly string[], delimiter: string): Row[] {
  const text = lines.join("\n");
  const separator = delimiter === " " ? /\s\S/g : new RegExp(`[${delimiter}\\n]`, "g");
  checkMatches(text, separator, LIMITS.fields, "fields in the table");
  checkMatches(text, /"/g, LIMITS.fields, "quotes in the table");

  const records =
    delimiter === " " || !text.includes('"')
      ? lines.map((line) => splitLine(line, delimiter))
      : parseQuoted(lines, delimiter);
  const rows: Row[] = [];
  let line = 1;
  for (const record of records) {
    const fields = record.map(unquote);
    while (fields.at(-1) === "") fields.pop();
    if (fields.length > 0) rows.push({ line, fields });
    line += linesIn(record);
  }
  return rows;
}

function parseQuoted(lines: readonly string[], delimiter: string): string[][] {
  // The parser takes a quote only straight after the delimiter, where people type a space.
  const padded = new RegExp(`(^|[${delimiter}]) +"`, "g");
  const text = lines.map((line) => line.replace(padded, '$1"')).join("\n");
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: "\n" });
  if (errors.length === 0) return data;
  throw malformed("a quoted field does not end in a quote", {
    line: data.slice(0, errors[0].row).reduce((line, record) => line + linesIn(record), 1),
    hint: 'close the quote, and write a quote within a field as `""`',
  });
}

/** A quoted field may hold line breaks. */
function linesIn(record: readonly string[]): number {
  let lines = 1;
  for (const field of record) if (field.includes("\n")) lines += field.split("\n").length - 1;
  return lines;
}

/** Takes off white space, and the quotes and marks that spreadsheets and word processors add. */
function unquote(field: string): string {
  if (!/[^\w.+-]/.test(field)) return field;
  const text = field.replace(/[\u200b-\u200f\ufeff]/g, "").trim();
  return (/^=?["'“”‘’]([^]*)["'“”‘’]$/.exec(text)?.[1] ?? text).trim();
}
