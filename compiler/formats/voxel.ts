import { ambiguous, malformed } from "./file.ts";
import {
  allocateCells,
  type Cells,
  gridMap,
  type LoadedMap,
  type MapOptions,
  requireCell,
} from "./loaded-map.ts";
import { parseDecimal, quote, splitLines } from "./text.ts";

interface Row {
  text: string;
  line: number;
}

const [ZERO, ONE, COMMA, SEMICOLON] = ["0", "1", ",", ";"].map((text) => text.charCodeAt(0));
/** By character code: 1 for what may stand between two cells. */
const SEPARATORS = Uint8Array.from({ length: 256 }, (_, code) =>
  Number(/[\s,;"]/.test(String.fromCharCode(code))),
);

/**
 * Layers of 0 and 1, from the floor up, each with its southmost row first (Roger 2020, section 3.1).
 * The lowest layer stands on the floor, so that robots start in it and cannot pass under a wall.
 */
export function parseVoxelMap(text: string, options: MapOptions): LoadedMap {
  const cell = requireCell(options, "a voxel map");
  const layers = splitLayers(splitLines(text));
  const [first] = layers[0];
  const [width, depth] = [parseRow(first), layers[0].length];
  const cells = allocateCells([width, depth, layers.length], { line: first.line });
  layers.flat().forEach((row, index) => {
    const count = parseRow(row, cells.blocked.subarray(index * width, (index + 1) * width));
    if (count === width) return;
    throw malformed(`this row has ${count} cells, but the first has ${width}`, { line: row.line });
  });
  // The ring stands for the room's walls, so it becomes the bounds. Cells keep their places.
  const inner = withoutRing(cells);
  return inner ? gridMap(inner, cell, options, [cell, cell]) : gridMap(cells, cell, options);
}

function splitLayers(lines: readonly string[]): Row[][] {
  const layers: Row[][] = [];
  let layer: Row[] | undefined;
  for (const [index, text] of lines.entries()) {
    const first = /[^\s,;"]/.exec(text)?.[0];
    if (first === undefined) layer = undefined;
    if (first === undefined) continue;
    // A row that starts with a mistake, such as a spreadsheet's `#N/A`, is not a note or a title.
    const isNote =
      first === "#"
        ? !/^\s*"?#(?:[A-Z/\d]+[!?]?|#*)"?[,;\t]/.test(text)
        : layers.length === 0 && isTitle(text);
    if (isNote) continue;
    if (!layer) layers.push((layer = []));
    layer.push({ text, line: index + 1 });
  }
  if (layers.length === 0) throw malformed("the map has no rows");
  const hint = "a blank line starts the next layer, so there must be none within a layer";
  const odd = layers.find((rows) => rows.length !== layers[0].length);
  if (odd) {
    const message = `this layer has ${odd.length} rows, but the first has ${layers[0].length}`;
    throw malformed(message, { line: odd[0].line, hint });
  }
  if (layers.length > 1 && layers[0].length === 1) {
    const message = "a blank line follows every row, so the rows may be one layer or many";
    throw ambiguous(message, { line: layers[0][0].line + 1, hint });
  }
  return layers;
}

function isTitle(text: string): boolean {
  return (
    /\p{L}{2}/u.test(text) && !/(?:^|[,;\t])[ "]*[01](?![^\s,;".e])|\s[01]\s+[01]\b/i.test(text)
  );
}

/** Counts a row's cells, and writes those that fit into `cells`. */
function parseRow({ text, line }: Row, cells: Uint8Array = new Uint8Array(0)): number {
  let count = 0;
  let commas = 0;
  for (let start = 0; start < text.length; start++) {
    const code = text.charCodeAt(start);
    if (code === COMMA || code === SEMICOLON) commas++;
    if (code < 256 && SEPARATORS[code]) continue;
    if (commas > Math.min(count, 1)) {
      throw malformed("a cell before this one is empty", { line, column: start + 1 });
    }
    let end = start + 1;
    while (end < text.length && !SEPARATORS[text.charCodeAt(end)]) end++;
    let value = code - ZERO;
    if (
      code < ZERO ||
      code > ONE ||
      (end > start + 1 && !hasOnlyZerosAfterPoint(text, start, end))
    ) {
      const field = text.slice(start, end);
      value = /[.e]/i.test(field) ? parseDecimal(field) : NaN;
      if (value !== 0 && value !== 1) {
        throw malformed(`${quote(field)} is not a cell`, {
          line,
          column: start + 1,
          hint: "a row is `0` for free and `1` for blocked, with commas between",
        });
      }
    }
    if (count < cells.length) cells[count] = value;
    count++;
    commas = 0;
    start = end - 1;
  }
  return count;
}

/** Whether a field is a digit and `.0`, `.00` or the like. Parsing each would take seconds. */
function hasOnlyZerosAfterPoint(text: string, start: number, end: number): boolean {
  while (text.charCodeAt(end - 1) === ZERO && end > start + 2) end--;
  return end === start + 2 && text[start + 1] === ".";
}

/** The cells inside the outer ring, if that is blocked all round in every layer. */
function withoutRing({ size, blocked }: Cells): Cells | undefined {
  const [width, depth, layers = 1] = size;
  if (width < 3 || depth < 3) return undefined;
  const inner = allocateCells([width - 2, depth - 2, layers]);
  let written = 0;
  for (let index = 0; index < depth * layers; index++) {
    const row = blocked.subarray(index * width, (index + 1) * width);
    const outermost = index % depth === 0 || index % depth === depth - 1;
    if (outermost ? row.includes(0) : !row[0] || !row[width - 1]) return undefined;
    if (!outermost) inner.blocked.set(row.subarray(1, -1), written++ * (width - 2));
  }
  return inner;
}
