import { expect } from "vitest";
import { simulate } from "../../index.ts";
import { compileText, expectSafe } from "./compile.ts";

/** The unit of a scene's lengths, `k`, that suits each vehicle, in metres. */
export const UNITS = { crazyflie: 1, rover: 2, eyebot: 1, px4_quad: 30 };

export const SLALOM = "box((-1.2, -4) * k, (-1, 1) * k), box((1, -1) * k, (1.2, 4) * k)";

export function ring(count, radius) {
  const angle = `i * 360 deg / ${count}`;
  return `[for i in 0..${count}: (cos(${angle}), sin(${angle})) * ${radius} * k]`;
}

/** The plan of one step in a square room, which must be safe and draw no warning. */
export async function planScene(vehicle, start, step, obstacles = "") {
  const flies = vehicle === "crazyflie" || vehicle === "px4_quad";
  const compiled = await compileText(`let k = ${UNITS[vehicle]} m
map room {
  bounds: box((-4, -4, 0) * k, (4, 4, 3) * k)
  obstacles: [${obstacles}]
}
swarm team {
  vehicle: ${vehicle}
  start: ${start}
}
mission go on room {
  ${flies ? "team takeoff to k" : ""}
  ${step}
}`);
  expect(compiled.diagnostics.filter(({ code }) => code !== "ends-airborne")).toEqual([]);
  return expectSafe(compiled, 0.1);
}

/** What the strategies do by themselves, with no guard. */
export async function flyUnguarded(plan, options = {}) {
  const { flight } = await simulate(plan, {
    model: "kinematic",
    guard: false,
    metrics: false,
    ...options,
  });
  return flight.report;
}
