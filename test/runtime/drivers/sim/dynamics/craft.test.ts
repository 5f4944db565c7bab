import { expect, test } from "vitest";
import { Craft } from "../../../../../runtime/drivers/sim/dynamics/craft.ts";
import { createSetpoint } from "../../../../../runtime/executor/driver.ts";
import { seededRandom } from "../../../../../runtime/planners/random.ts";
import { DRONE, ROVER } from "../../../../support/hand-plan.ts";

const UNICYCLE = { ...ROVER, model: "unicycle", radius: 0.1, maxSpeed: 0.3, maxAcceleration: 0.5 };
const LARGE = { ...DRONE, radius: 0.4, maxSpeed: 4 };
const FLEET = { small: DRONE, large: LARGE, unicycle: UNICYCLE, holonomic: ROVER };

const standingAt = (...pose) => ({ ...createSetpoint(), pose: Float64Array.from(pose) });
const offsetOf = ({ pose }, to) => Math.hypot(...[0, 1, 2].map((axis) => pose[axis] - to[axis]));

/** Round a circle of a metre at 0.25 m/s, facing along it. Calls back after each step. */
function circle(vehicle, seconds, { step = 0.01, fixes, visit } = {}) {
  const height = vehicle.model === "quadrotor" ? 1 : 0;
  const at = (time) => {
    const [sin, cos] = [Math.sin(time / 4), Math.cos(time / 4)];
    return {
      pose: [sin, -cos, height, time / 4],
      velocity: [cos / 4, sin / 4, 0, 1 / 4],
      acceleration: [-sin / 16, cos / 16, 0, 0],
    };
  };
  const craft = new Craft(vehicle, at(0).pose, fixes);
  for (let done = 0; done < Math.round(seconds / step); done++) {
    craft.step(step, at(done * step));
    visit?.(craft);
  }
  return { craft, wanted: at(seconds).pose };
}

test.each(Object.entries(FLEET))(
  "%s: it settles on a circle, at a finer step too",
  (_, vehicle) => {
    const { craft, wanted } = circle(vehicle, 10);
    expect(offsetOf(craft.machine, wanted)).toBeLessThan(1e-3);
    expect(craft.machine.pose[3]).toBeCloseTo(wanted[3], 2);
    const [usual, fine] = [0.01, 0.001].map((step) => circle(vehicle, 0.5, { step }).craft.machine);
    expect(offsetOf(usual, fine.pose)).toBeLessThan(3e-3);
  },
);

test.each(Object.entries(FLEET))("%s: it reaches a far setpoint, and stays", (_, vehicle) => {
  const height = vehicle.model === "quadrotor" ? 3 : 0;
  for (const goal of [
    [0, 0.1, height, 0],
    [-1, 1, height, 3],
    [3, -2, height / 2, -2],
  ]) {
    const craft = new Craft(vehicle, [0, 0, height, 0]);
    craft.step(25, standingAt(...goal));
    expect(offsetOf(craft.machine, goal)).toBeLessThan(0.005);
    expect(Math.cos(craft.machine.pose[3] - goal[3])).toBeCloseTo(1, 4);
  }
});

test("a unicycle never slides, and no ground robot passes what its wheels can give", () => {
  for (const vehicle of [UNICYCLE, ROVER]) {
    const craft = new Craft(vehicle, [0, 0, 0, 0]);
    let [slide, fastest] = [0, 0];
    for (let step = 0; step < 500; step++) {
      craft.step(0.01, standingAt(-3, 9, 0, 0));
      const [[, , , yaw], [east, north]] = [craft.machine.pose, craft.machine.velocity];
      slide = Math.max(slide, Math.abs(north * Math.cos(yaw) - east * Math.sin(yaw)));
      fastest = Math.max(fastest, Math.hypot(east, north));
    }
    expect(slide < 1e-12).toBe(vehicle === UNICYCLE);
    expect(fastest).toBeCloseTo(1.5 * vehicle.maxSpeed, 6);
  }
});

test("a steady wind pushes a quadrotor off, and its integral brings it back", () => {
  const [craft, setpoint] = [new Craft(DRONE, [0, 0, 1, 0]), standingAt(0, 0, 1, 0)];
  craft.step(0.7, setpoint, [3, 0, 0]);
  expect(craft.machine.pose[0]).toBeGreaterThan(0.005);
  craft.step(10, setpoint, [3, 0, 0]);
  expect(offsetOf(craft.machine, setpoint.pose)).toBeLessThan(1e-4);
});

// The Riccati equation's steady solutions, for fixes of density r and a walk of density q.
test.each([
  ["inertial", DRONE, (r) => Math.sqrt(Math.SQRT2 * 0.004 ** 0.5 * r ** 1.5)],
  ["odometric", ROVER, (r) => Math.sqrt(0.002 * r)],
])("the %s estimate errs as little as a Kalman filter can", (_, vehicle, optimum) => {
  let [squares, count] = [0, 0];
  const visit = ({ estimate, machine }) => {
    for (const axis of [0, 1]) squares += (estimate.pose[axis] - machine.pose[axis]) ** 2;
    count += 2;
  };
  circle(vehicle, 300, { fixes: { noise: 0.02, random: seededRandom(1) }, visit });
  expect(Math.abs(Math.sqrt(squares / count) / optimum(0.02 / 10) - 1)).toBeLessThan(0.15);
});

test("a raw fix has all the noise, and never more than three deviations", () => {
  const craft = new Craft(DRONE, [0, 0, 0, 0], { noise: 0.02, random: seededRandom(2) });
  const pose = new Float64Array(4);
  const errors = Array.from(
    { length: 3000 },
    () => (craft.fix(pose), [...pose.slice(0, 3)]),
  ).flat();
  expect(Math.hypot(...errors) / Math.sqrt(errors.length)).toBeCloseTo(0.02 * 0.987, 3);
  expect(Math.max(...errors.map(Math.abs))).toBeLessThanOrEqual(0.06);
});
