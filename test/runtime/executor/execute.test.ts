import { expect, test } from "vitest";
import { VirtualClock } from "../../../runtime/executor/clock.ts";
import { execute } from "../../../runtime/executor/execute.ts";
import { handPlan, route } from "../../support/hand-plan.ts";

/** Robots that are where they were last told to be, behind a driver that notes all that it is told. */
function notingDriver(robots, { statusAt = () => "active", ...overrides } = {}) {
  const driver = {
    robots,
    sent: [],
    acted: [],
    released: 0,
    prepare: async () => {},
    read: (now) =>
      robots.map((robot, place) => ({
        status: statusAt(now, robot),
        state: {
          robot,
          measured: now,
          pose:
            driver.sent.at(-1)?.commands[place].setpoint.pose ?? Float64Array.of(0, robot, 0, 0),
          velocity: new Float64Array(4),
        },
        sensed: [],
      })),
    send: (tick, commands) => driver.sent.push({ ...tick, commands: structuredClone(commands) }),
    act: (action) => driver.acted.push({ ...action, after: driver.sent.length }),
    release: async () => {
      driver.released++;
    },
    ...overrides,
  };
  return driver;
}

const fly = (plan, drivers, rest = {}) =>
  execute(plan, {
    drivers,
    clock: new VirtualClock(),
    operator: { continues: () => true },
    ...rest,
  });

const action = (name, time, robots = [0]) => ({
  action: name,
  time,
  robots,
  arguments: {},
  line: 1,
});
const single = (duration, actions = []) => handPlan([route(duration, [0, 0], [1, 0])], { actions });
const trio = (actions = []) =>
  handPlan(
    [0, 1, 2].map((y) => route(1, [0, y], [1, y])),
    { actions },
  );

test("ticks come at 20 Hz, at each action and at the very end", async () => {
  const driver = notingDriver([0]);
  const outcome = await fly(single(0.23, [action("light", 0.07), action("light", 0.1)]), [driver]);
  expect(driver.sent.map(({ time }) => time)).toEqual([0, 0.05, 0.07, 0.1, 0.15, 0.2, 0.23]);
  expect(driver.acted.map(({ after }) => after)).toEqual([2, 3]);
  expect(outcome).toMatchObject({ duration: 0.23, completed: true, diagnostics: [] });
  expect(driver.released).toBe(1);
});

test("each setpoint is the plan's position, velocity and acceleration", async () => {
  const driver = notingDriver([0]);
  await fly(single(1), [driver]);
  expect(driver.sent).toHaveLength(21);
  for (const { time: t, commands } of driver.sent) {
    const [{ setpoint, onPlan }] = commands;
    expect(onPlan).toBe(true);
    expect(setpoint.pose[0]).toBeCloseTo(3 * t ** 2 - 2 * t ** 3, 12);
    expect(setpoint.velocity[0]).toBeCloseTo(6 * t - 6 * t ** 2, 12);
    expect(setpoint.acceleration[0]).toBeCloseTo(6 - 12 * t, 12);
  }
});

test("actions at the start, at the end and a rounding past it are all performed", async () => {
  const driver = notingDriver([0]);
  await fly(single(1, [action("a", 0), action("b", 1), action("c", 1 + 1e-7)]), [driver]);
  expect(driver.acted.map((done) => done.action)).toEqual(["a", "b", "c"]);
});

test("each driver hears only of its own robots, in its own order", async () => {
  const [first, second] = [notingDriver([2, 0]), notingDriver([1])];
  await fly(trio([action("light", 0.5, [0, 2])]), [first, second]);
  expect(first.sent[3].commands.map(({ setpoint }) => setpoint.pose[1])).toEqual([2, 0]);
  expect(second.sent[3].commands.map(({ robot }) => robot)).toEqual([1]);
  expect(first.acted.map(({ robots }) => robots)).toEqual([[2, 0]]);
  expect(second.acted).toEqual([]);
});

test.each([[[[0, 1]]], [[[0, 1, 2], [2]]], [[[0, 1, 3]]]])(
  "drivers for %j are refused",
  async (shares) => {
    const drivers = shares.map((robots) => notingDriver(robots));
    await expect(fly(trio(), drivers)).rejects.toThrow("exactly one driver");
  },
);

test("a wait stops the plan's clock, and holds up later actions, until the operator says", async () => {
  const actions = [action("wait", 1), action("light", 1)];
  const plan = handPlan([route(1, [0, 0], [1, 0], [2, 0])], { actions });
  const driver = notingDriver([0]);
  let asked = 0;
  await fly(plan, [driver], { operator: { continues: () => ++asked > 10 } });

  const waiting = driver.sent.filter((tick) => tick.waiting);
  expect(waiting.map(({ time }) => time)).toEqual(Array(10).fill(1));
  expect([...waiting[4].commands[0].setpoint.acceleration]).toEqual([0, 0, 0, 0]);
  expect(driver.acted).toMatchObject([{ action: "light", after: 30 }]);
  expect(driver.sent.at(-1).time).toBe(2);
  expect(driver.sent.at(-1).now).toBeCloseTo(2.5, 9);
});

test("after a late wake the plan keeps to the clock, and skips no wait", async () => {
  let reading = 1000;
  const clock = { now: () => reading, sleepUntil: async (due) => void (reading = due + 0.12) };
  const driver = notingDriver([0]);
  const asked = [];
  const operator = { continues: (wait) => asked.push([wait.time, driver.sent.length]) > 0 };
  await fly(single(1, [action("wait", 0.4)]), [driver], { clock, operator });
  expect(driver.sent[1].time).toBeCloseTo(0.17, 9);
  expect(asked).toEqual([[0.4, 3]]);
  expect(driver.sent[3].time).toBe(0.4);
  expect(driver.sent.at(-1).time).toBe(1);
});

test("a lost robot ends the flight, and every driver is released", async () => {
  const statusAt = (now) => (now >= 0.5 ? "lost" : "active");
  const drivers = [notingDriver([0, 2]), notingDriver([1], { statusAt })];
  const outcome = await fly(trio(), drivers);
  expect(outcome.completed).toBe(false);
  expect(outcome.diagnostics).toMatchObject([
    { code: "link-lost", details: { robots: ["bots[1]"], time: 0.5 } },
  ]);
  const last = drivers.flatMap(({ sent }) => sent.at(-1).commands);
  expect(last.map(({ abandoned }) => abandoned)).toEqual([undefined, undefined, true]);
  expect([...last[0].setpoint.velocity]).toEqual([0, 0, 0, 0]);
  expect(drivers.map(({ released }) => released)).toEqual([1, 1]);
});

test.each(["prepare", "read", "send"])(
  "a failure in %s releases every driver, and is not hidden by a failed release",
  async (method) => {
    const fail = (message) => () => {
      throw new Error(message);
    };
    const broken = notingDriver([0], { [method]: fail("the cause"), release: fail("an effect") });
    const sound = notingDriver([1, 2]);
    await expect(fly(trio(), [broken, sound])).rejects.toThrow("the cause");
    expect(sound.released).toBe(1);
    expect(sound.sent).toEqual([]);
  },
);
