// Flies a plan with robots that do just as they are told, and keeps what they did.
import { expect } from "vitest";
import { VirtualClock } from "../../runtime/executor/clock.ts";
import { execute } from "../../runtime/executor/execute.ts";
import { Senses } from "../../runtime/sensing/senses.ts";

/**
 * `meddle(telemetry, now)` may change what a robot reports. The rest goes to the executor, and
 * `wish(now)` is the operator's. Each tick of the result has every robot's setpoint.
 */
export async function flyObediently(plan, { meddle, wish, holdsPlan, ...execution } = {}) {
  const senses = new Senses(plan.mission, 0);
  const ticks = [];
  let time = 0;
  const driver = {
    robots: plan.robots.map((_, robot) => robot),
    holdsPlan,
    prepare: async () => {},
    release: async () => {},
    act() {},
    send: (tick, commands) => ticks.push({ ...tick, commands: structuredClone(commands) }),
    read(now) {
      time = now;
      return plan.mission.robots.map(({ start, heading }, robot) => {
        const last = ticks.at(-1);
        const { pose, velocity, acceleration } = last?.commands[robot].setpoint ?? {};
        const elapsed = now - last?.now;
        const state = {
          robot,
          measured: now,
          pose: last
            ? pose.map(
                (x, axis) => x + (velocity[axis] + (acceleration[axis] * elapsed) / 2) * elapsed,
              )
            : Float64Array.of(...start, heading),
          velocity:
            velocity?.map((v, axis) => v + acceleration[axis] * elapsed) ?? new Float64Array(4),
        };
        const telemetry = { status: "active", state, ...senses.sense(robot, state.pose, now) };
        meddle?.(telemetry, now);
        return telemetry;
      });
    },
  };
  const operator = { continues: () => true, wish: () => wish?.(time) ?? "fly" };
  const run = execute(plan, {
    drivers: [driver],
    clock: new VirtualClock(),
    operator,
    ...execution,
  });
  const outcome = await run.catch((error) => ({ error }));
  const placesAt = ({ commands }) => commands.map(({ setpoint }) => [...setpoint.pose].slice(0, 3));
  const codes = outcome.diagnostics?.map(({ code }) => code);
  return { ...outcome, codes, ticks, placesAt, ends: placesAt(ticks.at(-1)) };
}

/** No command jumps, and no two robots that are still commanded come nearer than some distance. */
export function expectOrderly({ ticks, placesAt }, { speed, acceleration, separation }) {
  const worst = { speed: 0, acceleration: 0, separation: Infinity };
  const between = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
  ticks.slice(1).forEach((tick, at) => {
    const [before, places, elapsed] = [ticks[at], placesAt(tick), tick.now - ticks[at].now];
    tick.commands.forEach(({ robot, setpoint, abandoned }) => {
      if (abandoned) return;
      const last = before.commands[robot].setpoint;
      const rate = (a, b) => Math.max(0, between(a, b) - 1e-6) / Math.max(elapsed, 1e-9);
      worst.speed = Math.max(worst.speed, rate(setpoint.pose, last.pose));
      worst.acceleration = Math.max(worst.acceleration, rate(setpoint.velocity, last.velocity));
      for (const other of places.filter((_, each) => each !== robot)) {
        worst.separation = Math.min(worst.separation, between(places[robot], other));
      }
    });
  });
  expect(worst.speed).toBeLessThanOrEqual(speed + 1e-6);
  expect(worst.acceleration).toBeLessThanOrEqual(acceleration + 1e-6);
  expect(worst.separation).toBeGreaterThanOrEqual(separation - 1e-6);
}
