import { malformed, type Place } from "./file.ts";
import { parseDecimal, quote } from "./text.ts";

/** SVG's `matrix(a b c d e f)`: x goes to ax + cy + e, and y to bx + dy + f. */
export type Matrix = readonly number[];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];
const DEGREE = Math.PI / 180;
const NUMBER = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|[^\s,]/gi;

/** The transform that applies `inner`, then `outer`. */
export function compose(outer: Matrix, inner: Matrix): Matrix {
  const [a, b, c, d, e, f] = outer;
  const [g, h, i, j, x, y] = inner;
  return [
    a * g + c * h,
    b * g + d * h,
    a * i + c * j,
    b * i + d * j,
    a * x + c * y + e,
    b * x + d * y + f,
  ];
}

export function translation(x: number, y: number): Matrix {
  return [1, 0, 0, 1, x, y];
}

/** A list of numbers, with NaN for whatever else stands in it. */
export function parseNumbers(text: string): number[] {
  return (text.match(NUMBER) ?? []).map(parseDecimal);
}

/** A `transform` attribute. A mistake in one is an error, where a browser would pass over it. */
export function parseTransform(text: string, place: Place): Matrix {
  let matrix = IDENTITY;
  if (text.trim() === "none") return matrix;
  for (const part of text.split(")")) {
    if (!/[^\s,]/.test(part)) continue;
    const [name, list = ""] = part.split("(", 2);
    const next = operation(name.replace(",", "").trim(), parseNumbers(list));
    if (!next?.every(Number.isFinite)) {
      throw malformed(`${quote(`${part.trim()})`)} is not a transform`, place);
    }
    matrix = compose(matrix, next);
  }
  return matrix;
}

function operation(name: string, values: number[]): Matrix | undefined {
  const [first, second, third] = values;
  switch (`${name} ${values.length}`) {
    case "matrix 6":
      return values;
    case "translate 1":
    case "translate 2":
      return translation(first, second ?? 0);
    case "scale 1":
    case "scale 2":
      return [first, 0, 0, second ?? first, 0, 0];
    case "rotate 1":
    case "rotate 3": {
      const [cos, sin] = [Math.cos(first * DEGREE), Math.sin(first * DEGREE)];
      const [x, y] = [second ?? 0, third ?? 0];
      return compose([cos, sin, -sin, cos, x, y], translation(-x, -y));
    }
    case "skewX 1":
      return [1, 0, Math.tan(first * DEGREE), 1, 0, 0];
    case "skewY 1":
      return [1, Math.tan(first * DEGREE), 0, 1, 0, 0];
    default:
      return undefined;
  }
}

/** Fits a `viewBox` into a viewport, by the rule of a `preserveAspectRatio` attribute. */
export function fitViewBox(box: number[], viewport: number[], rule: string): Matrix {
  let scales = [viewport[0] / box[2], viewport[1] / box[3]];
  if (!rule.includes("none")) {
    const scale = rule.includes("slice") ? Math.max(...scales) : Math.min(...scales);
    scales = [scale, scale];
  }
  const [x, y] = ["x", "Y"].map((letter, axis) => {
    const share = rule.includes(`${letter}Min`) ? 0 : rule.includes(`${letter}Max`) ? 1 : 0.5;
    return share * (viewport[axis] - box[axis + 2] * scales[axis]) - box[axis] * scales[axis];
  });
  return [scales[0], 0, 0, scales[1], x, y];
}
