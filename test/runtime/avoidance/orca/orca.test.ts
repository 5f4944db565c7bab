import { expect, test } from "vitest";
import { poseAt, timesOf } from "../../../support/compile.ts";
import { flyUnguarded, planScene, ring, UNITS } from "../../../support/crowds.ts";

const CROWD = "{ control: direct, avoid: orca }";

/** The most that a robot's coordinate differs from a value over the last leg. */
function strayOf(plan, robot, axis, value) {
  const times = timesOf(plan.legs.at(-1), 0.1);
  return Math.max(...times.map((time) => Math.abs(poseAt(plan, robot, time)[axis] - value)));
}

async function expectApartUnguarded(plan, options) {
  const report = await flyUnguarded(plan, options);
  expect(report.ok).toBe(true);
  expect(report.events.filter(({ kind }) => kind === "stall")).toEqual([]);
  expect(report.measured.separation.value).toBeGreaterThan(plan.proof.separation.limit);
}

test.for(Object.keys(UNITS))("six of %s cross a perfect circle, on the level", async (vehicle) => {
  const plan = await planScene(vehicle, ring(6, 1.5), `team move to ${ring(6, -1.5)} ${CROWD}`);
  await expectApartUnguarded(plan);
  expect(strayOf(plan, 0, 2, poseAt(plan, 0, plan.duration)[2])).toBeLessThan(1e-9);
});

test("late messages are carried forward", async () => {
  const plan = await planScene("rover", ring(2, 2), `team move to ${ring(2, -2)} ${CROWD}`);
  await expectApartUnguarded(plan, { latency: 0.7 });
});

test("two drones, one above the other, change places clear of the downwash", async () => {
  const stack = "team move to [(0, 0, 0.5) * k, (0, 0, 2.5) * k]";
  const swap = `team move to [(0, 0, 2.5) * k, (0, 0, 0.5) * k] ${CROWD}`;
  await expectApartUnguarded(await planScene("crazyflie", ring(2, 1), `${stack}\n${swap}`));
});

test("two share a dodge, and one alone goes the whole way round a robot that is parked", async () => {
  const both = await planScene("rover", ring(2, 1), `team move to ${ring(2, -1)} ${CROWD}`);
  expect(strayOf(both, 0, 1, 0)).toBeCloseTo(strayOf(both, 1, 1, 0), 2);
  expect(strayOf(both, 0, 1, 0)).toBeLessThan(0.35);
  const one = await planScene("rover", ring(2, 1), `team[0] move to (-3, 0) * k ${CROWD}`);
  expect(strayOf(one, 0, 1, 0)).toBeGreaterThan(0.5);
  await expectApartUnguarded(one);
});

test.for([
  "hidden(cylinder((0, 0) * k, radius: 0.4 * k))",
  "moving(cylinder((2, 0) * k, radius: 0.3 * k), velocity: (-0.4, 0) m/s)",
  "moving(box((2, -0.2) * k, (2.4, 0.2) * k), velocity: (-0.4, 0) m/s)",
])("a robot goes round what is dead ahead: %s", async (obstacle) => {
  const step = `team move to (3, 0) * k ${CROWD}`;
  const plan = await planScene("rover", "[(-3, 0) * k]", step, obstacle);
  expect((await flyUnguarded(plan)).ok).toBe(true);
  expect(plan.duration).toBeLessThan(17);
});

test("goals may be nearly as close as the rules allow, and against the bounds", async () => {
  const goals = "[for i in 0..4: (7.76 m, i * 0.46 m)]";
  await expectApartUnguarded(
    await planScene("rover", ring(4, 2), `team move to ${goals} ${CROWD}`),
  );
});

test("robots that have arrived let the rest through to the middle of a block", async () => {
  const goals = "[for i in 0..16: (mod(7 * i, 4), floor(mod(7 * i, 16) / 4)) * 0.7 m]";
  const plan = await planScene("rover", ring(16, 2), `team move to ${goals} ${CROWD}`);
  expect(plan.duration).toBeLessThan(60);
});
