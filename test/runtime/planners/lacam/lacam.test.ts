import { expect, test } from "vitest";
import { encodeRuns } from "../../../../compiler/ir/grid.ts";
import { lacam } from "../../../../runtime/planners/lacam/lacam.ts";
import { seededRandom } from "../../../../runtime/planners/random.ts";
import { distanceTo } from "../../../support/audit-shapes.ts";
import { box, searchOf, spaceOf } from "../../../support/problems.ts";

const WORK = 50_000_000;

/** Samples the straight steps between a schedule's points. */
function expectSchedule(schedule, { space, keepOut, starts, goals }) {
  expect(schedule).toBeDefined();
  const { routes } = schedule;
  const shapes = space.solids.obstacles.map(({ shape }) => distanceTo(shape));
  let [clearance, separation] = [Infinity, Infinity];
  for (let tenth = 0; tenth <= 10 * (routes[0].length - 1); tenth++) {
    const [frame, share] = [Math.floor(tenth / 10), (tenth % 10) / 10];
    const places = routes.map((route) =>
      route[frame].map((value, axis) => value + share * ((route[frame + 1]?.[axis] ?? 0) - value)),
    );
    places.forEach(([x, y, z], robot) => {
      for (const shape of shapes) clearance = Math.min(clearance, shape(x, y, z, 1));
      for (const other of places.slice(robot + 1)) {
        separation = Math.min(separation, Math.hypot(x - other[0], y - other[1], z - other[2]));
      }
    });
  }
  expect(clearance).toBeGreaterThanOrEqual(space.clearance - 1e-7);
  expect(separation).toBeGreaterThanOrEqual(keepOut.distance - 1e-7);
  routes.forEach((route, robot) => {
    expect(Math.hypot(...route[0].map((v, axis) => v - starts[robot][axis]))).toBeLessThan(1e-8);
    expect(Math.hypot(...route.at(-1).map((v, axis) => v - goals[robot][axis]))).toBeLessThan(1e-8);
  });
}

/** Whether robots can get from cells to cells of a 4 by 3 grid, by trying every joint move. */
function isSolvable(blocked, starts, goals) {
  const movesOf = (cell) =>
    [
      cell,
      cell - 4,
      cell + 4,
      ...(cell % 4 ? [cell - 1] : []),
      ...(cell % 4 < 3 ? [cell + 1] : []),
    ].filter((to) => blocked[to] === 0);
  const seen = new Map([[starts.join(), starts]]);
  for (const now of seen.values()) {
    const nexts = now.reduce(
      (partial, cell) =>
        partial.flatMap((taken) =>
          movesOf(cell)
            .filter((to) => !taken.includes(to) && taken[now.indexOf(to)] !== cell)
            .map((to) => [...taken, to]),
        ),
      [[]],
    );
    for (const next of nexts) seen.set(next.join(), next);
  }
  return seen.has(goals.join());
}

test("on a grid, it finds a schedule exactly where exhaustive search does", () => {
  const random = seededRandom(7);
  const outcomes = { true: 0, false: 0 };
  for (let trial = 0; trial < 150; trial++) {
    const blocked = Uint8Array.from({ length: 12 }, () => Number(random() < 0.3));
    const free = [...blocked.keys()].filter((cell) => !blocked[cell]);
    const draw = () =>
      free
        .map((cell) => [random(), cell])
        .sort(([a], [b]) => a - b)
        .slice(0, 3)
        .map(([, cell]) => cell);
    const [from, to] = [draw(), draw()];
    const grid = {
      kind: "grid",
      origin: [0, 0, 0],
      cell: 1,
      size: [4, 3],
      runs: encodeRuns(blocked),
    };
    const centreOf = (cell) => [(cell % 4) + 0.5, Math.floor(cell / 4) + 0.5, 0];
    const problem = {
      space: spaceOf([grid], [0.3, 0.3, 0], [3.7, 2.7, 0], 0.3),
      keepOut: { distance: 0.6 },
      starts: from.map(centreOf),
      goals: to.map(centreOf),
    };
    const schedule = lacam.findSchedule(problem, searchOf({ cell: 1 }, trial, WORK));
    const solvable = isSolvable(blocked, from, to);
    outcomes[solvable]++;
    if (solvable) expectSchedule(schedule, problem);
    else expect(schedule).toBeUndefined();
  }
  expect(Math.min(outcomes.true, outcomes.false)).toBeGreaterThan(30);
});

test("it finds a door with 2 cm to spare at any place and angle, and passes both ways", () => {
  const random = seededRandom(3);
  for (let trial = 0; trial < 25; trial++) {
    const [angle, along] = [0.9 * (random() - 0.5), 3 * (random() - 0.5)];
    const corner = (across, up) => [
      4 + across * Math.cos(angle) - up * Math.sin(angle),
      3 + across * Math.sin(angle) + up * Math.cos(angle),
    ];
    const thick = 0.05 + 0.6 * random();
    const wall = (south, north) => ({
      kind: "prism",
      outline: [corner(0, south), corner(thick, south), corner(thick, north), corner(0, north)],
    });
    const side = (x) => [1, 2, 3].map((y) => [x + 0.3 * random(), y + random() / 2, 1]);
    const [west, east] = [side(0.5), side(7)];
    const problem = {
      space: spaceOf([wall(-9, along), wall(along + 0.21, 9)], [0.1, 0.1, 1], [7.9, 5.9, 1]),
      keepOut: { distance: 0.24 },
      starts: [...west, ...east],
      goals: [...east, ...west],
    };
    expectSchedule(lacam.findSchedule(problem, searchOf({}, trial, WORK)), problem);
  }
});

test("a crowd that stands as close as it may goes through one door in single file", () => {
  const crowd = (west) =>
    Array.from({ length: 64 }, (_, at) => [west + 0.24 * (at % 8), 2.2 + 0.24 * (at >> 3), 1]);
  const problem = {
    space: spaceOf([box([5, 0], [5.2, 3.33]), box([5, 3.54], [5.2, 6])], [0, 0, 1], [10, 6, 1]),
    keepOut: { distance: 0.24 },
    starts: crowd(1.5),
    goals: crowd(7),
  };
  const schedule = lacam.findSchedule(problem, searchOf({}, 1, WORK));
  expectSchedule(schedule, problem);
  expect(schedule.routes[0].length).toBeLessThan(2 * 64);
});

test("it gives up when its budget is spent", () => {
  const problem = {
    space: spaceOf([], [0, 0, 0], [30, 0.1, 0]),
    keepOut: { distance: 0.24 },
    starts: Array.from({ length: 20 }, (_, at) => [at, 0, 0]),
    goals: Array.from({ length: 20 }, (_, at) => [19 - at, 0, 0]),
  };
  const search = searchOf({}, 1, 200_000);
  expect(lacam.findSchedule(problem, search)).toBeUndefined();
  expect(search.budget.left).toBeGreaterThan(-10_000);
});
