import { expect, test } from "vitest";
import { solveJob } from "../../../runtime/executor/jobs.ts";
import { Stage } from "../../../runtime/planning/stage.ts";
import { BACKENDS } from "../../../runtime/registry.ts";
import { expectSafe, poseAt } from "../../support/compile.ts";
import { expectOrderly, flyObediently } from "../../support/obedient-flight.ts";
import { pluginOf } from "../../tools/plugins/inline.ts";
import { compileInHall, FIRST_LINE } from "../reactive/hall.ts";

/** Slowing a plan's clock may take 30 % more than the acceleration that the plan itself uses. */
const CRAZYFLIES = { speed: 1, acceleration: 2.7, separation: 0.24 };
const CROSSING = ["team takeoff to 1 m", "team move to [(0, 1), (0, 0)] m", "team land"];
const planOf = async (steps, options) =>
  expectSafe(await compileInHall(steps, { vehicle: "crazyflie", ...options }));
const heightsOf = ({ ends }) => ends.map(([, , z]) => Math.abs(Math.round(z * 1e6)));
const from = (time, robot, change) => (telemetry, now) => {
  if (now >= time && telemetry.state.robot === robot) change(telemetry, now);
};
const drained = (time, battery) => from(time, 1, (telemetry) => (telemetry.battery = battery));

test("an abort at any moment lands everyone, with no jump in the commands", async () => {
  const plan = await planOf([
    ...CROSSING.slice(0, 2),
    "team move to (2, 0) m { bake: false }",
    "team land",
  ]);
  for (let time = 0; time < plan.duration - 0.2; time += 0.73) {
    const flight = await flyObediently(plan, { wish: (now) => (now >= time ? "land" : "fly") });
    expect(flight).toMatchObject({ completed: false, codes: ["aborted"] });
    expect(heightsOf(flight)).toEqual([0, 0]);
    expectOrderly(flight, CRAZYFLIES);
  }
});

test("a pause at any moment holds everyone still, and the mission then ends as planned", async () => {
  const plan = await planOf([
    ...CROSSING.slice(0, 2),
    "team move to (2, 0) m { bake: false }",
    "team land",
  ]);
  for (let time = 0; time < plan.duration - 1; time += 0.73) {
    const wish = (now) => (now >= time && now < time + 8 ? "pause" : "fly");
    const flight = await flyObediently(plan, { wish });
    expect(flight).toMatchObject({ completed: true, codes: [] });
    const held = flight.ticks
      .filter(({ now }) => now > time + 2 && now < time + 8)
      .map(flight.placesAt);
    expect(held.at(-1)).toEqual(held[0].map((place) => place.map((x) => expect.closeTo(x, 6))));
    expect(flight.ends[0][0]).toBeCloseTo(poseAt(plan, 0, plan.duration)[0], 6);
    expect(flight.events.filter(({ kind }) => kind === "stall")).toEqual([]);
    expectOrderly(flight, CRAZYFLIES);
  }
});

test("after a pause among moving obstacles, the step is proven for its new time", async () => {
  const obstacles = "moving(cylinder((-2, -4) m, radius: 30 cm), velocity: (0, 0.5) m/s)";
  const plan = await planOf(CROSSING, { obstacles });
  const flight = await flyObediently(plan, {
    wish: (now) => (now > 2 && now < 6.5 ? "pause" : "fly"),
  });
  expect(flight).toMatchObject({ completed: true, codes: [] });
  expect(flight.events.some(({ kind }) => kind === "replan")).toBe(true);
  const gaps = flight.ticks.flatMap((tick) =>
    flight.placesAt(tick).map(([x, y]) => Math.hypot(x + 2, y + 4 - 0.5 * tick.now) - 0.3),
  );
  expect(Math.min(...gaps)).toBeGreaterThanOrEqual(0.095 - 1e-6);
});

test("a low battery lands a stacked pair side by side, and off the table under them", async () => {
  const steps = [
    "team takeoff to 1 m",
    "team move to [(0, 0, 1.2), (0, 0, 2)] m",
    "team hold 9 s",
    "team return",
  ];
  const plan = await planOf(steps, {
    obstacles: "box((-0.5, -0.5) m, (0.5, 0.5) m, height: 70 cm)",
  });
  const flight = await flyObediently(plan, { meddle: drained(plan.legs[2].start + 1, 0.19) });
  expect(flight.diagnostics).toMatchObject([
    { code: "low-battery", span: { line: FIRST_LINE + 2 } },
  ]);
  expect(heightsOf(flight)).toEqual([0, 0]);
  for (const [x, y] of flight.ends)
    expect(Math.max(Math.abs(x), Math.abs(y))).toBeGreaterThan(0.56);
  expectOrderly(flight, CRAZYFLIES);
});

test("a battery handler replaces the landing, until the battery is nearly flat", async () => {
  const plan = await planOf(["on battery < 30 % { all return }", ...CROSSING]);
  const handled = await flyObediently(plan, { meddle: drained(5, 0.1) });
  expect(handled.ends).toEqual(
    [
      [-4, 0, 0],
      [-4, 1, 0],
    ].map((end) => end.map((x) => expect.closeTo(x, 6))),
  );
  expect(handled.legs.at(-1)).toMatchObject({ step: "return", index: -1, status: "rehearsed" });
  expectOrderly(handled, CRAZYFLIES);

  const meddle = (telemetry, now) => (telemetry.battery = now < 5 ? 1 : now < 6.5 ? 0.2 : 0.04);
  const flat = await flyObediently(plan, { meddle });
  expect(flat.codes).toEqual(["low-battery", "low-battery"]);
  expect(heightsOf(flat)).toEqual([0, 0]);
  expect(flat.ends[0][0]).toBeGreaterThan(-3);
});

test("a drone that has landed may be flat", async () => {
  const plan = await planOf(["team[0] takeoff to 1 m", "team[0] land"]);
  expect(await flyObediently(plan, { meddle: drained(0, 0.01) })).toMatchObject({
    completed: true,
    codes: [],
  });
});

test("if a lost robot flies on, the others finish the proven step before the handler", async () => {
  const plan = await planOf(["on link_lost { all return }", ...CROSSING]);
  const meddle = from(3, 1, (telemetry) => (telemetry.status = "lost"));
  const furthest = async (holdsPlan) => {
    const flight = await flyObediently(plan, { meddle, holdsPlan });
    expect(flight.codes).toEqual(["link-lost"]);
    expect(flight.ends[0]).toEqual([-4, 0, 0].map((x) => expect.closeTo(x, 6)));
    return Math.max(...flight.ticks.map((tick) => flight.placesAt(tick)[0][0]));
  };
  expect(await furthest(true)).toBeCloseTo(0, 6);
  expect(await furthest(false)).toBeLessThan(-2);
});

test("a robot that stays off its path ends the mission, and one stray fix does not", async () => {
  const plan = await planOf(CROSSING);
  const pushed = (until) =>
    from(3, 1, ({ state }, now) => (state.pose[2] += now < until ? 0.3 : 0));
  expect((await flyObediently(plan, { meddle: pushed(3.04) })).codes).toEqual([]);
  const flight = await flyObediently(plan, { meddle: pushed(Infinity) });
  expect(flight.diagnostics).toMatchObject([
    { code: "off-path", message: expect.stringMatching(/team\[1\] is 30 cm from/) },
  ]);
  expect(heightsOf(flight)[0]).toBe(0);
  expect(flight.ticks.at(-1).commands[1].abandoned).toBe(true);
});

test("what a strategy throws in flight is thrown again, once everyone has landed", async () => {
  const plugins = [pluginOf("control", () => (tick) => tick.wanted)];
  const plan = await planOf(["team takeoff to 1 m", "team move to (0, 0) m { control: mine }"], {
    plugins,
  });
  const steer = (_, { now }) => {
    if (now > 4) throw new Error("a bug");
  };
  const backends = { ...BACKENDS, control: new Map([["mine", { make: () => ({ steer }) }]]) };
  const flight = await flyObediently(plan, { live: true, backends });
  expect(flight.error.message).toBe("a bug");
  expect(heightsOf(flight)).toEqual([0, 0]);
  expectOrderly(flight, CRAZYFLIES);

  const without = await flyObediently(plan, { live: true });
  expect(without.codes).toEqual(["not-implemented"]);
  expect(heightsOf(without)).toEqual([0, 0]);
});

test("robots that the mission leaves in the air are landed, if that is asked for", async () => {
  const plan = await planOf(["team takeoff to 1 m"]);
  expect(heightsOf(await flyObediently(plan))).toEqual([1e6, 1e6]);
  const flight = await flyObediently(plan, { isReal: true });
  expect([flight.completed, heightsOf(flight)]).toEqual([true, [0, 0]]);
});

test("ticks go on while a slow navigator plans, and its plan starts when it was proven for", async () => {
  const obstacles = "moving(cylinder((2, -5) m, radius: 30 cm), velocity: (0, 0.3) m/s)";
  const steps = [
    "team takeoff to 1 m",
    "team move to (-1, 0) m { bake: false }",
    "team move to (4, 0) m",
    "team land",
  ];
  const plan = await planOf(steps, { obstacles });
  const [stage, starts] = [new Stage(plan.mission), []];
  const ask = (job) => {
    const answer = structuredClone(solveJob(structuredClone(job), stage, BACKENDS, 0));
    if (job.statement?.verb === "move") starts.push(job.situation.time);
    let polls = 0;
    return () => (++polls > 17 ? answer : undefined);
  };
  const flight = await flyObediently(plan, { navigator: { ask } });
  expect(flight).toMatchObject({ completed: true, codes: [] });
  expect(starts).toHaveLength(2);
  expect(flight.legs[2].start).toBeCloseTo(starts[1], 6);
  expect(
    Math.max(...flight.ticks.slice(1).map(({ now }, at) => now - flight.ticks[at].now)),
  ).toBeLessThan(0.051);
  expectOrderly(flight, CRAZYFLIES);
});

test("a step that cannot be proven from where the robots are lands them", async () => {
  const plan = await planOf([
    "team takeoff to 1 m",
    "team hold 1 s { bake: false }",
    "team move to (4, 0) m",
  ]);
  const shape = { kind: "box", min: [0, -6], max: [0.2, 6] };
  const world = {
    ...plan.mission.world,
    obstacles: [{ shape, velocity: [1e-9, 0, 0], span: plan.mission.span }],
  };
  const changed = { ...plan, mission: { ...plan.mission, world } };
  const flight = await flyObediently(changed, {
    wish: (now) => (now > 2 && now < 3 ? "pause" : "fly"),
  });
  expect(flight.diagnostics).toMatchObject([
    { code: "replan-failed", span: { line: FIRST_LINE + 2 } },
  ]);
  expect(heightsOf(flight)).toEqual([0, 0]);
});
