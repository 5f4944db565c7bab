import { type Mission, stepsOf } from "../../compiler/ir/mission.ts";
import { argumentOf } from "../../compiler/ir/value.ts";
import type { Grid, Point, Shape, Vector2 } from "../../compiler/ir/world.ts";
import type { FlightEvent } from "../../runtime/executor/journal.ts";
import { packGrid } from "./pack-grid.ts";
import type { Replay } from "./replay.ts";

/** The offset is a multiple of this many metres, and so zero for any map around (0, 0). */
const OFFSET_STEP = 10_000;

export function packWorld(
  { world, body }: Mission,
  events: readonly FlightEvent[],
): Pick<Replay, "offset" | "bounds" | "obstacles" | "areas"> {
  const sensed = new Map(
    events.filter(({ kind }) => kind === "sensed").map(({ values, time }) => [values?.[0], time]),
  );
  const { min, max } = world.bounds;
  const middle = (axis: number): number =>
    Math.round((min[axis] + max[axis]) / 2 / OFFSET_STEP) * OFFSET_STEP;
  const offset: Vector2 = [middle(0), middle(1)];
  return {
    offset,
    bounds: { min: shift(min, offset), max: shift(max, offset) },
    obstacles: world.obstacles.map(({ shape, hidden, velocity }, index) => ({
      ...(shape.kind === "grid"
        ? packGrid({ ...shape, origin: shift(shape.origin, offset) })
        : { shape: packShape(shape, offset) }),
      hidden,
      sensed: sensed.get(index),
      velocity,
    })),
    areas: areasOf(body).map((area) => packShape(area, offset)),
  };
}

/** Each once, however often a loop surveys it. */
function areasOf(body: Mission["body"]): Replay["areas"] {
  const areas = stepsOf(body)
    .flatMap((step) => argumentOf(step.arguments, "area", "shape") ?? [])
    .filter((area) => area.kind !== "grid");
  return [...new Map(areas.map((area) => [JSON.stringify(area), area])).values()];
}

function packShape(shape: Exclude<Shape, Grid>, offset: Vector2): Exclude<Shape, Grid> {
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
export function shift<Position extends Point>(point: Position, offset: Vector2): Position {
  return point.map((value, axis) => Number((value - (offset[axis] ?? 0)).toFixed(4))) as Position;
}
