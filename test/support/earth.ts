// WGS 84 by way of Earth-centred coordinates, which Skein's own geodesy does not use.
const [AXIS, FLATTENING] = [6378137, 1 / 298.257223563];
const SQUASH = FLATTENING * (2 - FLATTENING);
const { sin, cos, PI } = Math;

function centred([latitude, longitude, height]) {
  const [phi, lambda] = [(latitude * PI) / 180, (longitude * PI) / 180];
  const radius = AXIS / Math.sqrt(1 - SQUASH * sin(phi) ** 2);
  const ring = (radius + height) * cos(phi);
  return [ring * cos(lambda), ring * sin(lambda), (radius * (1 - SQUASH) + height) * sin(phi)];
}

/** Metres east and north, in the plane that touches the origin. Both are degrees, degrees and metres. */
export function eastNorth(origin, [latitude, longitude]) {
  const [from, to] = [centred(origin), centred([latitude, longitude, origin[2]])];
  const [x, y, z] = to.map((part, axis) => part - from[axis]);
  const [phi, lambda] = [(origin[0] * PI) / 180, (origin[1] * PI) / 180];
  return [
    -sin(lambda) * x + cos(lambda) * y,
    -sin(phi) * (cos(lambda) * x + sin(lambda) * y) + cos(phi) * z,
  ];
}

/** Where PX4 takes a local point to be: along a great circle, on a sphere of 6,371 km. */
export function onPx4Sphere([latitude, longitude], north, east) {
  const [phi, arc, bearing] = [
    (latitude * PI) / 180,
    Math.hypot(north, east) / 6371000,
    Math.atan2(east, north),
  ];
  const end = Math.asin(sin(phi) * cos(arc) + cos(phi) * sin(arc) * cos(bearing));
  const turn = Math.atan2(sin(bearing) * sin(arc) * cos(phi), cos(arc) - sin(phi) * sin(end));
  return [(end * 180) / PI, longitude + (turn * 180) / PI];
}
