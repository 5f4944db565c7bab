import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readMap } from "../../../../compiler/formats/map.ts";
import type { Vector3 } from "../../../../compiler/ir/world.ts";
import { distance, lengthOf } from "../../../../runtime/geometry/vector.ts";
import { coordinate, lockstepOf, pareto } from "../../../../runtime/planners/pareto/pareto.ts";
import { seededRandom } from "../../../../runtime/planners/random.ts";
import { box } from "../../../support/problems.ts";
import { needsShared, sharedPath } from "../../../support/shared.ts";
import { closestApproach, expectSolves } from "./clear.ts";
import {
  antipodal,
  BUG_TRAP,
  column,
  group,
  KEEP_OUT,
  OPEN,
  PASSAGE,
  room,
  scatter,
  searchWith,
  WINDOW,
} from "./scenes.ts";

const PLANE = OPEN.level(1);
const WORK = 20e6;

function expectSolved(problem, changes = {}) {
  const schedule = pareto.findSchedule(problem, searchWith(changes, WORK));
  expectSolves(problem, schedule);
  return schedule!;
}

function swap(space, one: Vector3[], other: Vector3[]) {
  return group(space, [...one, ...other], [...other, ...one]);
}

describe.for(["astar", "left_greedy"])("with the %s traversal", (traversal) => {
  test.for([
    ["a narrow passage", PASSAGE.level(1)],
    ["a bug trap", BUG_TRAP.level(1)],
    ["a window", WINDOW],
  ] as const)("takes one robot, and five, through %s", ([, space]) => {
    for (const count of [1, 5]) {
      expectSolved(group(space, column(count, 1.5), column(count, 5)), { traversal });
    }
  });

  test.for([2, 4, 6])("swaps %i robots across a circle", (count) => {
    expectSolved(
      antipodal(count, PLANE, () => 0),
      { traversal },
    );
  });
});

test.for(["oval20", "random20"])("flies Roger's four-drone swap on %s", (name, context) => {
  needsShared(context);
  const path = sharedPath("data", "voxel", `${name}.map`);
  const { bounds, shapes } = readMap(path, (file) => readFileSync(file), { cell: 0.3 });
  const centre = (...cell: number[]) => cell.map((index) => (index + 0.5) * 0.3) as Vector3;
  const [low, high] = [
    [centre(14, 1, 0), centre(1, 1, 0)],
    [centre(1, 25, 6), centre(14, 25, 6)],
  ];
  expectSolved(swap(room(bounds.max, shapes), low, high));
});

test("swaps two groups through one passage", () => {
  expectSolved(swap(PASSAGE.level(1), column(3, 1), column(3, 5)));
});

test("swaps robots that have one route each", () => {
  const { coordination } = expectSolved(
    antipodal(4, PLANE, () => 0),
    { paths: 1 },
  );
  expect(coordination).toMatchObject({ combinations: 1, searched: 1 });
});

test("swaps neighbours that stand exactly a keep-out apart", () => {
  expectSolved(swap(PLANE, [[3, 2, 1]], [[3.24, 2, 1]]));
});

test("moves a robot that is already at its goal out of the passage, and back", () => {
  const [inside, space] = [column(1, 3), PASSAGE.level(1)];
  expectSolved(group(space, [...inside, [1, 2, 1]], [...inside, [5, 2, 1]]));
});

test("passes in a corridor by a bay or overhead, and fails where there is neither", () => {
  const ends: [Vector3[], Vector3[]] = [[[1, 0.2, 1]], [[5, 0.2, 1]]];
  const walls = [box([0, 0.4], [3.5, 1]), box([3.9, 0.4], [6, 1])];
  expectSolved(swap(room([6, 0.9, 2], walls).level(1), ...ends));
  const corridor = room([6, 0.4, 2]);
  expectSolved(swap(corridor, ...ends));
  expect(pareto.findSchedule(swap(corridor.level(1), ...ends), searchWith())).toBeUndefined();
});

test("keeps room to spare, takes steps of the length given, and repeats itself", () => {
  const problem = antipodal(4, PLANE, seededRandom(1));
  const schedule = expectSolved(problem, { step: 0.05 });
  expect(closestApproach(schedule.routes, KEEP_OUT)).toBeGreaterThan(1.1);
  const steps = schedule.routes.flatMap((route) =>
    route.slice(1).map((to, at) => distance(route[at], to)),
  );
  expect(Math.max(...steps)).toBeCloseTo(0.05, 2);
  expect(expectSolved(problem, { step: 0.05 })).toEqual(schedule);
});

test("lengthens a step that is too short to search with", () => {
  expectSolved(
    antipodal(2, PLANE, () => 0),
    { step: 1e-9 },
  );
});

test("draws the most entangled pairs, with the way taken outside their obstacles", () => {
  const { routes, coordination } = expectSolved(
    group(PASSAGE.level(1), column(5, 1), column(5, 5)),
  );
  expect(coordination!.searched).toBeLessThan(coordination!.combinations);
  expect(coordination!.diagrams).toHaveLength(6);
  for (const { robots, lengths, size, runs, path } of coordination!.diagrams) {
    robots.forEach((robot, axis) => expect(lengths[axis]).toBeCloseTo(lengthOf(routes[robot])));
    expect([path[0], path.at(-1)]).toEqual([[0, 0], lengths]);
    const cells = runs.flatMap((length, at) => Array.from({ length }, () => at % 2));
    expect(cells).toHaveLength(size[0] * size[1]);
    expect(cells).toContain(1);
    for (const come of path) {
      const [x, y] = come.map((far, k) =>
        Math.min(size[k] - 1, Math.floor((far / lengths[k]) * size[k])),
      );
      expect(cells[y * size[0] + x]).toBe(0);
    }
  }
});

test("gives the best so far when the budget runs out", () => {
  const problem = antipodal(16, PLANE, () => 0);
  const outcome = coordinate(problem, searchWith({}, 10e6))!;
  expect(outcome.fastest).toBe(false);
  expectSolves(problem, { routes: lockstepOf(outcome.timing) });
});

test.for([100, 1000])("keeps within a small budget with %i robots", (count) => {
  const [space, random] = [room([20, 20, 2]).level(1), seededRandom(count)];
  const [starts, goals] = [0, 1].map(() => scatter(count, space, [1, 1, 19, 19], random));
  const search = searchWith({}, WORK);
  pareto.findSchedule(group(space, starts, goals), search);
  expect(search.budget.left).toBeGreaterThan(-WORK / 20);
});
