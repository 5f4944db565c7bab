import { describe, expect, test } from "vitest";
import { FreeSpace } from "../../../../runtime/geometry/free-space.ts";
import { Solids } from "../../../../runtime/geometry/solids.ts";
import { distance, lengthOf, mix, norm } from "../../../../runtime/geometry/vector.ts";
import { seededRandom } from "../../../../runtime/planners/random.ts";
import { peakRates } from "../../../../runtime/proof/rates.ts";
import { isPieceClear } from "../../../../runtime/smoothing/clear-curve.ts";
import {
  minAcceleration,
  minJerk,
  minSnap,
} from "../../../../runtime/smoothing/minimum/smoothers.ts";
import { durationOf, positionAt } from "../../../../runtime/trajectory/pieces.ts";
import { distanceTo } from "../../../support/audit-shapes.ts";

const LIMITS = { speed: 1, climb: 0.5, descent: 0.3, acceleration: 2, turnRate: 1 };
const OPEN = { min: [-500, -500, -500], max: [500, 500, 500] };
const SAMPLES = 24;

function spaceOf(shapes = [], region = OPEN, clearance = 0.1) {
  const solids = new Solids(shapes.map((shape) => ({ shape })));
  return new FreeSpace({ region, solids, clearance, parked: [] });
}

function problemOf(route, changes = {}) {
  const waypoints = new Set(route.keys());
  return { route, space: spaceOf(), limits: LIMITS, leeway: 0.2, waypoints, ...changes };
}

function distanceToRoute(route, point) {
  let least = Infinity;
  for (let at = 1; at < route.length; at++) {
    const [from, to] = [route[at - 1], route[at]];
    const along = [0, 1, 2].reduce((sum, i) => sum + (point[i] - from[i]) * (to[i] - from[i]), 0);
    const share = Math.min(1, Math.max(0, along / distance(from, to) ** 2));
    least = Math.min(least, distance(point, mix(from, to, share)));
  }
  return least;
}

/** Smooths a route, and holds the result to everything that a smoother promises. */
function expectSound(smoother, problem) {
  const { route, space, limits, leeway, waypoints } = problem;
  const pieces = smoother.smooth(problem);
  const shapes = space.solids.obstacles.map(({ shape }) => distanceTo(shape));
  const excess = {};
  const note = (name, amount) => {
    if (!(amount <= 3e-8)) excess[name] = Math.max(excess[name] ?? 0, amount);
  };
  let [position, velocity] = [route[0], [0, 0, 0]];
  let acceleration = smoother.degree > 3 ? [0, 0, 0] : undefined;
  const wanted = route.filter((_, at) => at > 0 && waypoints.has(at));
  for (const piece of pieces) {
    note("degree", Math.max(piece.x.length, piece.y.length, piece.z.length) - 1 - smoother.degree);
    note("jump", distance(position, positionAt(piece, 0)));
    note("kink", distance(velocity, positionAt(piece, 0, 1)));
    if (acceleration) note("jolt", distance(acceleration, positionAt(piece, 0, 2)) - 1e-5);
    for (let sample = 0; sample <= SAMPLES; sample++) {
      const time = (piece.duration * sample) / SAMPLES;
      [position, velocity] = [positionAt(piece, time), positionAt(piece, time, 1)];
      acceleration &&= positionAt(piece, time, 2);
      note("speed", norm(velocity) - limits.speed);
      note("climb", Math.max(velocity[2] - limits.climb, -velocity[2] - limits.descent));
      note("acceleration", norm(positionAt(piece, time, 2)) - limits.acceleration);
      note("leeway", distanceToRoute(route, position) - leeway);
      for (const measure of shapes) note("clearance", space.clearance - measure(...position, 9));
      const { min, max } = space.region;
      position.forEach((value, i) => note("region", Math.max(min[i] - value, value - max[i])));
    }
    if (wanted.length > 0 && distance(position, wanted[0]) < 1e-8) wanted.shift();
    if (!isPieceClear(space, piece)) note("unproven", 1);
    if (space.planar && (piece.z.length > 1 || piece.z[0] !== route[0][2])) note("off plane", 1);
  }
  note("end", distance(position, route.at(-1)) + norm(velocity));
  note("missed waypoints", wanted.length);
  const peaks = peakRates(pieces);
  for (const name of Object.keys(limits)) note(`peak ${name}`, peaks[name] - limits[name]);
  expect(excess).toEqual({});
  return pieces;
}

function stopsIn(pieces) {
  return pieces.slice(1).filter((piece) => norm(positionAt(piece, 0, 1)) < 1e-6).length;
}

function randomProblem(seed) {
  const random = seededRandom(seed);
  const between = (low, high) => low * (high / low) ** random();
  const planar = seed % 2 === 0;
  const shapes = Array.from({ length: 14 }, (_, index) => {
    const [x, y, size] = [1 + 9 * random(), 1 + 9 * random(), between(0.1, 1)];
    if (index % 3 === 0) return { kind: "box", min: [x, y], max: [x + size, y + 1] };
    if (index % 3 === 1) return { kind: "cylinder", centre: [x, y], radius: size / 2 };
    return { kind: "sphere", centre: [x, y, 3 * random()], radius: size };
  });
  const space = spaceOf(shapes, { min: [0, 0, planar ? 0.7 : 0], max: [10, 10, planar ? 0.7 : 3] });
  const route = [[0, 0, 0.7]];
  for (let heading = 0, count = 2 + 25 * random(); route.length < count;) {
    heading += random() < 0.5 ? 0.6 * random() : 7 * random();
    const step = [Math.cos(heading), Math.sin(heading), planar ? 0 : 2 * random() - 1];
    const length = between(0.002, 8);
    const next = route.at(-1).map((value, axis) => value + length * step[axis]);
    if (space.isClear(route.at(-1), next)) route.push(next);
  }
  const limits = {
    ...LIMITS,
    speed: between(0.2, 8),
    climb: between(0.2, 3),
    acceleration: between(0.3, 6),
  };
  const waypoints = new Set([...route.keys()].filter(() => random() < 0.4));
  return { route, space, limits, waypoints, leeway: between(0.005, 2) };
}

describe.each(Object.entries({ minAcceleration, minJerk, minSnap }))("%s", (_, smoother) => {
  test("keeps its promises on random routes among obstacles, and hardly ever stops", () => {
    let [stops, corners] = [0, 0];
    for (let seed = 0; seed < 60; seed++) {
      const problem = randomProblem(seed);
      stops += stopsIn(expectSound(smoother, problem));
      corners += problem.route.length - 2;
    }
    expect(stops / corners).toBeLessThan(0.02);
  });

  test("is the thesis's own spline where legs are too short to cruise on", () => {
    const route = [
      [0, 0, 0],
      [1, 1, 1],
      [2, 0, 2],
      [3, -1, 1],
      [2, 1, 1],
    ];
    const limits = { ...LIMITS, climb: 2, descent: 2, speed: 2, acceleration: 1 };
    const pieces = expectSound(smoother, problemOf(route, { limits, leeway: 2 }));
    expect(pieces).toHaveLength(4);
    pieces.slice(1).forEach((next, at) => {
      for (let derivative = 1; derivative < smoother.degree; derivative++) {
        const end = positionAt(pieces[at], pieces[at].duration, derivative);
        expect(distance(end, positionAt(next, 0, derivative))).toBeLessThan(1e-9);
      }
    });
  });

  test("gains time by cutting a corner that is no waypoint", () => {
    const route = [
      [0, 0, 1],
      [3, 0, 1],
      [3, 3, 1],
    ];
    const cut = expectSound(smoother, problemOf(route, { waypoints: new Set() }));
    expect(durationOf(cut)).toBeLessThan(0.97 * durationOf(smoother.smooth(problemOf(route))));
  });

  test("flies a 200 m leg and 5 cm chords near top speed", () => {
    const arc = Array.from({ length: 9 }, (_, at) => (at * Math.PI) / 16).map((angle) => [
      0.25 * Math.sin(angle),
      0.25 - 0.25 * Math.cos(angle),
      1,
    ]);
    const route = [[-200, 0, 1], ...arc, [0.25, 20, 1]];
    const space = spaceOf([{ kind: "cylinder", centre: [0, 0.25], radius: 0.12 }]);
    for (const waypoints of [new Set(), new Set(route.keys())]) {
      const pieces = expectSound(smoother, problemOf(route, { space, waypoints }));
      expect(durationOf(pieces)).toBeLessThan(1.03 * lengthOf(route));
      expect(stopsIn(pieces)).toBe(0);
      expect(pieces.length).toBeLessThan(20);
    }
  });

  test("slows for a climb and a descent, and not for the level leg between them", () => {
    const route = [
      [0, 0, 0],
      [0, 0, 10],
      [100, 0, 10],
      [100, 0, 1],
    ];
    const pieces = expectSound(smoother, problemOf(route));
    expect(durationOf(pieces)).toBeLessThan(1.05 * (10 / 0.5 + 100 + 9 / 0.3));
  });

  test("draws a corner in from a wall that it would swing into", () => {
    const route = [
      [0, 0, 1],
      [3, 0, 1],
      [3, 3, 1],
    ];
    const space = spaceOf([{ kind: "box", min: [-1, -1], max: [5, -0.11] }]);
    const swing = smoother.smooth(problemOf(route));
    expect(swing.every((piece) => isPieceClear(space, piece))).toBe(false);
    expect(stopsIn(expectSound(smoother, problemOf(route, { space })))).toBe(0);
  });

  test("stops where it slides along a wall or the region's edge, and only there", () => {
    const route = [
      [0, 0, 1],
      [3, 0, 1],
      [3, 3, 1],
      [5, 3, 1],
    ];
    const wall = spaceOf([{ kind: "box", min: [-1, -1], max: [5, -0.1] }]);
    const edge = spaceOf([], { min: [0, 0, 1], max: [9, 9, 1] });
    for (const space of [wall, edge]) {
      expect(stopsIn(expectSound(smoother, problemOf(route, { space })))).toBe(1);
    }
  });

  test.each([
    [
      "a micrometre",
      [
        [0, 0, 1],
        [1e-6, 0, 1],
      ],
    ],
    [
      "there and back",
      [
        [0, 0, 1],
        [2, 0, 1],
        [0, 0, 1],
        [1, 0, 1],
      ],
    ],
    ["points in a line", [0, 1, 1.001, 2, 50].map((x) => [x, x, 1])],
    [
      "a tiny step aside",
      [
        [100, 0, 1],
        [105, 0, 1],
        [105, 1e-6, 1],
        [110, 1e-6, 1],
      ],
    ],
  ])("flies %s, with leeway and without", (_name, route) => {
    for (const leeway of [0, 0.2, Infinity]) {
      expectSound(smoother, problemOf(route, { leeway }));
      const pieces = expectSound(smoother, problemOf(route, { leeway, waypoints: new Set() }));
      expect(durationOf(pieces)).toBeGreaterThan(0.99 * lengthOf(route));
    }
  });
});
