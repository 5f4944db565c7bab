// Between the map's frame and one vehicle's own.
import { toGeo, toLocal } from "../../../compiler/ir/geodesy.ts";
import type { GeoOrigin, Vector3 } from "../../../compiler/ir/world.ts";
import type { Position } from "../../geometry/vector.ts";
import { project, swapAxes, unproject } from "./protocol/places.ts";

export interface Frame {
  /** North, east and down. */
  toVehicle(point: Position): Vector3;
  toMap(local: Position): Vector3;
  /** The vehicle stands on the floor at this place of its own. */
  ground(local: Position): void;
}

/** Under motion capture, every vehicle's frame is the room's. */
export const ROOM: Frame = { toVehicle: swapAxes, toMap: swapAxes, ground() {} };

/**
 * Points go by way of latitude and longitude. Heights count from where the vehicle last stood, since
 * its altitude above the sea is off by metres, and wanders.
 */
export class FieldFrame implements Frame {
  private readonly site: GeoOrigin;
  private readonly originOf: () => GeoOrigin;
  private floor: number;

  /** `site` is the map's origin. The vehicle's may change. */
  constructor(site: GeoOrigin, originOf: () => GeoOrigin) {
    [this.site, this.originOf, this.floor] = [site, originOf, site.altitude];
  }

  toVehicle(point: Position): Vector3 {
    const place = { ...toGeo(this.site, point), altitude: this.floor + point[2] };
    return project(this.originOf(), place);
  }

  toMap(local: Position): Vector3 {
    const { latitude, longitude, altitude } = unproject(this.originOf(), local);
    const [x, y] = toLocal(this.site, latitude, longitude);
    return [x, y, altitude - this.floor];
  }

  ground(local: Position): void {
    this.floor = this.originOf().altitude - local[2];
  }
}
