import { expect, test } from "vitest";
import { simulatePlan } from "../../../../runtime/drivers/sim/simulate-plan.ts";
import { DRONE, handPlan, route } from "../../../support/hand-plan.ts";

// These plans are far beyond any vehicle, to put the judges to the test.
const simulate = (plan, options) => simulatePlan(plan, { model: "kinematic", ...options });
const reportOf = async (plan, options) => (await simulate(plan, options)).flight.report;

test("the trace holds the plan's poses at 20 Hz, and the report its figures", async () => {
  const light = { action: "light", time: 0.51, robots: [1], arguments: {}, line: 1 };
  const routes = [route(2, [0, 0, 0], [0, 0, 1, 0.5]), route(2, [1, 0, 0], [4, 4, 0])];
  const progress = [];
  const { flight, diagnostics } = await simulate(
    handPlan(routes, { vehicle: DRONE, actions: [light] }),
    { onProgress: ({ done, total }) => progress.push(done / total) },
  );
  const { trace, report } = flight;
  expect(diagnostics).toEqual([]);
  expect(trace.times).toHaveLength(42);
  trace.times.forEach((time, tick) => {
    const share = 3 * (time / 2) ** 2 - 2 * (time / 2) ** 3;
    const poses = [0, 0, share, share / 2, 1 + 3 * share, 4 * share, 0, 0];
    poses.forEach((value, at) => expect(trace.poses[tick * 8 + at]).toBeCloseTo(value, 12));
  });
  expect(report).toMatchObject({ ok: true, duration: 2, actions: [{ robots: ["bots[1]"] }] });
  expect(report.measured).toEqual({
    separation: { value: 1, time: 0, robots: ["bots[0]", "bots[1]"] },
  });
  expect(report.robots[1].distance).toBeCloseTo(5, 9);
  expect(report.robots[1].trackingError.max).toBeCloseTo(0, 12);
  expect([progress[0], progress.at(-1)]).toEqual([0, 1]);
});

test("robots that pass through each other between two ticks collide", async () => {
  const plan = handPlan([route(0.15, [-9, 0], [9, 0]), route(0.15, [9, 0.1], [-9, 0.1])]);
  const { flight, diagnostics } = await simulate(plan);
  expect(flight.report.ok).toBe(false);
  expect(flight.report.measured.separation.value).toBeCloseTo(0.1, 9);
  expect(diagnostics).toMatchObject([
    {
      code: "collision",
      message: expect.stringMatching(/^bots\[0] and bots\[1] collide at 0.0[78] s/),
    },
  ]);
});

test("a thin hidden wall between two ticks is hit, and named", async () => {
  const obstacles = [
    { shape: { kind: "cylinder", centre: [0, 30], radius: 1 } },
    { shape: { kind: "box", min: [0, -1], max: [0.001, 1] }, hidden: true },
  ];
  const plan = handPlan([route(0.15, [-9, 0], [9, 0])], { obstacles });
  plan.mission.world.obstacles[1].span = { ...plan.mission.span, line: 7 };
  const { flight, diagnostics } = await simulate(plan);
  expect(flight.report.collisions).toMatchObject([{ kind: "obstacle", obstacle: 1 }]);
  expect(diagnostics[0].related[0].span.line).toBe(7);
});

test.each([
  ["robot", 0, [route(0.05, [0.4005, 0], [0.4005, 0])], []],
  ["obstacle", 0, [], [{ shape: { kind: "box", min: [0.2005, -1], max: [1, 1] } }]],
  ["bounds", 99.7995, [], []],
])("a swerve between two ticks that touches the %s is seen", async (kind, x, others, obstacles) => {
  // It is clear by half a millimetre at both ticks, and a millimetre further out between them.
  const swerve = [{ duration: 0.05, x: [x, 0.08, -1.6], y: [0, 0.001], z: [0], yaw: [0] }];
  const { collisions } = await reportOf(handPlan([swerve, ...others], { obstacles }));
  expect(collisions).toMatchObject([{ kind }]);
});

test("a moving obstacle hits a robot that stands still", async () => {
  const ball = {
    shape: { kind: "sphere", centre: [-50, 0, 0], radius: 0.1 },
    velocity: [40, 0, 0],
  };
  const { collisions } = await reportOf(
    handPlan([route(2, [0, 0], [0, 0])], { obstacles: [ball] }),
  );
  expect(collisions).toMatchObject([{ kind: "obstacle", obstacle: 0 }]);
  expect(collisions[0].time).toBeCloseTo(49.7 / 40, 3);
});

test.each([
  [[99.9, 0, 1], 1],
  [[0, -99.9, 1], 1],
  [[0, 0, 4.9], 1],
  [[0, 0, -0.01], 1],
  [[99.8, -99.8, 4.8], 0],
])("going to %j hits the bounds %i times", async (goal, count) => {
  const { collisions } = await reportOf(handPlan([route(3, [0, 0, 0], goal)]));
  expect(collisions.map(({ kind }) => kind)).toEqual(Array(count).fill("bounds"));
});

test("a pile-up is all in the report, and cut short in the diagnostics", async () => {
  const routes = Array.from({ length: 6 }, (_, robot) => route(2, [robot, 0], [0, 0]));
  const { flight, diagnostics } = await simulate(handPlan(routes));
  expect(flight.report.collisions).toHaveLength(15);
  expect(diagnostics).toHaveLength(10);
  expect(diagnostics[9].hint).toBe("the report lists 5 more");
});

test("a flight too long to record is refused at once", async () => {
  const { flight, diagnostics } = await simulate(handPlan([route(1e9, [0, 0], [1, 0])]));
  expect(flight).toBeUndefined();
  expect(diagnostics).toMatchObject([{ code: "simulation-too-long" }]);
});
