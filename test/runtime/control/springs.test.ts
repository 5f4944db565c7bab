import { describe, expect, test } from "vitest";
import { placesAt, ringMission, unevenness } from "../../../bench/theses/rings.ts";
import { simulate } from "../../../index.ts";
import { Mass } from "../../../runtime/control/springs/mass.ts";
import { RESPONSE } from "../../../runtime/executor/pursuit.ts";
import { compileText, expectSafe, poseAt, timesOf } from "../../support/compile.ts";

/** The plan of a mission that its control must fly with no help from an escape. */
async function planOf(text) {
  const compiled = await compileText(text);
  expect(compiled.diagnostics).toEqual([]);
  return expectSafe(compiled, 0.1);
}

function inYard(swarms, steps, obstacles = "") {
  return planOf(`
    map yard { bounds: box((-8, -8, 0) m, (8, 8, 3) m), obstacles: [${obstacles}] }
    ${swarms}
    mission sprung on yard {
      ${steps.join("\n")}
    }`);
}

function endsOf(plan, { end }) {
  return plan.robots.map((_, robot) => poseAt(plan, robot, end));
}

test("a mass's next velocity balances the forces as they will be then", () => {
  const [towards, other, before] = [
    [0.6, 0.8, 0],
    [0.3, -0.1, 0],
    [0.2, 0.5, 0],
  ];
  const mass = new Mass(1);
  mass.tie(towards, 0.4, { stiffness: 16, damping: 5 }, other);
  const after = mass.velocityAfter(before);
  const along = ([x, y]) => 0.6 * x + 0.8 * y;
  const tension = 16 * (0.4 - RESPONSE * along(after)) + 5 * (along(other) - along(after));
  for (const axis of [0, 1]) {
    const force = tension * towards[axis] - after[axis];
    expect((after[axis] - before[axis]) / RESPONSE).toBeCloseTo(force, 9);
  }
});

describe("on surround", () => {
  test.for([
    { vehicle: "rover", count: 3, start: "file" },
    { vehicle: "rover", count: 5, start: "random", posts: true },
    { vehicle: "eyebot", count: 3, start: "file", posts: true },
    { vehicle: "eyebot", count: 5, start: "upon" },
    { vehicle: "crazyflie", count: 4, start: "through" },
    { vehicle: "crazyflie", count: 6, start: "abreast" },
  ])("$count of $vehicle from $start make a uniform ring", async (given) => {
    const { text, radius } = ringMission(given);
    const plan = await planOf(text);
    const leg = plan.legs.find(({ step }) => step === "surround");
    expect(unevenness(endsOf(plan, leg), [0, 0], radius)).toBeLessThan(0.05);
  });

  test("the ring is uniform under 700 ms of latency, with no stall", async () => {
    const given = { vehicle: "rover", count: 4, start: "file", options: "bake: false" };
    const { text, radius } = ringMission(given);
    const conditions = { latency: 0.7, loss: 0.1, model: "kinematic", metrics: false };
    const { report, trace } = (await simulate(await planOf(text), conditions)).flight;
    expect(report.ok).toBe(true);
    expect(report.events.filter(({ kind }) => kind === "stall")).toEqual([]);
    expect(unevenness(placesAt(trace, Infinity), [0, 0], radius)).toBeLessThan(0.05);
  });

  test("the mesh closes up to its spacing on the way", async () => {
    const plan = await inYard("swarm team { vehicle: rover, start: [(-7, 3), (-7, -3)] m }", [
      "team surround (5, 0) m { radius: 2 m, control: springs(spacing: 1 m) }",
    ]);
    const gaps = timesOf(plan.legs[0], 0.2).map((time) => {
      const [first, second] = endsOf(plan, { end: time });
      return Math.hypot(first[0] - second[0], first[1] - second[1]);
    });
    expect(Math.min(...gaps)).toBeCloseTo(1, 0);
  });

  test("the altitude is a quintic, and the drones end facing the target", async () => {
    const plan = await inYard("swarm team { vehicle: crazyflie, start: [(-4, 0), (4, 0)] m }", [
      "team takeoff to 1 m",
      "team surround (0, 0, 2) m { radius: 1 m, control: springs(), face: (0, 0) m }",
      "team land",
    ]);
    const leg = plan.legs[1];
    const heights = timesOf(leg, 0.01).map((time) => poseAt(plan, 0, time)[2] - 1);
    const timeAt = (share) => heights.findIndex((height) => height >= share);
    // The quintic has risen by 0.1035 at a quarter of its time, and by 0.8965 at three quarters.
    expect(timeAt(0.1035) / timeAt(0.5)).toBeCloseTo(0.5, 1);
    expect(timeAt(0.8965) / timeAt(0.5)).toBeCloseTo(1.5, 1);
    for (const [x, y, z, yaw] of endsOf(plan, leg)) {
      expect([x + Math.cos(yaw), y + Math.sin(yaw), z]).toEqual(
        [0, 0, 2].map((each) => expect.closeTo(each, 1)),
      );
    }
  });

  test("robots find the way round a wall, and ring a pillar", async () => {
    const plan = await inYard(
      "swarm team { vehicle: rover, count: 4, start: column(spacing: 1 m) at (-6, 0) m }",
      ["team surround (3, 0) m { radius: 1.5 m, control: springs() }"],
      "box((-3, -4) m, (-2.5, 4) m), cylinder((3, 0) m, radius: 80 cm)",
    );
    expect(unevenness(endsOf(plan, plan.legs[0]), [3, 0], 1.5)).toBeLessThan(0.05);
  });
});

describe("on other steps", () => {
  const trio = (vehicle) =>
    `swarm team { vehicle: ${vehicle}, start: [(0, 0), (0, 1), (0, -1)] m }`;

  test.for(["rover", "eyebot"])("a %s moves, forms, follows and holds", async (vehicle) => {
    const steps = ["move to (2, 0) m", "form circle(radius: 1 m)", "follow [(3, 1), (3, 2)] m"];
    const plan = await inYard(
      trio(vehicle),
      [...steps, "hold 1 s"].map((step) => `team ${step} { control: springs() }`),
    );
    expect(unevenness(endsOf(plan, plan.legs[3]), [3, 2], 1)).toBeLessThan(0.01);
  });

  test("robots that meet head on get past each other", async () => {
    const plan = await inYard("swarm team { vehicle: rover, start: [(-2, 0), (2, 0)] m }", [
      "team move to [(2, 0), (-2, 0)] m { control: springs() }",
    ]);
    expect(endsOf(plan, plan.legs[0]).map(([x]) => Math.round(x))).toEqual([2, -2]);
  });

  test("the mesh holds the others back for a robot that is slower", async () => {
    const leadOf = async (stiffness) => {
      const plan = await inYard(
        `swarm fast { vehicle: rover, start: (-6, 0) m }
         vehicle plodder from rover { max_speed: 0.5 m/s }
         swarm slow { vehicle: plodder, start: (-7, 0) m }`,
        [`all move to (0, 0) m { control: springs(stiffness: ${stiffness}) }`],
      );
      return poseAt(plan, 0, 6)[0] - poseAt(plan, 1, 6)[0] - 1;
    };
    expect(await leadOf(0)).toBeGreaterThan(1.5);
    expect(await leadOf(16)).toBeLessThan(0.8);
  });
});
