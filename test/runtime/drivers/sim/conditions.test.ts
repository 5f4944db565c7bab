// What each disturbance does to a whole flight.
import { expect, test } from "vitest";
import { allowancesOf, resolveConditions } from "../../../../runtime/drivers/sim/conditions.ts";
import { simulatePlan } from "../../../../runtime/drivers/sim/simulate-plan.ts";
import { SimulatedDriver } from "../../../../runtime/drivers/sim/simulated-driver.ts";
import { IDEAL } from "../../../../runtime/guard/contract.ts";
import { compileText, poseAt } from "../../../support/compile.ts";
import { DRONE, handPlan, ROVER, route } from "../../../support/hand-plan.ts";

const fly = async (plan, options) =>
  (await simulatePlan(plan, { metrics: false, ...options })).flight;
const hop = (vehicle = DRONE) =>
  handPlan([route(3, [0, 0, 0], [0, 0, 1], [1, 0, 1], [1, 0, 0])], { vehicle });

async function planOf(steps, { vehicle = "crazyflie", obstacles = "" } = {}) {
  const { plan, diagnostics } = await compileText(`
    map room { bounds: box((-3, -3, 0) m, (6, 3, 2) m), obstacles: [${obstacles}] }
    swarm bots { vehicle: ${vehicle}, start: [(0, 0), (0, 1.5)] m }
    mission trial on room {\n${steps.join("\n")}\n}`);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return plan;
}

/** What the ground hears at each tick from a parked robot. */
function listen(ticks, options) {
  const plan = hop();
  const driver = new SimulatedDriver(plan, resolveConditions(plan, options));
  return Array.from({ length: ticks }, (_, tick) => ({
    now: tick / 20,
    ...structuredClone(driver.read(tick / 20)[0]),
  }));
}

test("telemetry is late by the latency, and missing as often as the loss says", () => {
  const heard = listen(4000, { latency: 0.7, loss: 0.3 }).slice(20);
  const ages = heard.map(({ now, state }) => now - state.measured);
  expect(Math.min(...ages)).toBeCloseTo(0.7, 9);
  expect(ages.filter((age) => age > 0.71).length / ages.length).toBeCloseTo(0.3, 1);
  expect(heard.filter(({ status }) => status !== "active")).toEqual([]);
});

test("a cut link is lost once its silence has come through", () => {
  const heard = listen(100, { latency: 0.7, cuts: [{ robot: "bots[0]", time: 1 }] });
  expect(heard.find(({ status }) => status === "lost").now).toBeCloseTo(2.7, 0);
});

test("the guard allows for the conditions, and for nothing if there are none", () => {
  expect(allowancesOf({ latency: 0, noise: 0, loss: 0 })).toEqual(IDEAL);
  const given = { latency: 0.68, noise: 0.02, loss: 0.1 };
  expect(allowancesOf(given)).toEqual({ latency: 0.7, noise: 0.02, outage: 0.3 });
  expect(allowancesOf({ ...given, loss: 1 }).outage).toBe(1);
});

test.each([
  [{ loss: 10 }, "loss must be a number, from 0 to 1, and is 10"],
  [{ latency: NaN }, "latency must be a number, from 0 to 60"],
  [{ seed: 0.5 }, "seed must be a whole number"],
  [{ model: "exact" }, "model must be dynamic or kinematic"],
  [{ cuts: [{ robot: "nobody", time: 1 }] }, "the plan has no such robot"],
])("%j is refused", (options, message) => expect(fly(hop(), options)).rejects.toThrow(message));

test("the same seed gives the same flight, and another seed another", async () => {
  const [first, again, other] = await Promise.all(
    [1, 1, 2].map((seed) => fly(hop(), { seed, noise: 0.02, loss: 0.1, wind: 1 })),
  );
  expect(again).toEqual(first);
  expect(other.trace.poses).not.toEqual(first.trace.poses);
});

test("a plan on board is flown alike whatever is lost or late", async () => {
  const [clear, lossy] = [await fly(hop()), await fly(hop(), { loss: 0.3, latency: 2 })];
  expect(lossy.report.ok).toBe(true);
  clear.trace.poses.forEach((value, at) => expect(lossy.trace.poses[at]).toBeCloseTo(value, 9));
});

test("with every message lost, nothing takes off, and the report says why", async () => {
  const plan = handPlan([route(20, [0, 0, 0], [0, 0, 1])], { vehicle: DRONE });
  const { report } = await fly(plan, { loss: 1 });
  expect(report).toMatchObject({ ok: false, robots: [{ distance: 0 }] });
  expect(report.diagnostics[0].code).toBe("link-lost");
});

test.each(["dynamic", "kinematic"])(
  "%s: a robot that is cut off ends its step and lands",
  async (model) => {
    const plan = await planOf(["bots takeoff to 1 m", "bots move to (4, 0) m", "bots return"]);
    const { start, end } = plan.legs[1];
    const { report, trace } = await fly(plan, {
      model,
      cuts: [{ robot: "bots[1]", time: start + 1 }],
    });
    expect(report).toMatchObject({ ok: false, completed: false, collisions: [] });
    expect(report.events).toContainEqual(
      expect.objectContaining({ kind: "link-lost", robots: ["bots[1]"] }),
    );
    const [x, y] = poseAt(plan, 1, end);
    [x, y, 0].forEach((value, axis) => expect(trace.poses.at(axis - 4)).toBeCloseTo(value, 2));
    expect(trace.times.at(-1)).toBe(report.duration);
    expect(report.duration).toBeGreaterThan(plan.duration / 2);
  },
);

test("undisturbed, a live flight repeats its rehearsal, and tells who sensed what", async () => {
  const obstacles =
    "cylinder((-2, -2) m, radius: 10 cm), hidden(cylinder((4, -1.5) m, radius: 30 cm))";
  const steps = ["bots move to [(3, 0), (3, 1.5)] m { avoid: potential_field }"];
  const plan = await planOf(steps, { vehicle: "rover", obstacles });
  const { report, trace } = await fly(plan, { model: "kinematic" });
  expect(report).toMatchObject({ ok: true, legs: [{ status: "rehearsed" }] });
  expect(report.duration).toBeCloseTo(plan.duration, 6);
  trace.times.forEach((time, tick) =>
    expect(trace.poses[8 * tick]).toBeCloseTo(poseAt(plan, 0, time)[0], 2),
  );
  const sensed = report.events.filter(({ kind }) => kind === "sensed");
  expect(sensed).toMatchObject([{ robots: ["bots[0]"], values: [1] }]);
  const [x, y] = poseAt(plan, 0, sensed[0].time);
  expect(Math.hypot(x - 4, y + 1.5) - 0.3).toBeCloseTo(3, 1);
});

test("a flight that outlasts its plan is recorded to its end", async () => {
  const steps = ["bots move to [(2, 1.5), (2, 0)] m { avoid: potential_field, bake: false }"];
  const plan = await planOf(steps, { vehicle: "rover" });
  const { report, trace } = await fly(plan, { latency: 1.5, noise: 0.02, loss: 0.1 });
  expect(report.ok).toBe(true);
  expect(report.duration).toBeGreaterThan(plan.duration + 0.5);
  expect(trace.times.at(-1)).toBe(report.duration);
  expect(trace.errors).toHaveLength(2 * trace.times.length);
  expect([...trace.poses.slice(4, 6)]).toEqual([0, 1.5]);
  [2, 0].forEach((value, axis) => expect(trace.poses.at(axis - 4)).toBeCloseTo(value, 1));
});

test("a battery that the prover finds just enough is enough in calm air, and not in a gale", async () => {
  const plan = hop({ ...DRONE, radius: 0.4, trackingError: 3, endurance: 9 / 0.8 });
  const { report } = await fly(plan, { noise: 0.02 });
  expect(report.ok).toBe(true);
  expect(report.robots[0].battery).toBeCloseTo(0.2, 1);
  for (const options of [{ wind: 10 }, { battery: 0.6 }]) {
    const { report } = await fly(plan, options);
    expect(report.diagnostics[0].code).toBe("low-battery");
    expect(report.collisions).toEqual([]);
  }
});

test("a ground robot at rest uses no battery, and does not fidget", async () => {
  const plan = handPlan([route(4, [0, 0], [0, 0], [0, 0]), route(4, [1, 0], [2, 0], [2, 0])]);
  const [parked, driven] = (await fly(plan, { noise: 0.02 })).report.robots;
  expect(parked).toMatchObject({ battery: 1, distance: 0 });
  expect((1 - driven.battery) * ROVER.endurance).toBeCloseTo(4, 0);
});

test("a dive into the floor is a collision, and a landing is not", async () => {
  expect((await fly(hop())).report.collisions).toEqual([]);
  const dive = handPlan([route(3, [0, 0, 2], [0, 0, -2])], { vehicle: DRONE });
  const { diagnostics } = await simulatePlan(dive);
  expect(diagnostics[0].message).toMatch(/^bots\[0] hits the floor at 1\.5/);
});

test("the model is dynamic unless it is asked not to be, or cannot serve", async () => {
  const crowd = handPlan(
    Array.from({ length: 101 }, (_, at) => route(0.1, [at - 50, 0], [at - 50, 0])),
  );
  const exact = hop({ ...DRONE, trackingError: 0 });
  const cases = [
    [hop(), {}, "dynamic", "the default"],
    [hop(), { model: "kinematic" }, "kinematic", "as asked"],
    [crowd, {}, "kinematic", "over 100 robots"],
    [exact, {}, "kinematic", "cannot keep drone within"],
    [hop({ ...DRONE, maxAcceleration: 12 }), {}, "kinematic", "cannot keep"],
    [exact, { wind: 1 }, "dynamic", "in wind"],
  ];
  for (const [plan, options, model, reason] of cases) {
    const { report } = await fly(plan, options);
    expect(report).toMatchObject({ model, modelReason: expect.stringContaining(reason) });
  }
});
