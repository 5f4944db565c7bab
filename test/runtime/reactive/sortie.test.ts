import { expect, test } from "vitest";
import { expectRefused, expectSafe, poseAt } from "../../support/compile.ts";
import { flyObediently } from "../../support/obedient-flight.ts";
import { pluginOf } from "../../tools/plugins/inline.ts";
import { compileInHall, FIRST_LINE } from "./hall.ts";

const obedient = pluginOf("avoidance", () => (tick) => tick.wanted);
const hiddenBox = (from, to) => `hidden(box((${from}) m, (${to}) m))`;
const WALL = hiddenBox("0, -3", "0.2, 3");
const endsOf = (plan) => plan.robots.map((_, robot) => poseAt(plan, robot, plan.duration));
const near = (...values) => values.map((value) => expect.closeTo(value, 7));

test.each(["crazyflie", "rover", "eyebot"])(
  "a %s flies every kind of step under the guard, and the flight repeats the rehearsal",
  async (vehicle) => {
    const flies = vehicle === "crazyflie";
    const steps = [
      flies ? "team takeoff to 1 m" : "",
      "team move to (-2, 1) m { bake: false }",
      'team light "red"',
      "together {",
      "team[0] follow [(-1, -1), (-2, -2)] m { bake: false\nface: 90 deg }",
      'sequence { team[1] hold 1 s\nteam[1] wait\nteam[1] light "blue"\nteam[1] return }',
      "}",
      "team[0] move to (-3, -2) m",
    ];
    const plan = expectSafe(await compileInHall(steps, { vehicle }));
    const statusOf = (step) => plan.legs.findLast((leg) => leg.step === step).status;
    expect(["follow", "return", "move"].map(statusOf)).toEqual([
      "rehearsed",
      "rehearsed",
      "proven",
    ]);
    expect(endsOf(plan).map((pose) => pose.slice(0, 3))).toEqual([
      near(-3, -2, flies ? 1 : 0),
      near(-4, 1, 0),
    ]);
    const [follow, wait] = ["follow", "wait"].map((step) =>
      plan.legs.find((leg) => leg.step === step),
    );
    expect(wait.start).toBeGreaterThanOrEqual(follow.end);

    const flight = await flyObediently(plan);
    expect(flight).toMatchObject({ completed: true, codes: [] });
    expect(flight.duration).toBeCloseTo(plan.duration, 6);
    expect(flight.actions.map(({ action }) => action)).toEqual(["light", "wait", "light"]);
    expect(flight.events.filter(({ kind }) => kind === "replan")).toEqual([]);
    expect(flight.ticks.at(-2).commands[0].onPlan).toBe(true);
    for (const tick of flight.ticks) {
      const [planned, flown] = [poseAt(plan, 0, tick.now), flight.placesAt(tick)[0]];
      expect(Math.hypot(...flown.map((part, axis) => part - planned[axis]))).toBeLessThan(0.002);
    }
  },
);

test("a hidden wall refuses a step that senses nothing, and is gone round by one that reacts", async () => {
  const move = (option) =>
    compileInHall([`team move to (4, 0) m ${option}`], { obstacles: WALL, plugins: [obedient] });
  expectRefused(await move(""), "obstacle-too-close");

  const compiled = await move("{ avoid: mine }");
  expect(compiled.diagnostics).toEqual([]);
  const plan = expectSafe(compiled);
  expect(plan.legs).toMatchObject([{ status: "rehearsed" }]);
  expect(endsOf(plan).map((pose) => pose.slice(0, 2))).toEqual([near(4, -0.5), near(4, 0.5)]);
});

test("a fan of range finders finds the way round a hidden box", async () => {
  const options = {
    vehicle: "_fanned",
    start: "[(-2, 0)] m",
    obstacles: hiddenBox("0, -0.4", "0.3, 0.4"),
  };
  const plan = expectSafe(await compileInHall(["team move to (2, 0) m { bake: false }"], options));
  expect(endsOf(plan)[0].slice(0, 2)).toEqual(near(2, 0));
});

test("after a detour, `follow` still passes the waypoints that are left", async () => {
  const steps = ["team[0] follow [(2, 0), (2, -4), (-4, -4)] m { bake: false }"];
  const plan = expectSafe(
    await compileInHall(steps, { obstacles: hiddenBox("-1, -1", "-0.5, 1") }),
  );
  const flight = await flyObediently(plan);
  const passes = ([x, y]) =>
    flight.ticks.some(
      (tick) => Math.hypot(flight.placesAt(tick)[0][0] - x, flight.placesAt(tick)[0][1] - y) < 0.1,
    );
  expect(
    [
      [2, 0],
      [2, -4],
      [-4, -4],
    ].map(passes),
  ).toEqual([true, true, true]);
});

test("a goal that hidden walls shut in is a stall, on the step's line", async () => {
  const obstacles = hiddenBox("0, -6", "0.2, 6");
  const steps = ["team hold 1 s", "team move to (4, 0) m { bake: false }"];
  const error = expectRefused(await compileInHall(steps, { obstacles }), "stalled");
  expect(error.span.line).toBe(FIRST_LINE + 1);
  expect(error.message).toMatch(/team\[\d\] stalls at .* there is no other way/);
});

test("robots that a control drives at each other are kept apart, and the stall is escaped", async () => {
  const ram = pluginOf("control", () => (tick) => tick.neighbours(99)[0].away.map((x) => -x));
  const compiled = await compileInHall(["team move to (0, 0) m { control: mine }"], {
    plugins: [ram],
  });
  expect(compiled.diagnostics).toMatchObject([{ code: "stall-escaped", severity: "warning" }]);
  const plan = expectSafe(compiled);
  expect(plan.legs).toMatchObject([
    { status: "proven", method: expect.stringMatching(/guarded, baked$/) },
  ]);
});

test("a long hold on the floor is no stall", async () => {
  const steps = [
    "together { team[0] hold 20 s\nsequence { team[1] takeoff to 1 m\nteam[1] hold 1 s { bake: false } } }",
  ];
  const plan = expectSafe(await compileInHall(steps, { vehicle: "crazyflie" }));
  expect(plan.duration).toBeCloseTo(20, 1);
});
