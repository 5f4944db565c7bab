import type { Vector2 } from "../../../../compiler/ir/world.ts";
import { distanceToFootprint, type Footprint } from "../../../geometry/footprint.ts";
import type { Position } from "../../../geometry/vector.ts";
import type { Item } from "../protocol/items.ts";
import { COMMAND } from "../protocol/numbers.ts";

/** Whether a point is within every inclusion of a fence, and outside every exclusion. */
export type Geofence = (point: Position) => boolean;

export function geofenceOf(items: readonly Item[], locate: (item: Item) => Position): Geofence {
  const zones: { footprint: Footprint; includes: boolean }[] = [];
  const cornerOf = (item: Item): Vector2 => locate(item).slice(0, 2) as Vector2;
  for (let at = 0; at < items.length;) {
    const { command, param1: size } = items[at];
    const isPolygon = command === COMMAND.includePolygon || command === COMMAND.excludePolygon;
    const corners = items.slice(at, (at += isPolygon ? Math.max(1, size) : 1)).map(cornerOf);
    zones.push({
      footprint: isPolygon ? { corners } : { centre: corners[0], radius: size },
      includes: command === COMMAND.includePolygon || command === COMMAND.includeCircle,
    });
  }
  return (point) =>
    zones.every(
      ({ footprint, includes }) => distanceToFootprint(footprint, point) <= 0 === includes,
    );
}
