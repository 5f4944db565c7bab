import { expect, test } from "vitest";
import { lacam } from "../../../../runtime/planners/lacam/lacam.ts";
import { seededRandom } from "../../../../runtime/planners/random.ts";
import { compileText, expectSafe } from "../../../support/compile.ts";
import {
  auditPaths,
  cellsOf,
  drawTask,
  groupProblemOf,
  lengthsAlone,
  neighboursOf,
} from "../../../support/grid-paths.ts";
import { searchOf } from "../../../support/problems.ts";

function randomTask(side, density, robots, seed) {
  const random = seededRandom(seed);
  const blocked = Uint8Array.from({ length: side * side }, () => Number(random() < density));
  return drawTask({ width: side, height: side, blocked }, robots, seed);
}

function solve(task, given = {}, clock?) {
  const search = { ...searchOf({ cell: 1, ...given }, 1, 5_000_000), clock };
  const schedule = lacam.findSchedule(groupProblemOf(task), search);
  return (
    schedule && { ...auditPaths(task, cellsOf(task, schedule.routes)), figures: schedule.figures }
  );
}

/** Dijkstra's search over joint cells. A robot at its goal may retire there, and then costs nothing. */
function leastSumOfCosts(task) {
  const [levels, seen] = [[[task.starts.map((cell) => [cell, 0])]], new Set()];
  for (let cost = 0; cost < levels.length; cost++) {
    for (const state of levels[cost] ?? []) {
      if (seen.has(state.join())) continue;
      seen.add(state.join());
      if (state.every(([, retired]) => retired)) return cost;
      const cells = state.map(([cell]) => cell);
      const movesOf = ([cell, retired], robot) => [
        ...(cell === task.goals[robot] ? [[cell, 1]] : []),
        ...(retired ? [] : [cell, ...neighboursOf(task, cell)].map((to) => [to, 0])),
      ];
      const nexts = state.reduce(
        (partial, own, robot) =>
          partial.flatMap((taken) =>
            movesOf(own, robot)
              .filter(([to]) =>
                taken.every(
                  ([other], at) => other !== to && !(other === own[0] && to === cells[at]),
                ),
              )
              .map((move) => [...taken, move]),
          ),
        [[]],
      );
      for (const next of nexts)
        (levels[cost + next.filter(([, retired]) => !retired).length] ??= []).push(next);
    }
  }
  return undefined;
}

test("with no options, a small group's costs come to the optimum that exhaustive search finds", () => {
  const totals = { optimum: 0, first: 0, refined: 0 };
  for (let seed = 0; seed < 30; seed++) {
    const task = randomTask(4, 0.15, 3, seed);
    const [first, refined] = [solve(task, { budget: 0 }), solve(task)];
    if (!first) continue;
    const optimum = leastSumOfCosts(task);
    expect(refined.sumOfCosts).toBeGreaterThanOrEqual(optimum);
    expect(refined.makespan).toBeLessThanOrEqual(Math.ceil(1.05 * first.makespan));
    totals.optimum += optimum;
    totals.first += first.sumOfCosts;
    totals.refined += refined.sumOfCosts;
  }
  expect(totals.first).toBeGreaterThan(1.05 * totals.optimum);
  expect(totals.refined).toBeLessThanOrEqual(1.01 * totals.optimum);
});

test("a budget is spent by the clock that is handed in, and lowers a crowd's costs", () => {
  const task = randomTask(20, 0.1, 130, 4);
  let now = 0;
  const [first, bettered] = [
    solve(task, { budget: 0 }),
    solve(task, { budget: 2 }, () => (now += 0.01)),
  ];
  expect(now).toBeGreaterThan(2);
  expect(now).toBeLessThan(2.1);
  expect(bettered.sumOfCosts).toBeLessThan(0.8 * first.sumOfCosts);
  expect(bettered.figures).toEqual({
    makespan: bettered.makespan,
    sumOfCosts: bettered.sumOfCosts,
    leastSumOfCosts: lengthsAlone(task).reduce((sum, length) => sum + length),
  });
});

test("a budget that is over before the first solution still gives that", () => {
  const task = randomTask(20, 0.1, 130, 4);
  let now = 0;
  expect(solve(task, { budget: 1 }, () => (now += 5))).toEqual(solve(task, { budget: 0 }));
});

test("with no clock, as in flight, a budget gives what no budget does", () => {
  const task = randomTask(10, 0.1, 20, 2);
  expect(solve(task, { budget: 1000 })).toEqual(solve(task));
});

test("the audit refuses a shared cell, a swap and a jump", () => {
  const task = { width: 3, height: 1, blocked: new Uint8Array(3), starts: [0, 2], goals: [2, 0] };
  expect(() =>
    auditPaths(task, [
      [0, 1, 2],
      [2, 1, 0],
    ]),
  ).toThrow("shares a cell");
  expect(() =>
    auditPaths(task, [
      [0, 1, 2, 2],
      [2, 2, 1, 0],
    ]),
  ).toThrow("swaps");
  expect(() =>
    auditPaths(task, [
      [0, 2],
      [2, 0],
    ]),
  ).toThrow("jumps");
});

test("a mission may name a budget, and its leg gives the costs", async () => {
  const compiled = await compileText(`map hall { bounds: box((0, 0, 0) m, (12, 12, 2) m) }
swarm team {
  vehicle: rover
  start: [for i in 0..8: (2 m + i * 1 m, 2 m)]
}
mission cross on hall {
  team move to [for i in 0..8: (9 m - i * 1 m, 9 m)] { planner: lacam(budget: 100 ms) }
}`);
  const [{ figures }] = expectSafe(compiled, 0.1).legs;
  expect(figures.sumOfCosts).toBeGreaterThanOrEqual(figures.leastSumOfCosts);
  expect(figures.leastSumOfCosts).toBeGreaterThan(8);
});

test("a mission that is late with its first schedule is planned with a second", async () => {
  const missionWith = (requirement) => `map room {
  bounds: box((-6, -6, 0) m, (6, 6, 2) m)
  obstacles: [
    cylinder((0.68, -0.36) m, radius: 12 cm),
    cylinder((-0.63, -0.32) m, radius: 24 cm),
    cylinder((0.18, 0.69) m, radius: 19 cm),
    cylinder((-0.31, -0.77) m, radius: 30 cm),
  ]
}
fn ring(turn: angle) = [for i in 0..8: (cos(i * 360 deg / 8 + turn), sin(i * 360 deg / 8 + turn)) * 2 m]
swarm team {
  vehicle: crazyflie
  start: ring(0 deg)
}
mission go on room {
  ${requirement}
  team takeoff to 1 m
  team move to ring(180 deg) { planner: lacam }
}`;
  expect((await compileText(missionWith(""))).plan.duration).toBeGreaterThan(8.2);
  const hurried = await compileText(missionWith("require duration <= 8.12 s"));
  expect(expectSafe(hurried, 0.1).duration).toBeLessThanOrEqual(8.12);
  const { diagnostics } = await compileText(missionWith("require duration <= 7 s"));
  expect(diagnostics.map(({ code }) => code)).toContain("duration-limit");
});
