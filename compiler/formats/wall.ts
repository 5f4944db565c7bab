import type { Shape, Vector2 } from "../ir/world.ts";

/** EyeSim's files give a wall no thickness. */
const THICKNESS = 0.01;

/** A thin wall along a segment, reaching past each end so that corners are closed. */
export function wallBetween(from: Vector2, to: Vector2): Shape {
  const half = THICKNESS / 2;
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  if (Math.min(Math.abs(dx), Math.abs(dy)) < 1e-9) {
    return {
      kind: "box",
      min: [Math.min(from[0], to[0]) - half, Math.min(from[1], to[1]) - half],
      max: [Math.max(from[0], to[0]) + half, Math.max(from[1], to[1]) + half],
    };
  }
  const [x, y] = [dx, dy].map((part) => (part * half) / Math.hypot(dx, dy));
  return {
    kind: "prism",
    outline: [
      [from[0] - x + y, from[1] - y - x],
      [to[0] + x + y, to[1] + y - x],
      [to[0] + x - y, to[1] + y + x],
      [from[0] - x - y, from[1] - y + x],
    ],
  };
}
