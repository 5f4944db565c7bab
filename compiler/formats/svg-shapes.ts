import type { Element } from "@xmldom/xmldom";
import svgpath from "svgpath";
import type { Vector2 } from "../ir/world.ts";
import { checkLimit, malformed, type Place } from "./file.ts";
import { LIMITS } from "./limits.ts";
import { type Matrix, parseNumbers } from "./svg-transform.ts";
import { parseDecimal, quote } from "./text.ts";

/** A line's two ends, or a cubic Bézier curve's four control points. */
export type Segment = Vector2[];

export const SHAPES = new Set(["path", "rect", "circle", "ellipse", "line", "polyline", "polygon"]);

/** In user units, which are CSS pixels. */
const UNITS = new Map(
  Object.entries({ "": 1, px: 1, pt: 4 / 3, pc: 16, in: 96, cm: 96 / 2.54, mm: 96 / 25.4 }),
);

export function placeOf(element: Element): Place {
  return { line: element.lineNumber, column: element.columnNumber };
}

/** An attribute that is a length, or a percentage of `whole`. */
export function lengthOf(element: Element, name: string, whole: number): number | undefined {
  const text = element.getAttribute(name)?.trim();
  if (!text || text === "auto") return undefined;
  const unit = /(?:[a-z]{2}|%)$/.exec(text)?.[0] ?? "";
  const factor = unit === "%" ? whole / 100 : (UNITS.get(unit) ?? NaN);
  const length = parseDecimal(text.slice(0, text.length - unit.length).trim()) * factor;
  if (Number.isFinite(length) && (length >= 0 || /^c?[xy]/.test(name))) return length;
  throw malformed(`\`${name}\` is ${quote(text)}, which is not a usable length`, placeOf(element));
}

/** A shape's subpaths, each a chain of segments, after `matrix`. */
export function subpathsOf(element: Element, viewport: Vector2, matrix: Matrix): Segment[][] {
  const place = placeOf(element);
  const data = pathData(element, viewport);
  // A segment has at most seven numbers, so this bounds the parser's work.
  let numbers = 0;
  for (const pattern = /\d+(?:\.\d+)?|[a-z]/gi; pattern.test(data);) numbers++;
  checkLimit(numbers / 8, LIMITS.segments, "lines and curves in the drawing", place);
  const path = svgpath(data);
  if (path.err)
    throw malformed(`the path is not valid: ${path.err.replace("SvgPath: ", "")}`, place);
  checkLimit(path.segments.length, LIMITS.segments, "lines and curves in the drawing", place);

  const [a, b, c, d, e, f] = matrix;
  const subpaths: Segment[][] = [];
  let start: Vector2 = [0, 0];
  let open: Segment[] | undefined;
  path
    .abs()
    .unshort()
    .unarc()
    .iterate((segment, _, x, y) => {
      if (segment[0] === "M") {
        [start, open] = [[segment[1], segment[2]], undefined];
        return;
      }
      const [command, ...values] = segment;
      const points = controlPoints(command, values, [x, y], start);
      if (!open) subpaths.push((open = []));
      open.push(points.map(([u, v]) => [a * u + c * v + e, b * u + d * v + f]));
      if (values.length === 0) open = undefined;
    });
  return subpaths;
}

function controlPoints(command: string, values: number[], from: Vector2, start: Vector2): Segment {
  const point = (index: number): Vector2 => [values[2 * index], values[2 * index + 1]];
  const towardControl = ([x, y]: Vector2): Vector2 => [
    (x + 2 * values[0]) / 3,
    (y + 2 * values[1]) / 3,
  ];
  switch (command) {
    case "H":
      return [from, [values[0], from[1]]];
    case "V":
      return [from, [from[0], values[0]]];
    case "L":
      return [from, point(0)];
    case "Q":
      return [from, towardControl(from), towardControl(point(1)), point(1)];
    case "C":
      return [from, point(0), point(1), point(2)];
    default:
      return [from, start];
  }
}

/** The path that the SVG standard gives as each basic shape's equivalent. */
function pathData(element: Element, [width, height]: Vector2): string {
  const across = (name: string): number | undefined => lengthOf(element, name, width);
  const down = (name: string): number | undefined => lengthOf(element, name, height);
  const radii = (): Vector2 => [across("rx") ?? down("ry") ?? 0, down("ry") ?? across("rx") ?? 0];
  switch (element.localName) {
    case "line":
      return `M${across("x1") ?? 0} ${down("y1") ?? 0}L${across("x2") ?? 0} ${down("y2") ?? 0}`;
    case "polyline":
    case "polygon": {
      const values = parseNumbers(element.getAttribute("points") ?? "");
      if (values.length % 2 === 1 || !values.every(Number.isFinite)) {
        throw malformed("`points` must be pairs of numbers", placeOf(element));
      }
      const close = element.localName === "polygon" ? "Z" : "";
      return values.length === 0 ? "" : `M${values.join(" ")}${close}`;
    }
    case "circle":
    case "ellipse": {
      const radius = lengthOf(element, "r", Math.hypot(width, height) / Math.SQRT2) ?? 0;
      const [rx, ry] = element.localName === "circle" ? [radius, radius] : radii();
      const [x, y] = [across("cx") ?? 0, down("cy") ?? 0];
      const half = (end: number): string => `A${rx} ${ry} 0 0 1 ${end} ${y}`;
      return rx * ry === 0 ? "" : `M${x + rx} ${y}${half(x - rx)}${half(x + rx)}Z`;
    }
    case "rect": {
      const [x, y] = [across("x") ?? 0, down("y") ?? 0];
      const size: Vector2 = [across("width") ?? 0, down("height") ?? 0];
      return size.includes(0) ? "" : rectangle(x, y, size, radii());
    }
    default:
      return element.getAttribute("d") ?? "";
  }
}

function rectangle(x: number, y: number, [width, height]: Vector2, radii: Vector2): string {
  const [right, bottom] = [x + width, y + height];
  if (radii.includes(0)) return `M${x} ${y}H${right}V${bottom}H${x}Z`;
  const [rx, ry] = [Math.min(radii[0], width / 2), Math.min(radii[1], height / 2)];
  const arc = `A${rx} ${ry} 0 0 1`;
  return [
    `M${x + rx} ${y}H${right - rx}${arc} ${right} ${y + ry}`,
    `V${bottom - ry}${arc} ${right - rx} ${bottom}`,
    `H${x + rx}${arc} ${x} ${bottom - ry}`,
    `V${y + ry}${arc} ${x + rx} ${y}Z`,
  ].join("");
}
