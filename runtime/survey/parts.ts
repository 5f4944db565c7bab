import type { Vector2 } from "../../compiler/ir/world.ts";
import { gap, type Stroke, strokeLength } from "./survey.ts";
import { reversed } from "./tour.ts";

/** Which way the sweep crosses the lanes, and which way it runs along those of even number. */
export interface Sweep {
  across: 1 | -1;
  along: 1 | -1;
}

/** In swaths: a longer pass is swept like a lane of its own, and no cut leaves a shorter stub. */
const [LONG_PASS, STUB] = [2, 0.3];

/** Strokes in one line that snakes across the area, so that any stretch of it is contiguous. */
export function snake(
  strokes: readonly Stroke[],
  { across, along }: Sweep,
  swath: number,
): Stroke[] {
  const laneYs = new Map(
    strokes.filter(({ kind }) => kind === "lane").map(({ band, points }) => [band, points[0][1]]),
  );
  const keyed = strokes.map((stroke) => {
    const [head, tail] = [stroke.points[0], stroke.points.at(-1)!];
    const offset = (head[1] + tail[1]) / 2 - (laneYs.get(stroke.band) ?? 0);
    const side =
      stroke.kind === "pass" && gap(head, tail) > LONG_PASS * swath ? Math.sign(offset) : 0;
    const forward = (stroke.band + side) % 2 === 0 ? along : -along;
    return {
      stroke: forward * (tail[0] - head[0]) < 0 ? reversed(stroke) : stroke,
      level: across * (stroke.band + side / 3),
      place: forward * (head[0] + tail[0]),
    };
  });
  return keyed.sort((a, b) => a.level - b.level || a.place - b.place).map(({ stroke }) => stroke);
}

/** Cuts a snake into parts with some shares of its length. Each stroke counts as `extra` longer. */
export function cut(
  strokes: readonly Stroke[],
  shares: readonly number[],
  extra: number,
  swath: number,
): Stroke[][] {
  const total = strokes.reduce((sum, stroke) => sum + strokeLength(stroke) + extra, 0);
  const unit = total / shares.reduce((sum, share) => sum + share, 0);
  const parts = shares.map((): Stroke[] => []);
  let [part, room] = [0, shares[0] * unit];
  for (let stroke of strokes) {
    room -= extra / 2;
    let length = strokeLength(stroke);
    while (part + 1 < parts.length && room < Math.max(length / 2, length - STUB * swath)) {
      if (room > STUB * swath) {
        const [before, after] = divide(stroke.points, room);
        parts[part].push({ ...stroke, points: before });
        [stroke, length, room] = [{ ...stroke, points: after }, length - room, 0];
      }
      room += shares[++part] * unit;
    }
    parts[part].push(stroke);
    room -= length + extra / 2;
  }
  return parts;
}

/** A line's parts before and after a distance along it, which is less than its length. */
function divide(points: readonly Vector2[], distance: number): [Vector2[], Vector2[]] {
  let [at, left] = [1, distance];
  while (at + 1 < points.length && left > gap(points[at - 1], points[at]))
    left -= gap(points[at - 1], points[at++]);
  const [from, to] = [points[at - 1], points[at]];
  const share = left / gap(from, to);
  const middle: Vector2 = [
    from[0] + share * (to[0] - from[0]),
    from[1] + share * (to[1] - from[1]),
  ];
  return [
    [...points.slice(0, at), middle],
    [middle, ...points.slice(at)],
  ];
}
