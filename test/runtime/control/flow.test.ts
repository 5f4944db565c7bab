import { expect, test } from "vitest";
import { flow } from "../../../runtime/control/flow.ts";
import { Chart } from "../../../runtime/executor/chart.ts";
import { createSetpoint, createState } from "../../../runtime/executor/driver.ts";
import { Solids } from "../../../runtime/geometry/solids.ts";
import { planScene, SLALOM, UNITS } from "../../support/crowds.ts";

const quantity = (value) => ({ value: { type: "quantity", value } });
const stateAt = (robot, position) => createState(robot, { position, yaw: 0 }, 0);

/** The velocity of a drone at (0, 0, 0) or so, whose route runs east through there at 0.49 m/s. */
function fieldAt(position, { balls = [], robots = [] } = {}) {
  const limits = { speed: 0.5, climb: 1, descent: 1, acceleration: 2 };
  const brief = {
    robot: 0,
    place: 0,
    options: {},
    starts: [[-9, 0, 0]],
    goals: [[9, 0, 0]],
    body: { vehicle: { model: "quadrotor", radius: 0.1, trackingError: 0 }, limits },
    fleet: {
      clearanceOf: () => 0.1,
      keepOut: () => ({ distance: 0.2 }),
      regionOf: () => ({ min: [-20, -20, -20], max: [20, 20, 20] }),
    },
    route: (from, to) => [from, to],
  };
  const obstacles = balls.map((centre) => ({ shape: { kind: "sphere", centre, radius: 0.1 } }));
  const setpoint = createSetpoint();
  flow.make({ range: quantity(1), pull: quantity(1), push: quantity(2) }, brief).steer(setpoint, {
    now: 0,
    self: stateAt(0, position),
    chart: new Chart([new Solids(obstacles)]),
    neighbours: () => robots.map((place, at) => stateAt(at + 1, place)),
  });
  const [x, y, z] = setpoint.velocity;
  return { x, y, z };
}

const HERE = [0, 0, 0];

test("the current runs along the route, and the pull leads back to it", () => {
  expect(fieldAt(HERE)).toEqual({ x: 0.49, y: 0, z: 0 });
  const { x, y, z } = fieldAt([0, 0.3, -0.4]);
  expect(y / x).toBeCloseTo(-0.3);
  expect(z / x).toBeCloseTo(0.4);
});

test("an obstacle in front stops a drone, one at the side moves it over, and one behind does nothing", () => {
  const [far, near] = [0.9, 0.45].map((x) => fieldAt(HERE, { balls: [[x, 0, 0]] }));
  expect(far.x).toBeLessThan(0.4);
  expect(near.x).toBeCloseTo(0);
  const beside = fieldAt(HERE, { balls: [[0.15, 0.2, 0]] });
  expect(beside.y / beside.x).toBeCloseTo(-0.8 * 0.7 * (2 / 3));
  expect(fieldAt(HERE, { balls: [[-0.3, 0.1, 0]] })).toEqual(fieldAt(HERE));
});

test("with another drone it is the other way about", () => {
  const ahead = fieldAt(HERE, { robots: [[0.45, 0, 0]] });
  expect(ahead.y / ahead.x).toBeCloseTo(-1);
  const beside = fieldAt(HERE, { robots: [[0.27, 0, 0.36]] });
  expect(beside.z / beside.x).toBeCloseTo(-0.8 / (1 - 0.6));
  expect(fieldAt(HERE, { robots: [[-0.3, 0.1, 0]] })).toEqual(fieldAt(HERE));
});

test.for(Object.keys(UNITS))("two of %s pass each other among walls", async (vehicle) => {
  const step = "team move to [(3, 2) * k, (-3, -2) * k] { control: flow }";
  const plan = await planScene(vehicle, "[(-3, -2) * k, (3, 2) * k]", step, SLALOM);
  expect(plan.legs.at(-1).status).toBe("proven");
});

test("on `follow` it keeps to the planned motion", async () => {
  const fly = (options) =>
    planScene("rover", "[(0, 0) * k]", `team follow [(2, 0) * k, (2, 2) * k] ${options}`);
  const [planned, steered] = [await fly(""), await fly("{ control: flow }")];
  expect(steered.duration).toBeLessThan(planned.duration + 2);
});
