import geographiclib from "geographiclib-geodesic";
import type { GeoOrigin, Point, Vector2 } from "./world.ts";

const { WGS84 } = geographiclib.Geodesic;
export const DEGREE = Math.PI / 180;
const ECCENTRICITY_SQUARED = WGS84.f * (2 - WGS84.f);

/**
 * Metres east and north of the origin, by the azimuthal equidistant projection of WGS 84, measured
 * at the origin's altitude. Angles are in radians. With an altitude, z is the height above the
 * origin's: level flight follows the Earth's curve, as it does for an autopilot.
 */
export function toLocal(
  origin: GeoOrigin,
  latitude: number,
  longitude: number,
  altitude?: number,
): Point {
  const { s12: distance = NaN, azi1: bearing = NaN } = WGS84.Inverse(
    origin.latitude / DEGREE,
    origin.longitude / DEGREE,
    latitude / DEGREE,
    longitude / DEGREE,
  );
  const [eastStretch, northStretch] = stretchAt(origin);
  // Adding zero turns -0 into 0.
  const east = distance * Math.sin(bearing * DEGREE) * eastStretch + 0;
  const north = distance * Math.cos(bearing * DEGREE) * northStretch + 0;
  return altitude === undefined ? [east, north] : [east, north, altitude - origin.altitude];
}

/** The inverse of `toLocal`. */
export function toGeo(origin: GeoOrigin, point: ArrayLike<number>): GeoOrigin {
  const [eastStretch, northStretch] = stretchAt(origin);
  const [east, north] = [point[0] / eastStretch, point[1] / northStretch];
  const { lat2 = NaN, lon2 = NaN } = WGS84.Direct(
    origin.latitude / DEGREE,
    origin.longitude / DEGREE,
    Math.atan2(east, north) / DEGREE,
    Math.hypot(east, north),
  );
  const altitude = origin.altitude + (point[2] ?? 0);
  return { latitude: lat2 * DEGREE, longitude: lon2 * DEGREE, altitude };
}

/** Geodesics lie on the ellipsoid. At 500 m above it, 2 km is 16 cm longer. */
function stretchAt({ latitude, altitude }: GeoOrigin): Vector2 {
  const squash = 1 - ECCENTRICITY_SQUARED * Math.sin(latitude) ** 2;
  const eastRadius = WGS84.a / Math.sqrt(squash);
  const northRadius = (eastRadius * (1 - ECCENTRICITY_SQUARED)) / squash;
  return [1 + altitude / eastRadius, 1 + altitude / northRadius];
}
