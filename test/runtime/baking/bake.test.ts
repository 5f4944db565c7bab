import fc from "fast-check";
import { expect, test } from "vitest";
import berth from "../../../missions/plugins/berth.js";
import { auditPlan } from "../../support/audit.ts";
import { compileSteps, FIRST_LINE, pluginOf } from "../../tools/plugins/inline.ts";

const obedient = pluginOf("control", () => (tick) => tick.wanted);
const TAKEOFF = "team takeoff to 1 m";

function poseAt({ pieces }, time) {
  let [index, local] = [0, time];
  while (index < pieces.length - 1 && local > pieces[index].duration) {
    local -= pieces[index++].duration;
  }
  return ["x", "y", "z", "yaw"].map((axis) =>
    pieces[index][axis].reduce((sum, factor, power) => sum + factor * local ** power, 0),
  );
}

function expectSafe({ plan, errors }) {
  expect(errors).toEqual([]);
  expect(auditPlan(plan).violations).toEqual([]);
  return plan;
}

test.each(["crazyflie", "rover", "eyebot"])(
  "a strategy that changes nothing takes a %s where the plan would, in about its time",
  async (vehicle) => {
    const fly = async (option) => {
      const move = `team move to [(3, 0), (1, 3)] m { face: 90 deg\n${option} }`;
      const steps = vehicle === "crazyflie" ? [TAKEOFF, move] : [move];
      return expectSafe(await compileSteps(steps, obedient, { vehicle }));
    };
    const [planned, baked] = [await fly(""), await fly("control: mine")];
    expect(baked.legs.at(-1)).toMatchObject({ status: "proven" });
    expect(baked.legs.at(-1).method).toBe(`${planned.legs.at(-1).method}, baked`);
    expect(baked.duration).toBeLessThan(1.1 * planned.duration + 1);
    baked.robots.forEach((robot, index) => {
      const end = poseAt(planned.robots[index], planned.duration);
      poseAt(robot, baked.duration).forEach((part, axis) => expect(part).toBeCloseTo(end[axis], 8));
      expect(robot.pieces.length).toBeLessThan(4 * baked.duration);
    });
  },
);

test("the plan is within 2 mm of every place that the strategy saw, and repeats exactly", async () => {
  const seen = [];
  const watching = pluginOf("avoidance", (robot) => {
    const steer = berth.avoidance.berth(robot, { reach: 0.9, push: 1 });
    return (tick) => {
      seen.push({ name: robot.name, time: tick.time, position: tick.position });
      return steer(tick);
    };
  });
  const steps = ["team move to [(3, 0.6), (3, 2)] m { avoid: mine }"];
  const plan = expectSafe(await compileSteps(steps, watching));
  expect(seen.length).toBeGreaterThan(200);
  for (const { name, time, position } of seen) {
    const robot = plan.robots.find((each) => each.name === name);
    const pose = poseAt(robot, time);
    expect(Math.hypot(...position.map((part, axis) => part - pose[axis]))).toBeLessThan(0.002);
  }
  expect((await compileSteps(steps, watching)).plan).toEqual(plan);
  const unsteered = await compileSteps(["team move to [(3, 0.6), (3, 2)] m"], watching);
  expect(plan.proof.clearance.value).toBeGreaterThan(unsteered.plan.proof.clearance.value + 0.05);
});

test("a strategy that changes nothing passes where the plan alone is taut against a wall", async () => {
  const obstacles = "box((-0.1, -6) m, (0.1, 0) m), box((-0.1, 0.8) m, (0.1, 6) m)";
  const move = "team move to [(3, 0), (3, -1)] m { planner: lacam\ncontrol: mine }";
  const { value, limit } = expectSafe(await compileSteps([move], obedient, { obstacles })).proof
    .clearance;
  expect(value - limit).toBeGreaterThan(0.001);
});

test("the control runs first, then each avoidance on what the one before gave", async () => {
  const wanted = [];
  const mark =
    (_, { digit }) =>
    (tick) => {
      if (tick.time > 0) return tick.wanted;
      wanted.push(tick.wanted[0]);
      return [10 * tick.wanted[0] + digit, 0];
    };
  const plugin = {
    declarations: "extern control lead(digit: number)\nextern avoidance mark(digit: number)",
    control: { lead: mark },
    avoidance: { mark },
  };
  const steps = ["team[0] hold 1 s { avoid: [mark(2), mark(3)]\ncontrol: lead(1) }"];
  expectSafe(await compileSteps(steps, plugin));
  expect(wanted).toEqual([0, 1, 12]);
});

test("a robot perceives known obstacles and robots in motion, but nothing hidden that it has not sensed", async () => {
  const seen = [];
  const plugin = pluginOf("avoidance", () => ({ time, wanted, neighbours, obstacles }) => {
    seen.push({ time, all: neighbours(Infinity), near: neighbours(1), obstacles: obstacles(4) });
    return wanted;
  });
  const obstacles =
    "hidden(cylinder((-3, -4) m, radius: 10 cm)), moving(cylinder((-3, -2) m, radius: 10 cm), velocity: (0, -0.1) m/s)";
  const steps = [
    "team hold 1 s",
    "together { team[1] move to (3, 2) m\nteam[0] hold 4 s { avoid: mine } }",
  ];
  const plan = expectSafe(await compileSteps(steps, plugin, { obstacles }));
  expect(plan.legs.at(-1).end).toBeCloseTo(5, 9);
  const tick = seen.find(({ time }) => time > 2.99);
  const [x] = poseAt(plan.robots[1], 4);
  expect(tick.near).toEqual([]);
  expect(tick.all).toMatchObject([{ name: "team[1]", position: [expect.closeTo(x, 6), 2, 0] }]);
  expect(tick.all[0].velocity[0]).toBeGreaterThan(0.5);
  expect(tick.obstacles).toEqual([
    { distance: expect.closeTo(2.7), away: [-1, 0, 0], velocity: [0, 0, 0] },
    { distance: expect.closeTo(2.3), away: [0, 1, 0], velocity: [0, -0.1, 0] },
  ]);
});

test("a holding robot gives way to a moving obstacle that would hit it", async () => {
  const obstacles = "moving(cylinder((-5, -0.1) m, radius: 10 cm), velocity: (0.2, 0) m/s)";
  const hold = (option) => compileSteps([`team[0] hold 20 s ${option}`], berth, { obstacles });
  expect((await hold("")).errors).not.toEqual([]);
  expectSafe(await hold("{ avoid: berth(reach: 1 m) }"));
});

test("`return` is steered until the landing, and leaves a robot on the floor alone", async () => {
  const steps = [
    "team[0] takeoff to 1 m",
    "team[0] move to (2, 1) m",
    "team return { avoid: berth }",
  ];
  const plan = expectSafe(await compileSteps(steps, berth, { vehicle: "crazyflie" }));
  expect(plan.legs[2].method).toMatch(/baked$/);
  expect(poseAt(plan.robots[0], plan.duration)).toEqual(
    [-3, 0, 0, 0].map((x) => expect.closeTo(x, 8)),
  );
  expect(plan.robots[1].pieces).toHaveLength(1);
});

test("whatever velocities are asked for, the motion keeps the limits and ends on the goal", async () => {
  const part = fc.double({ min: -20, max: 20, noNaN: true });
  const demands = fc.array(fc.tuple(part, part, part), { minLength: 1, maxLength: 8 });
  const vehicles = fc.constantFrom("crazyflie", "rover", "eyebot");
  const property = fc.asyncProperty(demands, vehicles, async (asked, vehicle) => {
    const wild = pluginOf(
      "control",
      () => (tick) => asked[Math.floor(tick.time * 5)] ?? tick.wanted,
    );
    const move = "team[1] move to (-2, 3) m { control: mine\nspeed: 0.25 m/s }";
    const steps = vehicle === "crazyflie" ? [TAKEOFF, move] : [move];
    const plan = expectSafe(await compileSteps(steps, wild, { vehicle }));
    const [x, y] = poseAt(plan.robots[1], plan.duration);
    expect(Math.hypot(x + 2, y - 3)).toBeLessThan(1e-8);
  });
  await fc.assert(property, { seed: 4, numRuns: 45 });
});

const until = (seconds, velocity) => () => (tick) => (tick.time < seconds ? velocity : tick.wanted);
const ram = () => (tick) =>
  tick.time < 2 ? tick.neighbours(9)[0].away.map((x) => -x) : tick.wanted;

test.each([
  ["an obstacle", until(4, [1, 0])],
  ["another robot", ram],
  ["the bounds", until(4, [-1, 0])],
])("a strategy that heads into %s is baked with the guard", async (_, strategy) => {
  const steps = ["team move to [(-3, -2), (-3, 4)] m { avoid: mine }"];
  const plan = expectSafe(await compileSteps(steps, pluginOf("avoidance", strategy)));
  expect(plan.legs).toMatchObject([{ status: "proven", method: "straight, guarded, baked" }]);
});

test.each([
  ["missed-deadline", /must end within 9 s/, until(9, [0, 0])],
  ["backend-failed", /team\[0\] never arrives under `mine`/, until(Infinity, [0, 0])],
  ["backend-failed", /NaN.* for team\[0\], 0 s into the step/, until(1, [NaN, 0, 0])],
  ["backend-failed", /gave `undefined` for/, () => () => {}],
  ["backend-failed", /not a function/, () => [0, 0, 0]],
  ["backend-failed", /threw as it was set up for team\[0\]/, (robot) => robot.no.such],
  ["backend-failed", /a range is a number/, () => (tick) => tick.obstacles()],
])("a strategy is refused on the step's line: %s, %s", async (code, message, strategy) => {
  const steps = [
    "team hold 1 s",
    "team move to [(-3, -2), (-3, 4)] m { avoid: mine\nwithin: 9 s }",
  ];
  const { plan, errors } = await compileSteps(steps, pluginOf("avoidance", strategy));
  expect(plan).toBeUndefined();
  expect(errors).toContainEqual(
    expect.objectContaining({ code, message: expect.stringMatching(message) }),
  );
  expect(new Set(errors.map(({ span }) => span.line))).toEqual(new Set([FIRST_LINE + 1]));
});

test("a rehearsal that would be too long is refused before it begins", async () => {
  const { errors } = await compileSteps(["team hold 30 h { control: mine }"], obedient);
  expect(errors).toMatchObject([{ code: "backend-failed", details: { limit: 100_000 } }]);
});
