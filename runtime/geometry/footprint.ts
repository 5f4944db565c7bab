// Shapes as they are seen from above.
import type { Ring, Shape, Vector2 } from "../../compiler/ir/world.ts";

export type Footprint = { corners: Ring } | { centre: Vector2; radius: number };

/** Holes are filled in. A grid has no one outline. */
export function footprintOf(shape: Shape): Footprint | undefined {
  if (shape.kind === "grid") return undefined;
  if (shape.kind === "prism") return { corners: shape.outline };
  if (shape.kind === "box") return { corners: cornersOf(shape) };
  return { centre: [shape.centre[0], shape.centre[1]], radius: shape.radius };
}

/** Clockwise. */
export function cornersOf({ min, max }: Record<"min" | "max", readonly number[]>): Ring {
  return [
    [min[0], min[1]],
    [min[0], max[1]],
    [max[0], max[1]],
    [max[0], min[1]],
  ];
}

/** Negative inside it. */
export function distanceToFootprint(footprint: Footprint, [x, y]: readonly number[]): number {
  if ("centre" in footprint) {
    return Math.hypot(x - footprint.centre[0], y - footprint.centre[1]) - footprint.radius;
  }
  const { corners } = footprint;
  let [least, isInside] = [Infinity, false];
  corners.forEach(([east, north], at) => {
    const [toEast, toNorth] = corners[(at + 1) % corners.length];
    const [run, rise] = [toEast - east, toNorth - north];
    const along = ((x - east) * run + (y - north) * rise) / (run * run + rise * rise) || 0;
    const share = Math.min(1, Math.max(0, along));
    least = Math.min(least, Math.hypot(x - east - share * run, y - north - share * rise));
    if (north > y !== toNorth > y && x < east + (run * (y - north)) / rise) isInside = !isInside;
  });
  return isInside ? -least : least;
}

export function clockwise(corners: Ring): Ring {
  const area = corners.reduce((sum, [x, y], at) => {
    const [nextX, nextY] = corners[(at + 1) % corners.length];
    return sum + x * nextY - nextX * y;
  }, 0);
  return area > 0 ? corners.toReversed() : corners;
}
