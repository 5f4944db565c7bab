import geographiclib from "geographiclib-geodesic";
import type { GeoOrigin, Point } from "./world.ts";

const { WGS84 } = geographiclib.Geodesic;
const DEGREE = Math.PI / 180;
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
  // Geodesics lie on the ellipsoid. At 500 m above it, 2 km is 16 cm longer.
  const squash = 1 - ECCENTRICITY_SQUARED * Math.sin(origin.latitude) ** 2;
  const eastRadius = WGS84.a / Math.sqrt(squash);
  const northRadius = (eastRadius * (1 - ECCENTRICITY_SQUARED)) / squash;
  // Adding zero turns -0 into 0.
  const east = distance * Math.sin(bearing * DEGREE) * (1 + origin.altitude / eastRadius) + 0;
  const north = distance * Math.cos(bearing * DEGREE) * (1 + origin.altitude / northRadius) + 0;
  return altitude === undefined ? [east, north] : [east, north, altitude - origin.altitude];
}
