// How PX4 and MAVLink speak of places and directions.
import { DEGREE } from "../../../../compiler/ir/geodesy.ts";
import type { GeoOrigin, Vector3 } from "../../../../compiler/ir/world.ts";
import { wrapAngle } from "../../../geometry/vector.ts";

/** Metres. PX4's Earth is a sphere, so 2 km of its local frame are up to 11 m off WGS 84's. */
const RADIUS = 6_371_000;
const WIRE_DEGREE = DEGREE / 1e7;

/** In 10^-7 degrees, and millimetres above sea level. */
export interface WirePlace {
  latitude: number;
  longitude: number;
  altitude: number;
}

export function toWire({ latitude, longitude, altitude }: GeoOrigin): WirePlace {
  return {
    latitude: Math.round(latitude / WIRE_DEGREE),
    longitude: Math.round(wrapAngle(longitude) / WIRE_DEGREE),
    altitude: Math.round(1000 * altitude),
  };
}

export function fromWire({ latitude, longitude, altitude }: WirePlace): GeoOrigin {
  return {
    latitude: latitude * WIRE_DEGREE,
    longitude: longitude * WIRE_DEGREE,
    altitude: altitude / 1000,
  };
}

/** North, east and down from a vehicle's origin, by the azimuthal equidistant projection. */
export function project(origin: GeoOrigin, place: GeoOrigin): Vector3 {
  const turn = place.longitude - origin.longitude;
  const [parallel, height] = [Math.cos(place.latitude), Math.sin(place.latitude)];
  const [cos, sin] = [Math.cos(origin.latitude), Math.sin(origin.latitude)];
  const east = parallel * Math.sin(turn);
  const north = cos * height - sin * parallel * Math.cos(turn);
  const up = sin * height + cos * parallel * Math.cos(turn);
  const chord = Math.hypot(north, east);
  const stretch = RADIUS * (chord === 0 ? 1 : Math.atan2(chord, up) / chord);
  return [stretch * north, stretch * east, origin.altitude - place.altitude];
}

export function unproject(origin: GeoOrigin, [north, east, down]: Readonly<Vector3>): GeoOrigin {
  const [arc, bearing] = [Math.hypot(north, east) / RADIUS, Math.atan2(east, north)];
  const [cos, sin] = [Math.cos(origin.latitude), Math.sin(origin.latitude)];
  const [ahead, aside] = [Math.sin(arc) * Math.cos(bearing), Math.sin(arc) * Math.sin(bearing)];
  return {
    latitude: Math.asin(sin * Math.cos(arc) + cos * ahead),
    longitude: origin.longitude + Math.atan2(aside, cos * Math.cos(arc) - sin * ahead),
    altitude: origin.altitude - down,
  };
}

/** From east, north and up to north, east and down, or back. */
export function swapAxes(vector: ArrayLike<number>): Vector3 {
  return [vector[1], vector[0], 0 - vector[2]];
}

/** From anticlockwise from east to clockwise from north, or back. */
export function swapYaw(yaw: number): number {
  return wrapAngle(Math.PI / 2 - yaw);
}
