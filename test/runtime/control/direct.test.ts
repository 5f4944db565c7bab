import { expect, test } from "vitest";
import { direct } from "../../../runtime/control/direct.ts";
import { createSetpoint, createState } from "../../../runtime/executor/driver.ts";
import { Chart } from "../../../runtime/executor/chart.ts";
import { Solids } from "../../../runtime/geometry/solids.ts";
import { poseAt } from "../../support/compile.ts";
import { planScene, SLALOM, UNITS } from "../../support/crowds.ts";

test.for(Object.keys(UNITS))("a %s goes round walls in about a plan's time", async (vehicle) => {
  const fly = (options) =>
    planScene(vehicle, "[(-3, -2) * k]", `team move to [(3, 2) * k] ${options}`, SLALOM);
  const [planned, steered] = [await fly(""), await fly("{ control: direct }")];
  expect(steered.duration).toBeLessThan(1.15 * planned.duration);
  const [x, y] = poseAt(steered, 0, steered.duration);
  expect(Math.hypot(x - 3 * UNITS[vehicle], y - 2 * UNITS[vehicle])).toBeLessThan(1e-6);
});

test("a robot that is pushed aside goes on, unless a wall has come between", () => {
  const wall = { shape: { kind: "box", min: [2, 1], max: [2.2, 3] } };
  const limits = { speed: 1, climb: 1, descent: 1, acceleration: 2, turnRate: 3 };
  const strategy = direct.make(
    {},
    {
      robot: 0,
      place: 0,
      options: {},
      starts: [[0, 0, 0]],
      goals: [[4, 0, 0]],
      body: { vehicle: { model: "holonomic" }, limits },
      fleet: { clearanceOf: () => 0.2 },
      chart: new Chart([new Solids([wall])]),
      route: (from, to) => (from[1] === 0 ? [from, to] : [from, [from[0], 0.5, 0], to]),
    },
  );
  const bearingAt = (now, position) => {
    const setpoint = createSetpoint();
    strategy.steer(setpoint, { now, self: createState(0, { position, yaw: 0 }, now) });
    return Math.atan2(setpoint.velocity[1], setpoint.velocity[0]);
  };
  expect(bearingAt(0, [1, -3, 0])).toBeCloseTo(Math.PI / 4);
  expect(bearingAt(1, [1, 3, 0])).toBeCloseTo(-Math.PI / 2);
});
