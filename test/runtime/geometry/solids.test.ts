import { expect, test } from "vitest";
import { Solids } from "../../../runtime/geometry/solids.ts";
import { distanceTo } from "../../support/audit-shapes.ts";
import { SPAN } from "../../support/hand-plan.ts";
import { randomShape, SHAPE_KINDS } from "../proof/random-shapes.ts";
import { randomOf } from "../proof/seeded.ts";

const REACH = 100;

function* pointsAround(seed, count) {
  const { between } = randomOf(seed);
  for (let at = 0; at < count; at++) yield [between(-1.3, 1.3), between(-1.3, 1.3), between(0, 2)];
}

test.each(SHAPE_KINDS)("distances to a %s are the audit's, standing or moving", (kind) => {
  let [inside, worst] = [0, 0];
  for (let seed = 0; seed < 30; seed++) {
    const shape = randomShape(kind, seed, [0, 0, 1]);
    const velocity = seed % 2 ? [0.5, -0.25, 0.125] : [0, 0, 0];
    const solids = new Solids([{ shape, velocity, span: SPAN }]);
    const expected = distanceTo(shape);
    for (const point of pointsAround(seed, 100)) {
      const later = point.map((value, axis) => value + 4 * velocity[axis]);
      const found = solids.distance(...later, 4, REACH);
      worst = Math.max(worst, Math.abs(found - expected(...point, REACH)));
      if (found === 0) inside++;
    }
  }
  expect(worst).toBeLessThan(1e-12);
  expect(inside).toBeGreaterThan(5);
});

test.each(SHAPE_KINDS)(
  "the distance to each part of a %s lies above its tangent planes",
  (kind) => {
    const [normal, unused] = [new Float64Array(3), new Float64Array(3)];
    let worst = 0;
    for (let seed = 0; seed < 20; seed++) {
      const solids = new Solids([{ shape: randomShape(kind, seed, [0, 0, 1]), span: SPAN }]);
      const points = [...pointsAround(seed, 30)];
      for (const solid of solids.owners.keys()) {
        for (const from of points) {
          const value = solids.measure(solid, ...from, normal);
          for (const to of points) {
            const plane = to.reduce((sum, x, axis) => sum + normal[axis] * (x - from[axis]), value);
            worst = Math.max(worst, plane - solids.measure(solid, ...to, unused));
          }
        }
      }
    }
    expect(worst).toBeLessThan(1e-12);
  },
);

test.each([
  [
    "a bow tie",
    [
      [-1, -1],
      [1, 1],
      [1, -1],
      [-1, 1],
    ],
  ],
  [
    "a star",
    [
      [0, 1],
      [0.6, -0.8],
      [-0.95, 0.3],
      [0.95, 0.3],
      [-0.6, -0.8],
    ],
  ],
  [
    "a line",
    [
      [-1, -1],
      [0, 0],
      [1, 1],
    ],
  ],
  [
    "a repeated corner",
    [
      [-1, -1],
      [1, -1],
      [1, 1],
      [0, 0],
      [0, 0],
      [-1, 1],
    ],
  ],
])("an outline that is %s is never further away than it is", (_, outline) => {
  const shape = { kind: "prism", outline };
  const solids = new Solids([{ shape, span: SPAN }]);
  const expected = distanceTo(shape);
  for (const point of pointsAround(1, 300)) {
    expect(solids.distance(...point, 0, REACH)).toBeLessThan(expected(...point) + 1e-12);
  }
});

test("a solid knows its obstacle where standing and moving ones are mixed", () => {
  const obstacles = [0, 10, 20].map((x) => ({
    shape: { kind: "sphere", centre: [x, 0, 0], radius: 1 },
    velocity: x === 0 ? [1, 0, 0] : undefined,
    span: SPAN,
  }));
  const solids = new Solids(obstacles);
  expect(solids.near(19, -1, 21, 1).map((solid) => solids.obstacleOf(solid))).toEqual([
    obstacles[2],
  ]);
  expect(solids.near(-1, -1, 1, 1)).toEqual([]);
});

const prismOf = (outline) => new Solids([{ shape: { kind: "prism", outline }, span: SPAN }]);
const cornersOf = (xs, ys) => xs.map((x, at) => [x, ys[at]]);

test("repeated corners do not make a dented outline pass for convex", () => {
  const solids = prismOf(cornersOf([0, 10, 10, 10, 4, 4, 4, 0], [0, 0, 4, 4, 4, 4, 10, 10]));
  expect(solids.distance(8, 2, 0, 0, REACH)).toBe(0);
  expect(solids.distance(6, 7, 0, 0, REACH)).toBeCloseTo(2, 12);
});

test("a dented outline keeps its dent far from the origin", () => {
  const place = ([x, y]) => [512_345.678 + 0.8 * x - 0.6 * y, 5_412_345.123 + 0.6 * x + 0.8 * y];
  const solids = prismOf(cornersOf([0, 1, 1, 0.1, 0.1, 0], [0, 0, 0.1, 0.1, 1, 1]).map(place));
  expect(solids.distance(...place([0.7, 0.8]), 0, 0, REACH)).toBeCloseTo(0.6, 7);
});
