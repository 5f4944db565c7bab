// A vehicle's geofence. PX4's zones have no heights, so an obstacle that is flown over cannot be one.
import { counted } from "../../../compiler/ir/format.ts";
import { toGeo } from "../../../compiler/ir/geodesy.ts";
import type { GeoOrigin, Obstacle, Vector2, World } from "../../../compiler/ir/world.ts";
import {
  clockwise,
  cornersOf,
  distanceToFootprint,
  type Footprint,
  footprintOf,
} from "../../geometry/footprint.ts";
import { moves } from "../../geometry/solids.ts";
import { boxAround, type Position } from "../../geometry/vector.ts";
import { type Item, itemOf } from "./protocol/items.ts";
import { COMMAND, FRAME, MOST_FENCE_ITEMS } from "./protocol/numbers.ts";
import { toWire } from "./protocol/places.ts";

export interface Fence {
  /** The bounds, then the obstacles that are kept out of. Polygons are clockwise. */
  zones: Footprint[];
  /** The obstacles that stand on the map and have no zone. */
  leftOut: Obstacle[];
}

/** Where a vehicle goes. */
export interface Track {
  /** Close enough together to stand for the whole way. */
  points: readonly Position[];
  /** How far it may stray from them. */
  error: number;
  /** It may be steered off them, and so over anything that is below the ceiling. */
  mayRoam: boolean;
}

export function fenceOf({ bounds, obstacles }: World, { points, error, mayRoam }: Track): Fence {
  const standing = obstacles.filter((obstacle) => !obstacle.hidden && !moves(obstacle));
  const candidates = standing.flatMap((obstacle) => {
    const { shape } = obstacle;
    const footprint = footprintOf(shape);
    const [low, high] = ("heights" in shape && shape.heights) || [0, bounds.max[2]];
    const isSheer = shape.kind !== "sphere" && low <= 0 && high >= bounds.max[2];
    if (!footprint || (mayRoam && !isSheer)) return [];
    const gap = gapBetween(footprint, points);
    return gap > error ? [{ obstacle, footprint, gap }] : [];
  });

  const zones: Footprint[] = [{ corners: cornersOf(bounds) }];
  const fenced = new Set<Obstacle>();
  let room = MOST_FENCE_ITEMS - sizeOf(zones[0]);
  for (const { obstacle, footprint } of candidates.sort((a, b) => a.gap - b.gap)) {
    if (sizeOf(footprint) > room) continue;
    room -= sizeOf(footprint);
    zones.push("corners" in footprint ? { corners: clockwise(footprint.corners) } : footprint);
    fenced.add(obstacle);
  }
  return { zones, leftOut: standing.filter((obstacle) => !fenced.has(obstacle)) };
}

export function fenceItems({ zones }: Fence, site: GeoOrigin): Item[] {
  const itemAt = (command: number, point: Vector2, param1: number): Item => {
    const { latitude: x, longitude: y } = toWire(toGeo(site, point));
    return itemOf(command, { frame: FRAME.globalInteger, param1, x, y });
  };
  // PX4 reads every vertex that follows a circle as a polygon of its own, and so loses the shape.
  const ordered = zones.toSorted((a, b) => Number("centre" in a) - Number("centre" in b));
  return ordered.flatMap((zone, at) => {
    if ("centre" in zone) return itemAt(COMMAND.excludeCircle, zone.centre, zone.radius);
    const command = at === 0 ? COMMAND.includePolygon : COMMAND.excludePolygon;
    return zone.corners.map((corner) => itemAt(command, corner, zone.corners.length));
  });
}

export function isWithin({ zones }: Fence, point: Position): boolean {
  return zones.every((zone, at) => distanceToFootprint(zone, point) <= 0 === (at === 0));
}

export function describeFence({ zones, leftOut }: Fence): string {
  const left = leftOut.length > 0 ? ` (${leftOut.length} left out)` : "";
  return `the bounds and ${counted(zones.length - 1, "obstacle")}${left}, read back`;
}

function sizeOf(footprint: Footprint): number {
  return "corners" in footprint ? footprint.corners.length : 1;
}

function gapBetween(footprint: Footprint, points: readonly Position[]): number {
  const box = "corners" in footprint && boxAround(footprint.corners.map(([x, y]) => [x, y, 0]));
  let least = Infinity;
  for (const point of points) {
    const isFar = (axis: number): boolean =>
      box && Math.max(box.min[axis] - point[axis], point[axis] - box.max[axis]) >= least;
    if (!isFar(0) && !isFar(1)) least = Math.min(least, distanceToFootprint(footprint, point));
  }
  return least;
}
