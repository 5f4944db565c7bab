import { malformed } from "./file.ts";
import { allocateCells, type Cells } from "./loaded-map.ts";
import { quote } from "./text.ts";

const FREE = ".GS";
const BLOCKED = "@OTW";
/** By character code: 0 free, 1 blocked, -1 not terrain. */
const TERRAIN = Int8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  return FREE.includes(character) ? 0 : BLOCKED.includes(character) ? 1 : -1;
});

/** A grid in the format of the Moving AI benchmarks, whose first row is northmost. */
export function parseMovingAi(lines: readonly string[]): Cells {
  const { width, height, end } = parseHeader(lines);
  const cells = allocateCells([width, height], { line: end });
  let rows = 0;
  for (let index = end; index < lines.length; index++) {
    const row = lines[index].trim();
    if (row === "") continue;
    const line = index + 1;
    if (++rows > height) {
      throw malformed(`the map has more rows than its \`height ${height}\``, { line });
    }
    if (row.length !== width) {
      const message = `this row has ${row.length} cells, but the header says \`width ${width}\``;
      throw malformed(message, { line });
    }
    const start = (height - rows) * width;
    for (let x = 0; x < width; x++) {
      const terrain = TERRAIN[row.charCodeAt(x)] ?? -1;
      if (terrain < 0) {
        throw malformed(`${quote(row[x])} is not a kind of terrain`, {
          line,
          column: lines[index].indexOf(row) + x + 1,
          hint: "`.`, `G` and `S` are free; `@`, `O`, `T` and `W` are blocked",
        });
      }
      cells.blocked[start + x] = terrain;
    }
  }
  if (rows < height) {
    throw malformed(`the map has ${rows} rows, but the header says \`height ${height}\``, {
      line: lines.findLastIndex((text) => text.trim() !== "") + 1,
    });
  }
  return cells;
}

/** `end` is the line of the word `map`. */
function parseHeader(lines: readonly string[]): { width: number; height: number; end: number } {
  const hint = "the header is four lines: `type octile`, `height 32`, `width 32` and `map`";
  const sides: { width?: number; height?: number } = {};
  for (const [index, text] of lines.entries()) {
    const [key, value = "", extra] = text.trim().toLowerCase().split(/\s+/, 3);
    const line = index + 1;
    if (key === "" || key === "type" || key.startsWith("#")) continue;
    if (key === "map") {
      const { width, height } = sides;
      if (width !== undefined && height !== undefined) return { width, height, end: line };
      const missing = width === undefined ? "width" : "height";
      throw malformed(`the header gives no \`${missing}\``, { line, hint });
    }
    if ((key !== "width" && key !== "height") || !/^\d+$/.test(value) || extra || key in sides) {
      throw malformed(`${quote(text.trim())} does not belong in the header`, { line, hint });
    }
    sides[key] = Number(value);
  }
  throw malformed("the header does not end in the line `map`", { hint });
}
