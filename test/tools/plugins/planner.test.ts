import { expect, test } from "vitest";
import { auditPlan } from "../../support/audit.ts";
import { compileSteps, FIRST_LINE, pluginOf } from "./inline.ts";

const MOVE = ["team[0] move to (3, 0) m { planner: mine }"];
const around = ({ from, to }) => [from, [0, -2], to];

test("a planner gets plain values of its own, and its route is flown", async () => {
  const seen = [];
  const planner = (problem, given) => {
    const { from, to, space } = problem;
    const clear = [space.isClear(from), space.isClear(from, to), space.isClear([0, 0.53])];
    seen.push(structuredClone({ from, to, min: space.min, clear, given }));
    const route = structuredClone(around(problem));
    for (const vector of [from, to, space.min, space.max, given.via]) vector.fill(NaN);
    return route;
  };
  const parameters =
    "gap: length = 20 cm, via: point, side: choice(left, right) = left, turns: [angle] = [180 deg], spare?: time";
  const { plan, errors } = await compileSteps(
    ["team[0] move to (3, 0) m { planner: mine(via: (1, 2) m) }"],
    pluginOf("planner", planner, parameters),
  );
  expect(errors).toEqual([]);
  expect(seen[0]).toEqual({
    from: [-3, 0, 0],
    to: [3, 0, 0],
    min: [-5.78, -5.78, 0],
    clear: [true, false, true],
    given: { gap: 0.2, via: [1, 2], side: "left", turns: [Math.PI] },
  });
  expect(plan.legs[0].method).toBe("mine");
  expect(Math.min(...plan.robots[0].pieces.map(({ y }) => y[0]))).toBeLessThan(-1.5);
  expect(auditPlan(plan).violations).toEqual([]);
});

test("its random numbers come of the seed", async () => {
  const plugin = pluginOf("planner", ({ from, to, random }) => [from, [0, -2 - random()], to]);
  const robotsOf = async (seed) => (await compileSteps(MOVE, plugin, { seed })).plan.robots;
  expect(await robotsOf(1)).toEqual(await robotsOf(1));
  expect(await robotsOf(1)).not.toEqual(await robotsOf(2));
});

test.each(["rounded", "min_snap", "none"])(
  "`smooth: %s` takes a route that repeats points and turns back on itself",
  async (smooth) => {
    const planner = ({ from, to }) => [from, from, [0, -2], from, [0, -2], [1e-9, -2], to, to];
    const { plan, errors } = await compileSteps(
      [`team[0] move to (3, 0) m { planner: mine\nsmooth: ${smooth} }`],
      pluginOf("planner", planner),
    );
    expect(errors).toEqual([]);
    expect(auditPlan(plan).violations).toEqual([]);
  },
);

const fail = (thrown) => () => {
  throw thrown;
};

test.each([
  [/not clear .* an obstacle/, ({ from, to }) => [from, to]],
  [/not clear .* another robot/, ({ from, to }) => [from, [-3, 3], to]],
  [/leaves its space, at \(0, -2, 1\) m/, ({ from, to }) => [from, [0, -2, 1], to]],
  [/starts at \(0, -2, 0\) m/, (problem) => around(problem).slice(1)],
  [/ends at \(0, -2, 0\) m/, (problem) => around(problem).slice(0, 2)],
  [/NaN.* as point 1/, ({ from, to }) => [from, [NaN, 0], to]],
  [/as point 1/, ({ from, to }) => [from, ["0", "-2"], to]],
  [/`undefined` as point 0/, () => Array.from({ length: 3 })],
  [/`42`, not a list/, () => 42],
  [/a promise/, async () => fail(new Error("late"))()],
  [/10001 points/, ({ from }) => Array.from({ length: 10_001 }, () => from)],
  [/threw .*RangeError: lost/, fail(new RangeError("lost"))],
  [/threw .*`null`/, fail(null)],
  [/`isClear` takes points/, ({ space }) => space.isClear({ x: 0, y: 0 })],
  [
    /more than 2000000 times/,
    ({ random }) => {
      for (;;) random();
    },
  ],
])("a planner is refused on the step's line: %s", async (message, planner) => {
  const { plan, errors } = await compileSteps(MOVE, pluginOf("planner", planner));
  expect(plan).toBeUndefined();
  expect(errors).toMatchObject([
    { code: "backend-failed", message: expect.stringMatching(message), span: { line: FIRST_LINE } },
  ]);
});

test("a planner that gives up is told that there is a way", async () => {
  const { errors } = await compileSteps(
    MOVE,
    pluginOf("planner", () => undefined),
  );
  expect(errors).toMatchObject([{ code: "planner-failed", span: { line: FIRST_LINE } }]);
});
