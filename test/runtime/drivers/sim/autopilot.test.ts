import { expect, test } from "vitest";
import { Autopilot } from "../../../../runtime/drivers/sim/autopilot.ts";
import { createSetpoint } from "../../../../runtime/executor/driver.ts";
import { Trajectory } from "../../../../runtime/trajectory/trajectory.ts";
import { DRONE, route } from "../../../support/hand-plan.ts";

const PLAN = new Trajectory(route(4, [0, 0, 1], [2, 0, 1], [2, 2, 1]));

/** The setpoints at each tick. `commandAt` gives what is heard, if anything. */
function fly(seconds, commandAt) {
  const autopilot = new Autopilot(DRONE, PLAN, { outage: 0.3, patience: 1 });
  return Array.from({ length: 20 * seconds + 1 }, (_, count) => {
    const [now, setpoint] = [count / 20, createSetpoint()];
    const command = commandAt(now);
    if (command) autopilot.hear({ now, time: now, waiting: false, until: 4 }, command);
    else autopilot.miss(now);
    autopilot.aim(now, setpoint);
    return setpoint;
  });
}

function cruising(now) {
  const setpoint = createSetpoint();
  setpoint.pose.set([0.5 * now, 0, 1]);
  setpoint.velocity[0] = 0.5;
  return { robot: 0, setpoint, onPlan: false };
}

test("on the plan it flies to the last stop that it heard of, holds, and lands there", () => {
  const flown = fly(15, (now) => now === 0 && { setpoint: createSetpoint(), onPlan: true });
  expect([...flown[40].pose]).toEqual([1, 0, 1, 0]);
  expect([...flown[110].pose]).toEqual([2, 0, 1, 0]);
  expect([...flown.at(-1).pose]).toEqual([2, 0, 0, 0]);
  expect(Math.min(...flown.map(({ velocity }) => velocity[2]))).toBeCloseTo(-0.25, 9);
});

test("streamed, it coasts for the outage, brakes, holds and lands", () => {
  const flown = fly(12, (now) => now <= 1 && cruising(now));
  // The last command lasts for its own tick, and the outage follows.
  const rest = 0.5 * 1.35 + 0.5 ** 2 / (2 * DRONE.maxAcceleration);
  expect(flown[27].velocity[0]).toBeCloseTo(0.5, 9);
  expect(flown[28].velocity[0]).toBeCloseTo(0.4, 9);
  expect(flown[60].pose[2]).toBe(1);
  expect(flown.at(-1).pose[0]).toBeCloseTo(rest, 9);
  expect(flown.at(-1).pose[2]).toBe(0);
});

test("it coasts in a straight line, and never gathers speed", () => {
  const turning = cruising(0);
  turning.setpoint.acceleration.set([1, 1, 0]);
  const flown = fly(1, (now) => now === 0 && turning);
  expect([...flown[6].velocity]).toEqual([...flown[1].velocity]);
});

test("when commands return it rejoins them without a jump", () => {
  const flown = fly(8, (now) => (now <= 1 || now >= 2.5) && cruising(now));
  flown.slice(1).forEach(({ pose, velocity }, at) => {
    const before = flown[at];
    expect(pose[0] - before.pose[0]).toBeCloseTo((velocity[0] + before.velocity[0]) / 40, 5);
    expect(Math.abs(velocity[0] - before.velocity[0]) * 20).toBeLessThan(2.001);
    expect(velocity[0]).toBeLessThan(1.001);
  });
  expect(flown[50].pose[0]).toBeLessThan(0.75);
  expect(flown.at(-1).pose[0]).toBe(4);
});

test("abandoned, it brakes at once and lands where it stops", () => {
  const flown = fly(10, (now) => ({ ...cruising(now), abandoned: now >= 1 }));
  expect(flown.at(-1).pose[0]).toBeCloseTo(0.5 + 0.5 ** 2 / 4, 9);
  expect(flown.at(-1).pose[2]).toBe(0);
});
