// A world as the straight walls that a robot on the floor meets.
import type { Bounds, Obstacle, Vector2 } from "../../../../compiler/ir/world.ts";
import { splitConvex } from "../../../geometry/convex.ts";
import { cornersOf } from "../../../geometry/footprint.ts";
import { moves } from "../../../geometry/solids.ts";

/** x and y of one end, and of the other. */
export type Wall = [number, number, number, number];

/** Of the polygon that is drawn round a circle. */
const SIDES = 16;

/** The bounds come first. What is wholly above `height` is left out, and so is what moves. */
export function wallsOf(bounds: Bounds, obstacles: readonly Obstacle[], height: number): Wall[] {
  const rings = [cornersOf(bounds)];
  for (const { shape } of obstacles.filter((obstacle) => !moves(obstacle))) {
    splitConvex(shape, (kind, [west, south, bottom, east, north], corners) => {
      if (bottom >= height) return;
      const radius = (east - west) / 2 / Math.cos(Math.PI / SIDES);
      const cornerAt = (_: unknown, at: number): Vector2 => {
        if (corners) return [corners[2 * at], corners[2 * at + 1]];
        const angle = (2 * Math.PI * at) / SIDES;
        return [
          (west + east) / 2 + radius * Math.cos(angle),
          (south + north) / 2 + radius * Math.sin(angle),
        ];
      };
      const length = corners ? corners.length / 2 : SIDES;
      rings.push(
        kind === "box"
          ? cornersOf({ min: [west, south], max: [east, north] })
          : Array.from({ length }, cornerAt),
      );
    });
  }
  return rings
    .flatMap((ring) => ring.map((corner, at): Wall => [...corner, ...ring[(at + 1) % ring.length]]))
    .filter(([x, y, toX, toY]) => Math.hypot(toX - x, toY - y) >= 1e-3);
}
