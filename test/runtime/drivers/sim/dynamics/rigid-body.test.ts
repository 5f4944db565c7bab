// The body alone, against what mechanics says of it.
import { expect, test } from "vitest";
import { airframeOf, GRAVITY } from "../../../../../runtime/drivers/sim/dynamics/airframe.ts";
import { RigidBody } from "../../../../../runtime/drivers/sim/dynamics/rigid-body.ts";
import { DRONE } from "../../../../support/hand-plan.ts";

const FRAME = airframeOf(DRONE);
const HOVER = (FRAME.mass * GRAVITY) / 4;

function flown(seconds, { frame = FRAME, step = 0.01, demands, wind = [0, 0, 0], begin }) {
  const body = new RigidBody(frame);
  body.pose[2] = 100;
  body.thrusts.set(demands);
  begin?.(body);
  for (let done = 0; done < Math.round(seconds / step); done++) body.step(step, demands, wind);
  return body;
}

const hovering = [HOVER, HOVER, HOVER, HOVER];

test("a Crazyflie has its maker's figures, and any frame can lift its declared limits", () => {
  expect(FRAME).toMatchObject({ mass: 0.029, arm: 0.046, thrust: 0.12 });
  expect(airframeOf({ ...DRONE, radius: 0.4 }).mass).toBeCloseTo(1, 9);
  for (const radius of [0.01, 0.2, 3]) {
    const { mass, thrust, drag } = airframeOf({
      ...DRONE,
      radius,
      maxSpeed: 30,
      maxAcceleration: 9,
    });
    expect((4 * thrust) / mass).toBeGreaterThan(GRAVITY + 9 + 30 * drag);
  }
});

test("with its motors off it falls as linear drag has it", () => {
  const { pose, velocity } = flown(2, { demands: [0, 0, 0, 0] });
  const [terminal, share] = [GRAVITY / FRAME.drag, 1 - Math.exp(-2 * FRAME.drag)];
  expect(velocity[2]).toBeCloseTo(-terminal * share, 3);
  expect(pose[2]).toBeCloseTo(100 - terminal * (2 - share / FRAME.drag), 3);
});

test("level, it drifts up to the wind's speed", () => {
  const { velocity, pose } = flown(3, { demands: hovering, wind: [0, 2, 0] });
  expect(velocity[1]).toBeCloseTo(2 * (1 - Math.exp(-3 * FRAME.drag)), 4);
  expect(pose[2]).toBeCloseTo(100, 9);
});

test("a rotor lags its demand, and gives no more than it has", () => {
  const begin = (body) => body.thrusts.fill(HOVER);
  const { thrusts } = flown(FRAME.motorLag, { demands: [9, 9, -9, -9], begin });
  expect(thrusts[0]).toBeCloseTo(0.12 + (HOVER - 0.12) / Math.E, 9);
  expect(thrusts[3]).toBeCloseTo(HOVER / Math.E, 9);
});

test("more thrust on the left rolls it to the right, at the rate that its inertia gives", () => {
  const more = 1e-4;
  const demands = [HOVER + more, HOVER + more, HOVER - more, HOVER - more];
  const { tilt, pose } = flown(0.2, { demands });
  const angular = (4 * more * 0.046 * Math.sin(Math.PI / 4)) / 16.6e-6;
  expect(tilt[0]).toBeCloseTo((angular * 0.2 ** 2) / 2, 9);
  expect(pose[1] / ((-GRAVITY * angular * 0.2 ** 4) / 24)).toBeCloseTo(1, 1);
});

test("tumbling freely, it keeps its energy and its angular momentum in the map's frame", () => {
  const frame = { ...FRAME, drag: 0 };
  const inertia = [frame.tiltInertia, frame.tiltInertia, frame.yawInertia];
  const measure = ({ pose, velocity, tilt, spin }) => {
    const momentum = inertia.map((each, axis) => (each * spin[axis]) / frame.yawInertia);
    for (const [from, to, angle] of [
      [1, 2, tilt[0]],
      [2, 0, tilt[1]],
      [0, 1, pose[3]],
    ]) {
      const [a, b] = [momentum[from], momentum[to]];
      momentum[from] = a * Math.cos(angle) - b * Math.sin(angle);
      momentum[to] = a * Math.sin(angle) + b * Math.cos(angle);
    }
    return [...momentum, GRAVITY * pose[2] + velocity[2] ** 2 / 2, Math.hypot(spin[0], spin[1])];
  };
  const begin = (body) => body.spin.set([1, -0.5, 3]);
  const [before, after] = [0, 2].map((seconds) =>
    measure(flown(seconds, { frame, step: 0.002, demands: [0, 0, 0, 0], begin })),
  );
  before.forEach((value, at) => expect(after[at]).toBeCloseTo(value, 3));
});

test("halving the step quarters the error", () => {
  const demands = [1.02, 1.01, 0.99, 0.995].map((share) => share * HOVER);
  const begin = (body) => body.thrusts.fill(HOVER);
  const [coarse, fine, finest] = [0.01, 0.005, 0.0001].map(
    (step) => flown(0.4, { step, demands, wind: [1, 0, 0], begin }).pose,
  );
  const errorOf = (pose) => Math.hypot(...finest.map((value, axis) => value - pose[axis]));
  expect(errorOf(coarse)).toBeLessThan(1e-3);
  expect(errorOf(coarse) / errorOf(fine)).toBeCloseTo(4, 0);
});

test("the floor stops a fall, and tells how hard", () => {
  const body = new RigidBody({ ...FRAME, drag: 0 });
  body.pose[2] = 1;
  while (body.impact === 0) body.step(0.001, [0, 0, 0, 0], [0, 0, 0]);
  expect(body.impact).toBeCloseTo(Math.sqrt(2 * GRAVITY), 1);
  expect([...body.pose, ...body.velocity]).toEqual(Array(8).fill(0));
});
