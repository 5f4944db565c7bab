import type { Vector2 } from "../ir/world.ts";
import { checkCoordinate, checkLength, FormatError, malformed, type ReadFile } from "./file.ts";
import { LIMITS } from "./limits.ts";
import { extentOf } from "./loaded-map.ts";
import type { Segment } from "./svg-shapes.ts";
import { parseSvg } from "./svg.ts";
import { parseTextFile } from "./text.ts";

/** A subpath as short straight lines. */
interface Stroke {
  points: Vector2[];
  length: number;
  /** The share of a gap to leave at each end: none at a free end, half where strokes meet. */
  insets: Vector2;
  count: number;
}

/** Lines to a curve, at most; a drawing with many curves gets fewer, for `MOST_LINES` in all. */
const CURVE_LINES = 64;
const MOST_LINES = 400_000;
/** Points nearer than this share of the drawing's size are one point. */
const COINCIDENT = 1e-5;

/**
 * Points along an SVG drawing's outlines, evenly spaced by length, in drawing order. The drawing is
 * centred on (0, 0), with its top to the north, and `width` metres wide.
 */
export function readOutline(
  path: string,
  read: ReadFile,
  { count, width }: { count: number; width: number },
): Vector2[] {
  checkLength("width", width);
  if (!(Number.isInteger(count) && count > 0 && count <= LIMITS.points)) {
    const most = LIMITS.points.toLocaleString("en");
    const message = `\`count\` must be a whole number from 1 to ${most}, not ${count}`;
    throw new FormatError("bad-load-option", message);
  }
  return parseTextFile(path, read, LIMITS.drawingBytes, (text) => {
    const subpaths = parseSvg(text);
    const steps = Math.min(CURVE_LINES, Math.floor(MOST_LINES / subpaths.flat().length));
    const lines = subpaths.map((segments) => flatten(segments, steps));
    if (lines.length === 0) {
      throw malformed("the drawing has no visible paths or shapes", {
        hint: "a picture embedded in it has no outline: trace it first",
      });
    }
    const { min, max } = extentOf(lines.flat());
    const [across, down] = [max[0] - min[0], max[1] - min[1]];
    if (!(across + down < 1e100)) throw malformed("the drawing's coordinates are out of range");
    if (across <= down * COINCIDENT || across < 1e-100) {
      throw malformed("the drawing has no width to scale");
    }
    const strokes = toStrokes(lines, Math.max(across, down) * COINCIDENT);
    share(strokes, count);
    const scale = width / across;
    return strokes
      .flatMap(sample)
      .map(([x, y]) => [
        checkCoordinate((x - min[0] - across / 2) * scale),
        checkCoordinate((min[1] + down / 2 - y) * scale),
      ]);
  });
}

function flatten(segments: Segment[], steps: number): Vector2[] {
  const points = [segments[0][0]];
  for (const segment of segments) {
    const [a, b, c, d] = segment;
    for (let step = 1; segment.length === 4 && step < steps; step++) {
      const [t, s] = [step / steps, 1 - step / steps];
      const along = (axis: number): number =>
        s * s * (s * a[axis] + 3 * t * b[axis]) + t * t * (3 * s * c[axis] + t * d[axis]);
      points.push([along(0), along(1)]);
    }
    points.push(segment[segment.length - 1]);
  }
  return points;
}

function distance(from: Vector2, to: Vector2): number {
  return Math.hypot(to[0] - from[0], to[1] - from[1]);
}

/** Drops dots, and a shape drawn twice, as for its fill and its border: robots would coincide. */
function toStrokes(lines: Vector2[][], tolerance: number): Stroke[] {
  const keyOf = (point: Vector2): string =>
    point.map((value) => Math.round(value / tolerance)).join();
  const unique = new Map(lines.map((points) => [points.map(keyOf).join(" "), points]));
  const strokes = [...unique.values()]
    .map((points) => {
      const length = points.reduce(
        (sum, to, index) => sum + distance(points[index - 1] ?? to, to),
        0,
      );
      return { points, length, ends: [points[0], points[points.length - 1]] };
    })
    .filter(({ length }) => length > tolerance);
  if (strokes.length === 0) throw malformed("the drawing has only dots, which have no outline");

  const meetings = new Map<string, number>();
  for (const key of strokes.flatMap(({ ends }) => ends.map(keyOf))) {
    meetings.set(key, (meetings.get(key) ?? 0) + 1);
  }
  return strokes.map(({ points, length, ends }) => {
    const [first, last] = ends.map((end) => (meetings.get(keyOf(end)) === 1 ? 0 : 0.5));
    const closed = distance(ends[0], ends[1]) <= tolerance;
    return { points, length, insets: closed ? [0, 1] : [first, last], count: 0 };
  });
}

/** Shares points among strokes so that the gaps along all of them are as alike as can be. */
function share(strokes: Stroke[], count: number): void {
  const wanted = ({ length, insets }: Stroke, gap: number): number =>
    length / gap + 1 - insets[0] - insets[1];
  const countAt = (stroke: Stroke, gap: number): number => Math.round(wanted(stroke, gap));
  const total = strokes.reduce((sum, { length }) => sum + length, 0);
  // The least gap at which no more than `count` points are needed.
  let [low, high] = [total / (count + strokes.length + 1), total * 4];
  for (let round = 0; round < 60; round++) {
    const gap = Math.sqrt(low * high);
    if (strokes.reduce((sum, stroke) => sum + countAt(stroke, gap), 0) > count) low = gap;
    else high = gap;
  }
  let left = count;
  const longestFirst = strokes.toSorted((first, second) => second.length - first.length);
  // Strokes of equal length gain a point at the same gap, so the last few are handed out in turn.
  for (const gap of [high, low]) {
    for (const stroke of longestFirst) {
      const more = Math.min(left, countAt(stroke, gap) - stroke.count);
      stroke.count += more;
      left -= more;
    }
  }
}

function sample({ points, length, insets, count }: Stroke): Vector2[] {
  const gaps = count - 1 + insets[0] + insets[1];
  let [index, passed] = [1, 0];
  return Array.from({ length: count }, (_, number) => {
    // A lone point on an open stroke stands at its middle.
    const along =
      count === 1 && insets[1] < 1 ? length / 2 : ((number + insets[0]) * length) / gaps;
    let span = distance(points[index - 1], points[index]);
    while (passed + span < along && index + 1 < points.length) {
      passed += span;
      index++;
      span = distance(points[index - 1], points[index]);
    }
    const [from, to] = [points[index - 1], points[index]];
    const part = span > 0 ? Math.min(1, (along - passed) / span) : 0;
    return [from[0] + part * (to[0] - from[0]), from[1] + part * (to[1] - from[1])];
  });
}
