import type { Grid, Point, Shape, Vector2, World } from "../../compiler/ir/world.ts";
import { packGrid } from "./pack-grid.ts";
import type { Replay, ReplayObstacle } from "./replay.ts";

/** The offset is a multiple of this many metres, and so zero for any map around (0, 0). */
const OFFSET_STEP = 10_000;

export function packWorld(world: World): Pick<Replay, "offset" | "bounds" | "obstacles"> {
  const { min, max } = world.bounds;
  const middle = (axis: number): number =>
    Math.round((min[axis] + max[axis]) / 2 / OFFSET_STEP) * OFFSET_STEP;
  const offset: Vector2 = [middle(0), middle(1)];
  return {
    offset,
    bounds: { min: shift(min, offset), max: shift(max, offset) },
    obstacles: world.obstacles.map(({ shape, hidden, velocity }) => ({
      ...(shape.kind === "grid"
        ? packGrid({ ...shape, origin: shift(shape.origin, offset) })
        : { shape: packShape(shape, offset) }),
      hidden,
      velocity,
    })),
  };
}

function packShape(shape: Exclude<Shape, Grid>, offset: Vector2): ReplayObstacle["shape"] {
  const shiftRing = (ring: Vector2[]): Vector2[] => ring.map((corner) => shift(corner, offset));
  switch (shape.kind) {
    case "box":
      return { ...shape, min: shift(shape.min, offset), max: shift(shape.max, offset) };
    case "cylinder":
      return { ...shape, centre: shift(shape.centre, offset) };
    case "sphere":
      return { ...shape, centre: shift(shape.centre, offset) };
    case "prism":
      return { ...shape, outline: shiftRing(shape.outline), holes: shape.holes?.map(shiftRing) };
  }
}

/** To a tenth of a millimetre, which keeps a map of many shapes short. */
function shift<Position extends Point>(point: Position, offset: Vector2): Position {
  return point.map((value, axis) => Number((value - (offset[axis] ?? 0)).toFixed(4))) as Position;
}
