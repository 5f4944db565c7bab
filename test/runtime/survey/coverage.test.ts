import { expect, test } from "vitest";
import { planCoverage } from "../../../runtime/survey/coverage.ts";
import { distance, lengthOf, mix } from "../../../runtime/geometry/vector.ts";
import { seededRandom } from "../../../runtime/planners/random.ts";
import { rounded } from "../../../runtime/smoothing/rounded.ts";
import { durationOf } from "../../../runtime/trajectory/pieces.ts";
import { distanceTo } from "../../support/audit-shapes.ts";
import { fieldSurvey, findRoute, planeOf, randomSurvey, surveyorsAt } from "./surveys.ts";

const box = (minX, minY, maxX, maxY, heights?) => ({
  kind: "box",
  min: [minX, minY],
  max: [maxX, maxY],
  heights,
});
const YARD = [-5, -5, 45, 25];

function gapToRoute(route, [x, y]) {
  let least = Infinity;
  route.forEach(([bx, by], at) => {
    const [ax, ay] = route[at - 1] ?? route[0];
    const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
    const share = Math.min(1, Math.max(0, along || 0));
    least = Math.min(least, (ax + share * (bx - ax) - x) ** 2 + (ay + share * (by - ay) - y) ** 2);
  });
  return Math.sqrt(least);
}

function clearanceIn({ solids, region }) {
  const measures = solids.obstacles.map(({ shape }) => distanceTo(shape));
  return (x, y) => Math.min(...measures.map((measure) => measure(x, y, region.min[2], 20)));
}

/**
 * Samples the area at random. It takes every free place to be one that the last robot can get to.
 */
function sample({ area, swath, surveyors }, routes) {
  const { space } = surveyors.at(-1);
  const [random, outside, clearanceAt] = [seededRandom(1), distanceTo(area), clearanceIn(space)];
  const isFree = (x, y) =>
    space.inRegion([x, y, space.region.min[2]]) && clearanceAt(x, y) >= space.clearance;
  const isInSight = (x, y) =>
    [0.1, 0.3, 0.5].some((share) =>
      Array.from({ length: 63 }).some((_, step) =>
        isFree(x + share * swath * Math.cos(step / 10), y + share * swath * Math.sin(step / 10)),
      ),
    );
  const corners = area.outline ?? [
    area.min ?? area.centre.map((c) => c - area.radius),
    area.max ?? area.centre.map((c) => c + area.radius),
  ];
  const ends = [0, 1].map((axis) =>
    [Math.min, Math.max].map((pick) => pick(...corners.map((corner) => corner[axis]))),
  );
  let [all, reachable, covered] = [0, 0, 0];
  while (all < 3000) {
    const [x, y] = ends.map(([low, high]) => low + (high - low) * random());
    if (outside(x, y, 0) > 0) continue;
    all++;
    if (clearanceAt(x, y) === 0) continue;
    const isCovered = routes.some(({ route }) => gapToRoute(route, [x, y]) <= swath / 2);
    if (isCovered) covered++;
    if (isCovered || isInSight(x, y)) reachable++;
  }
  return { covered: covered / reachable, reachable: reachable / all };
}

/**
 * Plans a survey, and checks that each route starts at its robot, keeps its height and is clear.
 */
function plan(survey) {
  const coverage = planCoverage(survey);
  expect(coverage.routes).toHaveLength(survey.surveyors.length);
  coverage.routes.forEach(({ route, waypoints }, robot) => {
    const { from, space } = survey.surveyors[robot];
    const clearanceAt = clearanceIn(space);
    const isSound = (to, at) =>
      to[2] === from[2] &&
      distance(route[at], to) > 0 &&
      space.isClear(route[at], to) &&
      [0.25, 0.5, 1].every(
        (share) => clearanceAt(...mix(route[at], to, share)) > space.clearance - 1e-7,
      );
    expect(route[0]).toEqual(from);
    expect(route.slice(1).filter((to, at) => !isSound(to, at))).toEqual([]);
    expect([...waypoints].filter((index) => !route[index])).toEqual([]);
  });
  return coverage;
}

function expectCovered(survey) {
  const coverage = plan(survey);
  const sampled = sample(survey, coverage.routes);
  expect(sampled.covered).toBeGreaterThanOrEqual(0.99);
  expect(Math.abs(coverage.covered - sampled.covered)).toBeLessThan(0.007);
  expect(Math.abs(coverage.reachable - sampled.reachable)).toBeLessThan(0.025);
  return coverage;
}

/** The longest time over the mean, as a real smoother flies them. */
function unevenness({ surveyors, swath }, routes) {
  const times = routes.map(({ route, waypoints }, robot) => {
    const { space, speed, acceleration } = surveyors[robot];
    const limits = { speed, acceleration, climb: 1, descent: 1, turnRate: Infinity };
    return durationOf(rounded.smooth({ route, waypoints, space, limits, leeway: swath / 10 }));
  });
  return (Math.max(...times) * times.length) / times.reduce((sum, time) => sum + time);
}

function yardSurvey(space, starts, changes = {}) {
  return {
    area: box(0, 0, 40, 20),
    swath: 2,
    surveyors: surveyorsAt(space, starts),
    findRoute,
    ...changes,
  };
}

test("three drones share the field evenly, and none starts or ends in another's way", () => {
  const survey = fieldSurvey();
  const { routes } = expectCovered(survey);
  expect(unevenness(survey, routes)).toBeLessThan(1.05);
  for (const own of routes) {
    for (const { route } of routes.filter((other) => other !== own)) {
      expect(gapToRoute(route, own.route[0])).toBeGreaterThanOrEqual(7.5 - 1e-7);
      expect(gapToRoute(route, own.route.at(-1))).toBeGreaterThanOrEqual(7.5);
    }
  }
});

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12])(
  "covers concave area %i in even times",
  (seed) => {
    const survey = randomSurvey(seed);
    expect(unevenness(survey, expectCovered(survey).routes)).toBeLessThan(1.1);
  },
);

test("lays lanes along a slanted strip, with no waypoints and nothing extra", () => {
  const outline = [
    [0, 0],
    [80, 60],
    [74, 68],
    [-6, 8],
  ];
  const survey = yardSurvey(planeOf([], 0.1, [-20, -20, 100, 100]), [[0, 0]], {
    area: { kind: "prism", outline },
    swath: 2.5,
  });
  const [{ route, waypoints }] = expectCovered(survey).routes;
  expect([route.length, waypoints.size]).toEqual([9, 0]);
  expect(lengthOf(route)).toBeLessThan(4 * 100 + 4 * 2.5);
});

test("sends a row of robots to their parts without their ways crossing", () => {
  const starts = [
    [30, -4],
    [10, -4],
    [20, -4],
    [0, -4],
  ];
  const { routes } = expectCovered(yardSurvey(planeOf([], 0.1, YARD), starts));
  const side = ([a, b], c) =>
    Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
  const straddles = (line, [a, b]) => side(line, a) * side(line, b) < 0;
  for (const { route } of routes) {
    expect(
      routes.filter((other) => straddles(route, other.route) && straddles(other.route, route)),
    ).toEqual([]);
  }
});

test("gives a faster robot more of a disc", () => {
  const area = { kind: "cylinder", centre: [20, 10], radius: 14 };
  const survey = yardSurvey(
    planeOf([], 0.1, YARD),
    [
      [0, 0],
      [40, 0],
    ],
    { area },
  );
  survey.surveyors[0].speed = 0.3;
  expect(unevenness(survey, expectCovered(survey).routes)).toBeLessThan(1.05);
});

test("hugs obstacles and bounds whose margin is wider than half a swath", () => {
  const shapes = [{ kind: "cylinder", centre: [10, 10], radius: 2 }, box(24, 8, 30, 11)];
  expectCovered(yardSurvey(planeOf(shapes, 2, [2, 2, 38, 18]), [[2, 2]]));
});

test("goes round the cells of a grid and a parked robot", () => {
  const runs = [...Array(12).fill([45, 2, 13, 1]).flat(), 68];
  const grid = { kind: "grid", origin: [0, 0, 0], cell: 1, size: [40, 20], runs };
  const parked = [{ position: [20, 19, 1], keepOut: { distance: 0.8 } }];
  expectCovered(
    yardSurvey(planeOf([grid], 0.2, YARD, 1, parked), [
      [-3, -3],
      [-3, 3],
    ]),
  );
});

test("leaves out what is walled off, unless a robot is in there or can fly over", () => {
  const wall = [box(29, -9, 31, 29, [0, 3])];
  const low = planeOf(wall, 0.5, YARD);
  const outside = plan(
    yardSurvey(low, [
      [-3, 0],
      [-3, 4],
    ]),
  );
  expect(outside.reachable).toBeCloseTo(29 / 40, 2);
  expect(outside.covered).toBeGreaterThan(0.99);
  expectCovered(
    yardSurvey(low, [
      [43, 0],
      [-3, 0],
    ]),
  );
  const surveyors = [low, planeOf(wall, 0.5, YARD, 5)].flatMap((space) =>
    surveyorsAt(space, [[-3, 0]]),
  );
  expect(expectCovered(yardSurvey(low, [], { surveyors })).reachable).toBe(1);
});

test("leaves spare robots where they are, and keeps away from them", () => {
  const starts = [
    [0, 0],
    [1.5, 0],
    [3, 0],
    [0, 1.5],
    [1.5, 1.5],
    [3, 1.5],
  ];
  const { routes } = plan(
    yardSurvey(planeOf([], 0.1, YARD), starts, { area: box(0, 0, 3, 3), keepOut: 0.6 }),
  );
  const idle = routes.filter(({ route }) => route.length === 1);
  expect(idle.length).toBeGreaterThan(2);
  for (const own of idle) {
    for (const { route } of routes.filter((other) => other !== own)) {
      expect(gapToRoute(route, own.route[0])).toBeGreaterThan(0.6 - 1e-7);
    }
  }
});

test.each([
  ["far smaller than the swath", box(10, 10, 10.2, 10.1), 1e6],
  ["far thinner than the swath", box(0, 10, 40, 10.01), 3],
])("covers an area %s", (_, area, swath) => {
  expectCovered(yardSurvey(planeOf([], 0.1, YARD), [[0, 0]], { area, swath }));
});

test("says that none of an area beyond the bounds is reachable", () => {
  const coverage = plan(yardSurvey(planeOf([], 0.1, YARD), [[0, 0]], { area: box(60, 0, 70, 9) }));
  expect(coverage).toMatchObject({ reachable: 0, routes: [{ route: [[0, 0, 1]] }] });
});

test("refuses a 1 mm swath on a square kilometre, and names one that it would take", () => {
  const space = planeOf([], 1, [0, 0, 1000, 1000]);
  const survey = yardSurvey(space, [[0, 0]], { area: box(0, 0, 1000, 1000), swath: 0.001 });
  const { refused, leastSwath } = planCoverage(survey);
  expect(refused).toBe(true);
  expect(leastSwath).toBeLessThan(3);
  expect(planCoverage({ ...survey, swath: leastSwath }).covered).toBeGreaterThan(0.99);
});
