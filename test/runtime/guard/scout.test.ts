// Robots that have only range finders, among obstacles that lie between their rays.
import { expect, test } from "vitest";
import { simulatePlan } from "../../../runtime/drivers/sim/simulate-plan.ts";
import { compileText, expectSafe } from "../../support/compile.ts";

const post = (x, y, radius) => `hidden(cylinder((${x}, ${y}) m, radius: ${radius} m))`;

function cross(obstacles, vehicle = "") {
  return compileText(`
    map lab { bounds: box((-2, -2, 0) m, (2, 2, 1) m), obstacles: [${obstacles}] }
    vehicle cart from eyebot { ${vehicle} }
    swarm solo { vehicle: cart, start: [(-0.8, 0)] m }
    mission trial on lab { solo move to (0.6, 0) m { control: direct, bake: false } }`);
}

test.for([
  ["an eyebot", ""],
  ["a unicycle with one ray", "sensors: [range_finder(0 deg, range: 0.8 m)]"],
  ["a holonomic robot", "model: holonomic"],
])("%s keeps off a post that its rays would pass", async ([, vehicle]) => {
  const compiled = await cross(post(0, 0.09, 0.04), vehicle);
  const plan = expectSafe(compiled);
  expect(compiled.diagnostics).toEqual([]);
  const conditions = { model: "kinematic", latency: 0.3, noise: 0.005, loss: 0.1, metrics: false };
  const { report } = (await simulatePlan(plan, conditions)).flight;
  expect(report.ok).toBe(true);
  expect(report.measured.clearance.value).toBeGreaterThan(0.02);

  // What the missed commands added is not held against the vehicle, which is exactly at its setpoint.
  const { max, counted } = report.robots[0].trackingError;
  expect(max).toBeGreaterThan(1e-4);
  expect(counted).toBeCloseTo(0, 6);
});

test("where nothing is hidden, the robot does not stop to look", async () => {
  const plan = expectSafe(await cross("cylinder((0, 1) m, radius: 4 cm)"));
  expect(plan.duration).toBeLessThan(1.4 / 0.3 + 3);
});

test.for([
  ["has no sensor", post(0, 1, 0.2), "sensors: []"],
  ["do not reach", post(0, 1, 0.2), "sensors: [all_round(range: 12 cm)]"],
  ["thinner than 5 cm", "hidden(prism([(0, 1), (0.5, 1.5), (0.48, 1.52)] m))", ""],
  ["pass under", "hidden(sphere((0, 1, 0.3) m, radius: 30 cm))", ""],
])("the step says what the guard cannot see: %s", async ([why, obstacles, vehicle]) => {
  expect((await cross(obstacles, vehicle)).diagnostics).toMatchObject([
    { code: "blind-spot", span: { line: 5 }, message: expect.stringContaining(why) },
  ]);
});
