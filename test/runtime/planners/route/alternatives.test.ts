import { expect, test } from "vitest";
import { distance, lengthOf, mix } from "../../../../runtime/geometry/vector.ts";
import { Budget } from "../../../../runtime/planners/budget.ts";
import { alternativeRoutes } from "../../../../runtime/planners/route/alternatives.ts";
import { box, CLEARANCE } from "../../../support/problems.ts";
import { BUG_TRAP, OPEN, PASSAGE, room, WINDOW } from "../pareto/scenes.ts";

const WIDTH = 0.28;

function routesIn(space, from, to, options = {}) {
  const variety = { count: 4, penalty: 1, width: WIDTH, ...options };
  return alternativeRoutes({ space, from, to }, variety, new Budget(1e6));
}

function sample(route) {
  return route
    .slice(1)
    .flatMap((end, at) => Array.from({ length: 101 }, (_, k) => mix(route[at], end, k / 100)));
}

function furthest(route, other) {
  const others = sample(other);
  const gapAt = (point) => others.reduce((least, to) => Math.min(least, distance(point, to)), 9);
  return Math.max(...sample(route).map(gapAt));
}

test.for([
  ["an open plane", OPEN.level(1), 4],
  ["an open room", OPEN, 4],
  ["a narrow passage", PASSAGE.level(1), 3],
  ["a bug trap", BUG_TRAP.level(1), 3],
  ["a window", WINDOW, 3],
])("gives clear routes that differ, shortest first, in %s", ([, space, least]) => {
  const [from, to] = [
    [1.5, 1.6, 1],
    [5, 2.2, 1],
  ];
  const routes = routesIn(space, from, to);
  expect(routes.length).toBeGreaterThanOrEqual(least);
  routes.forEach((route, at) => {
    expect([route[0], route.at(-1)]).toEqual([from, to]);
    expect(route.length).toBeLessThan(20);
    const gaps = sample(route).map((point) => space.solids.distance(...point, 0, 1));
    expect(Math.min(...gaps)).toBeGreaterThan(CLEARANCE - 1e-6);
    expect(route.every((point) => space.inRegion(point))).toBe(true);
    for (const other of routes.slice(0, at)) {
      expect(lengthOf(other)).toBeLessThanOrEqual(lengthOf(route));
      expect(Math.max(furthest(route, other), furthest(other, route))).toBeGreaterThan(WIDTH);
    }
  });
});

test("a greater penalty pays for the way round the far side of an obstacle", () => {
  const walls = [box([1, 0], [5, 0.8]), box([1, 1.2], [5, 2.6])];
  const space = room([6, 4, 2], walls).level(1);
  const goesRound = (penalty) =>
    routesIn(space, [0.5, 1, 1], [5.5, 1, 1], { count: 2, penalty }).some((route) =>
      route.some(([, y]) => y > 2.6),
    );
  expect([goesRound(0.05), goesRound(2)]).toEqual([false, true]);
});

test("steps aside from a route too short for a penalty to move", () => {
  const [straight, other] = routesIn(OPEN.level(1), [3, 2, 1], [3.25, 2, 1]);
  expect(straight).toHaveLength(2);
  expect(furthest(other, straight)).toBeGreaterThan(WIDTH);
});

test("gives one route where there is room for no other, and none where there is no way", () => {
  const corridor = room([6, 0.4, 2]).level(1);
  expect(routesIn(corridor, [1, 0.2, 1], [5, 0.2, 1])).toHaveLength(1);
  expect(routesIn(OPEN, [1, 1, 1], [1, 1, 1])).toHaveLength(1);
  const divided = room([6, 4, 2], [box([3, 0], [3.1, 4])]).level(1);
  expect(routesIn(divided, [1, 2, 1], [5, 2, 1])).toEqual([]);
});
