import type { Vector2 } from "../../../../compiler/ir/world.ts";
import { distanceToFootprint, type Footprint } from "../../../geometry/footprint.ts";
import type { Position } from "../../../geometry/vector.ts";
import type { Item } from "../protocol/items.ts";
import { COMMAND } from "../protocol/numbers.ts";

/** Whether a point is within every inclusion of a fence, and outside every exclusion. */
export type Geofence = (point: Position) => boolean;

/** As in PX4, a zone that `home` breaches is dropped, and a polygon after a circle fences nothing. */
export function geofenceOf(
  items: readonly Item[],
  locate: (item: Item) => Position,
  home: Position,
): Geofence {
  const zones: Geofence[] = [];
  let isAfterCircle = false;
  const cornerOf = (item: Item): Vector2 => locate(item).slice(0, 2) as Vector2;
  for (let at = 0; at < items.length;) {
    const { command, param1: size } = items[at];
    const isPolygon = command === COMMAND.includePolygon || command === COMMAND.excludePolygon;
    const corners = items.slice(at, (at += isPolygon ? Math.max(1, size) : 1)).map(cornerOf);
    const footprint: Footprint = isPolygon ? { corners } : { centre: corners[0], radius: size };
    const includes = command === COMMAND.includePolygon || command === COMMAND.includeCircle;
    const allows: Geofence = (point) => distanceToFootprint(footprint, point) <= 0 === includes;
    if (!(isPolygon && isAfterCircle) && allows(home)) zones.push(allows);
    isAfterCircle ||= !isPolygon;
  }
  return (point) => zones.every((allows) => allows(point));
}
