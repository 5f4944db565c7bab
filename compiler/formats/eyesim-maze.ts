import type { Shape, Vector2 } from "../ir/world.ts";
import { ambiguous, checkCoordinate, checkLimit, malformed } from "./file.ts";
import { LIMITS } from "./limits.ts";
import { ceilingOf, type LoadedMap, type MapOptions, refuseCell } from "./loaded-map.ts";
import { expandTabs, parseDecimal, quote, splitLines, TAB_WIDTHS } from "./text.ts";
import { wallBetween } from "./wall.ts";

interface Row {
  text: string;
  line: number;
}

const DEFAULT_CELL = 0.36;
/** A capital marks a start or a ball that hides the `_` under it. */
const SOUTH_WALL = "_SUDLRO";
const FOREIGN = /[^ |_.SUDLROsudlro]/;

/**
 * An EyeSim `.maz` file: text art with two characters to a cell. `|` in column 2i is the west wall
 * of cell i, and `_` in column 2i + 1 its south wall.
 */
export function parseMaze(text: string, options: MapOptions): LoadedMap {
  const { art, size } = splitArt(splitLines(text));
  if (size !== undefined) refuseCell(options, `the maze sets its own, ${size * 1000} mm`, size);
  const cell = size ?? options.cell ?? DEFAULT_CELL;
  const rows = align(withoutTabs(art));
  // The first line is the north edge, which has no cells of its own.
  if (rows[0].includes("|")) rows.unshift("");
  const columns = Math.floor(rows.reduce((most, row) => Math.max(most, row.length), 0) / 2);
  const depth = rows.length - 1;
  if (columns === 0 || depth === 0) throw malformed("the maze has no cells");

  const shapes: Shape[] = [];
  const corner = (x: number, row: number): Vector2 => [x * cell, (depth - row) * cell];
  const add = (from: Vector2, to: Vector2): void =>
    checkLimit(shapes.push(wallBetween(from, to)), LIMITS.shapes, "walls in the maze");
  rows.forEach((row, y) => {
    const hasSouthWall = (x: number): boolean => SOUTH_WALL.includes(row[2 * x + 1] ?? " ");
    for (let x = 0; 2 * x < row.length; x++) {
      if (hasSouthWall(x) && !hasSouthWall(x - 1)) {
        let end = x + 1;
        while (hasSouthWall(end)) end++;
        add(corner(x, y), corner(end, y));
      }
      if (row[2 * x] === "|" && rows[y - 1][2 * x] !== "|") {
        let end = y;
        while (rows[end + 1]?.[2 * x] === "|") end++;
        add(corner(x, y - 1), corner(x, end));
      }
    }
  });
  const [east, north] = corner(columns, 0).map((metres) => checkCoordinate(metres));
  return { bounds: { min: [0, 0, 0], max: [east, north, ceilingOf(options, cell)] }, shapes };
}

/** The drawing's lines, and the cell size that stands alone on a line before or after them. */
function splitArt(lines: readonly string[]): { art: Row[]; size?: number } {
  const art: Row[] = [];
  let size: number | undefined;
  for (const [index, source] of lines.entries()) {
    const line = index + 1;
    const text = source.trimEnd().replaceAll("\u00a0", " ");
    if (/^\s*(?:$|[#;])/.test(text)) continue;
    const millimetres = parseDecimal(text.trim());
    if (Number.isNaN(millimetres)) {
      art.push({ text, line });
      continue;
    }
    if (size !== undefined) throw ambiguous("the maze gives a second cell size", { line });
    if (millimetres < 10) {
      throw malformed(`a cell of ${millimetres} mm is too small`, {
        line,
        hint: "the cell size is in millimetres, such as `360`",
      });
    }
    size = checkCoordinate(millimetres / 1000, { line });
  }
  if (art.length === 0) throw malformed("the maze has no cells");
  return { art, size };
}

/** Tabs are as wide as makes the east wall straight, if only one drawing does that. */
function withoutTabs(art: Row[]): Row[] {
  const tabbed = art.find(({ text }) => text.includes("\t"));
  if (!tabbed) return art;
  const characters = art.reduce((sum, { text }) => sum + text.length, 0);
  checkLimit(characters, LIMITS.shapes * 10, "characters in a maze with tabs");
  const fitting = TAB_WIDTHS.map((width) =>
    art.map(({ text, line }) => ({ text: expandTabs(text, width), line })),
  ).filter((rows) => new Set(rows.slice(1).map(({ text }) => text.length)).size === 1);
  const drawings = fitting.map((rows) => {
    const indent = indentOf(rows);
    return rows.map(({ text }) => text.slice(indent)).join("\n");
  });
  if (new Set(drawings).size === 1) return fitting[0];
  throw ambiguous("the maze is drawn with tabs, and their width decides where its walls are", {
    line: tabbed.line,
    hint: "replace the tabs with spaces",
  });
}

/** The column of the west edge. A `|` is an even number of columns from it. */
function indentOf(art: Row[]): number {
  const left = art.reduce((least, { text }) => Math.min(least, text.search(/\S/)), Infinity);
  const bar = art.find(({ text }) => text.includes("|"))?.text.indexOf("|") ?? left + 1;
  return Math.max(0, left - ((bar - left) % 2));
}

/** Checks the drawing, and takes away the indent that all its lines share. */
function align(art: Row[]): string[] {
  const indent = indentOf(art);
  return art.map(({ text, line }) => {
    const foreign = text.search(FOREIGN);
    if (foreign >= 0) {
      throw malformed(`${quote(text[foreign])} has no meaning in a maze`, {
        line,
        column: foreign + 1,
        hint: "draw walls with `|` and `_`",
      });
    }
    for (let column = indent + 1; column < text.length; column += 2) {
      if (text[column] !== "|") continue;
      throw malformed("this `|` is in the middle of a cell", {
        line,
        column: column + 1,
        hint: "a cell is two characters wide: look for a space too many or too few before it",
      });
    }
    return text.slice(indent);
  });
}
