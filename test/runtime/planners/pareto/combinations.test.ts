import { beforeAll, expect, test } from "vitest";
import type { Vector3 } from "../../../../compiler/ir/world.ts";
import { Budget } from "../../../../runtime/planners/budget.ts";
import { astarTraversal } from "../../../../runtime/planners/pareto/astar-traversal.ts";
import { candidateRoutes } from "../../../../runtime/planners/pareto/candidates.ts";
import { searchCombinations } from "../../../../runtime/planners/pareto/combinations.ts";
import { leftGreedy } from "../../../../runtime/planners/pareto/left-greedy.ts";
import { lockstepOf } from "../../../../runtime/planners/pareto/pareto.ts";
import { courseOf } from "../../../../runtime/planners/pareto/projection.ts";
import { seededRandom } from "../../../../runtime/planners/random.ts";
import { closestApproach } from "./clear.ts";
import { searchExhaustively } from "./exhaustive.ts";
import { group, KEEP_OUT, OPEN, scatter } from "./scenes.ts";

/** Half have the planner's own routes, and half crooked ones through the air. */
function smallCase(seed) {
  const random = seededRandom(seed);
  const robots = [2, 3, 3, 3, 4][seed % 5];
  const count = robots === 4 ? 2 : 3;
  const space = OPEN.level(1);
  const [starts, goals] = [0, 1].map(() => scatter(robots, space, [2, 2, 3, 3], random));
  const anywhere = (): Vector3 => [2 + random(), 2 + random(), 0.5 + random()];
  const routes =
    seed % 2 === 0
      ? candidateRoutes(group(space, starts, goals), { count, penalty: 1 }, new Budget(1e7))!
      : starts.map((start, robot) =>
          Array.from({ length: count }, () => [start, anywhere(), goals[robot]]),
        );
  const step = [0.08, 0.2, 0.35][robots - 2];
  return routes.map((each, robot) =>
    each.map((route) => courseOf(robot, route, step)).sort((a, b) => a.steps - b.steps),
  );
}

function search(courses, traversal, work = 1e7) {
  return searchCombinations({ courses, keepOutOf: () => KEEP_OUT }, traversal, new Budget(work));
}

const arrivalsOf = ({ timing }) => timing.times.map((times) => times.at(-1));

let cases;
beforeAll(() => {
  cases = Array.from({ length: 200 }, (_, seed) => {
    const courses = smallCase(seed);
    const paths = courses.map((each) => each.map(({ points }) => points));
    return { courses, truth: searchExhaustively(paths, KEEP_OUT) };
  });
});

test("equals an exhaustive search on 200 seeded cases, and prunes most combinations", () => {
  const counts = { impossible: 0, delayed: 0, combinations: 0, searched: 0 };
  cases.forEach(({ courses, truth }, seed) => {
    const outcome = search(courses, astarTraversal);
    expect(outcome !== undefined, `seed ${seed}`).toBe(truth.makespan < Infinity);
    if (!outcome) {
      counts.impossible++;
      return;
    }
    const arrivals = arrivalsOf(outcome);
    expect(Math.max(...arrivals), `seed ${seed}`).toBe(truth.makespan);
    const asGood = truth.arrivals.filter((other) => other.every((time, i) => time <= arrivals[i]));
    expect(new Set(asGood.map(String)), `seed ${seed}`).toEqual(new Set([String(arrivals)]));
    expect(closestApproach(lockstepOf(outcome.timing), KEEP_OUT)).toBeGreaterThan(1 - 1e-6);
    expect([outcome.fastest, outcome.undominated]).toEqual([true, true]);
    if (courses.every(([{ steps }]) => steps < truth.makespan)) counts.delayed++;
    counts.combinations += outcome.combinations;
    counts.searched += outcome.searched;
  });
  expect(counts.impossible).toBeGreaterThan(0);
  expect(counts.delayed).toBeGreaterThan(50);
  expect(counts.searched).toBeLessThan(counts.combinations / 4);
});

test("left-greedy finds a clear way wherever there is one, though not always the best", () => {
  let slower = 0;
  for (const { courses, truth } of cases) {
    const outcome = search(courses, leftGreedy);
    expect(outcome !== undefined).toBe(truth.makespan < Infinity);
    if (!outcome) continue;
    expect(closestApproach(lockstepOf(outcome.timing), KEEP_OUT)).toBeGreaterThan(1 - 1e-6);
    if (Math.max(...arrivalsOf(outcome)) > truth.makespan) slower++;
  }
  expect(slower).toBeGreaterThan(0);
});

function straight(step, ...ends) {
  return ends.map((route, robot) => [
    courseOf(
      robot,
      route.map(([x, y]) => [x, y, 1]),
      step,
    ),
  ]);
}

test("a robot that comes first to a crossing yields to one with further to go", () => {
  const courses = straight(
    0.1,
    [
      [-0.3, 0],
      [0.5, 0],
    ],
    [
      [0, -0.5],
      [0, 3],
    ],
  );
  expect(arrivalsOf(search(courses, astarTraversal)!)[1]).toBe(35);
  expect(arrivalsOf(search(courses, leftGreedy)!)[1]).toBeGreaterThan(35);
});

test("robots that would meet between two cells do not pass through each other", () => {
  const courses = straight(
    1,
    [
      [0, 0],
      [1, 0],
    ],
    [
      [1, 0],
      [0, 0],
    ],
  );
  expect(search(courses, astarTraversal)).toBeUndefined();
  expect(search(courses, leftGreedy)).toBeUndefined();
});
