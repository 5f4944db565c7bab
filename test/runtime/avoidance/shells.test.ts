import { expect, test } from "vitest";
import { simulate } from "../../../index.ts";
import { shells } from "../../../runtime/avoidance/shells.ts";
import { Chart } from "../../../runtime/executor/chart.ts";
import { createSetpoint, createState } from "../../../runtime/executor/driver.ts";
import { pursue } from "../../../runtime/executor/pursuit.ts";
import { Solids } from "../../../runtime/geometry/solids.ts";
import { compileText, expectSafe } from "../../support/compile.ts";

const vehicle = { model: "holonomic", radius: 0.1, trackingError: 0 };
const brief = {
  body: { vehicle, limits: { speed: 1, acceleration: 2 } },
  fleet: { bounds: { min: [-5, -5, 0], max: [5, 5, 0] }, vehicleOf: () => vehicle },
};

function stateOf(robot, [x, y], velocity, notes = { shell: [0.5] }) {
  const state = createState(robot, { position: [x, y, 0], yaw: 0 }, 0);
  state.velocity.set(velocity);
  return { ...state, notes };
}

/** The velocity that a shell of 50 cm asks for, where its control wants to go on as it does. */
function answer(response, self, others, { obstacles = [], rebound = 1, marks = [] } = {}) {
  const quantity = (value) => ({ value: { type: "quantity", value } });
  const given = {
    radius: quantity(0.5),
    rebound: quantity(rebound),
    hold: quantity(0.05),
    response: { value: { type: "choice", value: response } },
  };
  const setpoint = createSetpoint();
  setpoint.pose.set(self.pose);
  setpoint.velocity.set(self.velocity);
  shells.make(given, brief).steer(setpoint, {
    now: 0,
    self,
    chart: new Chart([new Solids(obstacles)]),
    neighbours: () => others,
    say() {},
    mark: (...mark) => marks.push(mark),
  });
  return pursue(setpoint, self).slice(0, 2);
}

const about = (values) => values.map((value) => expect.closeTo(value, 9));

test("an elastic collision keeps momentum and energy, and parts the robots", () => {
  const [first, second] = [stateOf(0, [0, 0], [0.7, 0.1]), stateOf(1, [0.6, 0.7], [-0.2, -0.4])];
  const [a, b] = [answer("elastic", first, [second]), answer("elastic", second, [first])];
  expect([a[0] + b[0], a[1] + b[1]]).toEqual(about([0.5, -0.3]));
  expect(Math.hypot(...a, ...b)).toBeCloseTo(Math.hypot(0.7, 0.1, 0.2, 0.4), 9);
  expect(0.6 * (b[0] - a[0]) + 0.7 * (b[1] - a[1])).toBeGreaterThan(0);
});

test("from behind, an elastic shell slows down and a reflecting one turns back", () => {
  const [back, front] = [stateOf(0, [0, 0], [0.8, 0.1]), stateOf(1, [0.9, 0], [0.3, 0])];
  expect(answer("elastic", back, [front])).toEqual(about([0.3, 0.1]));
  expect(answer("elastic", front, [back])).toEqual(about([0.8, 0]));
  expect(answer("reflect", back, [front], { rebound: 0.5 })).toEqual(about([-0.4, 0.1]));
  expect(answer("reflect", front, [back])).toEqual(about([0.3, 0]));
});

test("shells that do not touch change nothing, and those that do are marked", () => {
  const [self, marks] = [stateOf(0, [0, 0], [0.8, 0]), []];
  const far = stateOf(1, [1.01, 0], [-1, 0]);
  expect(answer("elastic", self, [far], { marks })).toEqual(about([0.8, 0]));
  answer("elastic", self, [far, stateOf(2, [0, 0.99], [0, 0])], { marks });
  expect(marks).toEqual([["shell", 2]]);
});

test("of two collisions at once, the harder is answered", () => {
  const others = [stateOf(1, [0, 0.9], [0, -0.2]), stateOf(2, [0.9, 0], [-0.6, 0])];
  expect(answer("elastic", stateOf(0, [0, 0], [0, 0]), others)[0]).toBeCloseTo(-0.6, 9);
});

test.for(["elastic", "reflect"])("%s shells bounce off all that has no shell", (response) => {
  const obstacles = [{ shape: { kind: "cylinder", centre: [0.6, 0], radius: 0.2 } }];
  const [self, bounced] = [stateOf(0, [0, 0], [0.5, 0.2]), about([-0.5, 0.2])];
  expect(answer(response, self, [], { obstacles })).toEqual(bounced);
  expect(answer(response, self, [stateOf(1, [0.55, 0], [0, 0], {})])).toEqual(bounced);
  expect(answer(response, stateOf(0, [4.6, 0], [0.5, 0.2]), [])).toEqual(bounced);
});

function swap(avoid, goals = "(2, 0.2), (-2, -0.2)") {
  return compileText(`
    map yard { bounds: box((-5, -5) m, (5, 5) m) }
    swarm pair { vehicle: rover, start: [(-2, 0.2), (2, -0.2)] m }
    mission swap on yard {
      pair move to [${goals}] m { control: springs(stiffness: 0, damping: 0), avoid: ${avoid} }
    }`);
}

test.for(["elastic", "reflect"])("%s shells alone keep two robots apart", async (response) => {
  const compiled = await swap(`shells(radius: 60 cm, response: ${response})`);
  const { flight } = await simulate(expectSafe(compiled), {
    guard: false,
    model: "kinematic",
    metrics: false,
  });
  const { ok, events, measured } = flight.report;
  expect([ok, compiled.diagnostics]).toEqual([true, []]);
  expect(measured.separation.value).toBeGreaterThan(0.7);
  expect(events.find(({ kind }) => kind === "shell").robots).toEqual(["pair[0]", "pair[1]"]);
});

test("shells too large for the goals are warned of, and the default ones shrink", async () => {
  const goals = "(-0.3, 0), (0.3, 0)";
  const [warning] = (await swap("shells(radius: 40 cm)", goals)).diagnostics;
  expect(warning).toMatchObject({ severity: "warning", code: "goals-too-close" });
  expect(warning.message).toContain("have room for 30 cm");
  expect((await swap("shells()", goals)).diagnostics).toEqual([]);
});
