import type { Vector2 } from "../ir/world.ts";
import { checkCoordinate, checkLimit, malformed } from "./file.ts";
import { LIMITS } from "./limits.ts";
import { ceilingOf, extentOf, type LoadedMap, type MapOptions, refuseCell } from "./loaded-map.ts";
import { parseDecimal, quote, splitLines } from "./text.ts";
import { wallBetween } from "./wall.ts";

/** A local frame, in millimetres and radians. */
interface Frame {
  x: number;
  y: number;
  angle: number;
}

/** The numbers that follow each keyword. A wall has none. */
const OPERANDS = new Map([
  ["", ["x1", "y1", "x2", "y2"]],
  ["floor", ["width", "height"]],
  ["width", ["width"]],
  ["height", ["height"]],
  ["push", ["x", "y", "angle"]],
  ["pop", []],
]);
/** Lines that say nothing about walls. */
const IGNORED = new Set(["floor_texture", "position"]);

/** An EyeSim `.wld` file: a floor and wall segments, in millimetres from the south-west corner. */
export function parseWorld(text: string, options: MapOptions): LoadedMap {
  refuseCell(options, "an EyeSim world has no cells");
  const floor: { width?: number; height?: number } = {};
  const frames: Frame[] = [{ x: 0, y: 0, angle: 0 }];
  const walls: [Vector2, Vector2][] = [];
  for (const [index, source] of splitLines(text).entries()) {
    const line = index + 1;
    const statement = parseStatement(source, line);
    if (!statement) continue;
    const { keyword, values } = statement;
    const frame = frames[frames.length - 1];
    const metres = (millimetres: number): number => checkCoordinate(millimetres / 1000, { line });
    if (keyword === "") {
      const ends = [0, 2].map((start): Vector2 => {
        const [x, y] = place(frame, values[start], values[start + 1]);
        return [metres(x), metres(y)];
      });
      checkLimit(walls.push([ends[0], ends[1]]), LIMITS.shapes, "walls in the file", { line });
    } else if (keyword === "push") {
      const [x, y] = place(frame, values[0], values[1]);
      frames.push({ x, y, angle: frame.angle + (values[2] * Math.PI) / 180 });
    } else if (keyword === "pop") {
      if (frames.length === 1) throw malformed("this `pop` has no `push`", { line });
      frames.pop();
    } else {
      if (values.some((value) => value < 1)) {
        throw malformed("the floor's sides must be at least 1 mm", { line });
      }
      if (keyword !== "height") floor.width = metres(values[0]);
      if (keyword !== "width") floor.height = metres(values[values.length - 1]);
    }
  }

  const { min, max } = extentOf([[0, 0], ...walls.flat()]);
  const [west, east] = floor.width ? [0, floor.width] : [min[0], max[0]];
  const [south, north] = floor.height ? [0, floor.height] : [min[1], max[1]];
  if (west === east || south === north) {
    throw malformed("the world has no size", { hint: "add a line such as `floor 4000 3000`" });
  }
  return {
    bounds: { min: [west, south, 0], max: [east, north, ceilingOf(options)] },
    shapes: walls.map(([from, to]) => wallBetween(from, to)),
  };
}

function parseStatement(
  source: string,
  line: number,
): { keyword: string; values: number[] } | undefined {
  const content = source.split(/[#;]/, 1)[0].trim();
  const words = content.split(/,?\s+/, 10);
  const keyword = /^\p{L}/u.test(content) ? words[0].toLowerCase() : "";
  if (content === "" || IGNORED.has(keyword)) return undefined;
  const operands = OPERANDS.get(keyword);
  if (!operands) {
    throw malformed(`${quote(words[0])} has no meaning in an EyeSim world`, {
      line,
      hint: "a line is `floor width height`, a wall `x1 y1 x2 y2`, or a comment after `#`",
    });
  }
  const values = words.slice(keyword ? 1 : 0).map(parseDecimal);
  if (values.length !== operands.length || !values.every(Number.isFinite)) {
    const form = [keyword, ...operands].join(" ").trim();
    throw malformed(`${quote(content)} is not of the form \`${form}\``, {
      line,
      hint: "write plain numbers, in millimetres, with spaces between",
    });
  }
  return { keyword, values };
}

function place(frame: Frame, x: number, y: number): Vector2 {
  const [cos, sin] = [Math.cos(frame.angle), Math.sin(frame.angle)];
  return [frame.x + x * cos - y * sin, frame.y + x * sin + y * cos];
}
