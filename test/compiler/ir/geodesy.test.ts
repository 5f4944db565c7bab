import fc from "fast-check";
import { expect, test } from "vitest";
import { toLocal } from "../../../compiler/ir/geodesy.ts";

const DEGREE = Math.PI / 180;

function earthCentred(latitude, longitude, altitude) {
  const [a, b] = [6378137, 6356752.314245];
  const normal = a ** 2 / Math.hypot(a * Math.cos(latitude), b * Math.sin(latitude));
  return [
    (normal + altitude) * Math.cos(latitude) * Math.cos(longitude),
    (normal + altitude) * Math.cos(latitude) * Math.sin(longitude),
    ((b / a) ** 2 * normal + altitude) * Math.sin(latitude),
  ];
}

function tangentPlane(origin, latitude, longitude) {
  const centre = earthCentred(origin.latitude, origin.longitude, origin.altitude);
  const [x, y, z] = earthCentred(latitude, longitude, origin.altitude).map((v, i) => v - centre[i]);
  const outward = x * Math.cos(origin.longitude) + y * Math.sin(origin.longitude);
  return [
    y * Math.cos(origin.longitude) - x * Math.sin(origin.longitude),
    z * Math.cos(origin.latitude) - outward * Math.sin(origin.latitude),
  ];
}

test("agrees with Earth-centred coordinates to 1 mm at 2 km, anywhere and at any altitude", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const degrees = (most) => fc.integer({ min: -most * 100, max: most * 100 }).map((n) => n / 100);
  fc.assert(
    fc.property(
      degrees(89),
      degrees(180),
      fc.integer({ min: -400, max: 5000 }),
      between(0, 2 * Math.PI),
      (north, east, altitude, bearing) => {
        const origin = { latitude: north * DEGREE, longitude: east * DEGREE, altitude };
        const arc = 2000 / 6.37e6;
        const latitude = origin.latitude + arc * Math.cos(bearing);
        const longitude = origin.longitude + (arc * Math.sin(bearing)) / Math.cos(origin.latitude);
        const [x, y] = toLocal(origin, latitude, longitude);
        const expected = tangentPlane(origin, latitude, longitude);
        expect(Math.hypot(x, y)).toBeGreaterThan(1900);
        expect(Math.hypot(x - expected[0], y - expected[1])).toBeLessThan(1e-3);
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});

test("crosses the antimeridian the short way", () => {
  const origin = { latitude: 0, longitude: 179.995 * DEGREE, altitude: 0 };
  expect(toLocal(origin, 0, -179.995 * DEGREE)[0]).toBeCloseTo(1113.195, 3);
});

test("a point has a height only where it has an altitude", () => {
  const origin = { latitude: -0.56, longitude: 2.02, altitude: 30 };
  expect(toLocal(origin, -0.56, 2.02)).toEqual([0, 0]);
  expect(toLocal(origin, -0.56, 2.02, 42)).toEqual([0, 0, 12]);
});
