// A slice of bench/simulator.ts. Errors are measured here from the trace and the plan's own numbers.
import { expect, test } from "vitest";
import { results } from "../../../../bench/theses/tracking.ts";
import { vehicleOf } from "../../../../compiler/ir/mission.ts";
import { simulatePlan } from "../../../../runtime/drivers/sim/simulate-plan.ts";
import { compileText, poseAt } from "../../../support/compile.ts";

const SMOOTHINGS = ["none", "rounded", "min_acceleration", "min_jerk", "min_snap"];

/** Sharp corners and a doubling back, with each smoothing in turn. `size` is in metres. */
function zigzag(vehicle, size, flies) {
  const point = (x, y, z) =>
    `(${[x, y, ...(flies ? [z] : [])].map((each) => each * size).join(", ")}) m`;
  const stops = [point(2, 0, 1), point(2, 1, 2), point(0.2, 0.8, 1), point(0, 0, 1)].join(", ");
  const steps = SMOOTHINGS.map((smooth) => `bot follow [${stops}] { smooth: ${smooth} }`);
  return `map site { bounds: box((-40, -40, 0) m, (40, 40, 40) m) }
    swarm bot { vehicle: ${vehicle}, start: [(0, 0) m] }
    mission zigzag on site {
      ${(flies ? [`bot takeoff to ${size} m`, ...steps, "bot land"] : steps).join("\n")}
    }`;
}

test.each([
  ["crazyflie", 1, true],
  ["px4_quad", 10, true],
  ["eyebot", 0.4, false],
  ["rover", 1, false],
])("%s keeps within its tracking error, on a bad link too", async (vehicle, size, flies) => {
  const { plan } = await compileText(zigzag(vehicle, size, flies));
  const { trackingError, maxAcceleration } = vehicleOf(plan.mission, 0);
  expect(plan.proof.acceleration.value).toBeGreaterThan(0.9 * maxAcceleration);
  for (const options of [{}, { noise: 0.02, latency: 0.7, loss: 0.1 }]) {
    const { report, trace } = (await simulatePlan(plan, { ...options, metrics: false })).flight;
    const offsets = [...trace.times].map((time, tick) =>
      poseAt(plan, 0, time)
        .slice(0, 3)
        .map((value, axis) => trace.poses[4 * tick + axis] - value),
    );
    const worst = Math.max(...offsets.map((offset) => Math.hypot(...offset)));
    const alongX = Math.hypot(...offsets.map(([x]) => x)) / Math.sqrt(offsets.length);
    expect(report).toMatchObject({ ok: true, model: "dynamic" });
    expect(worst).toBeGreaterThan(1e-5);
    expect(worst).toBeLessThan(trackingError);
    expect(report.robots[0].trackingError.max).toBeCloseTo(worst, 6);
    expect(report.robots[0].trackingError.axes[0]).toBeCloseTo(alongX, 6);
  }
});

test("as Agishev found, a line is tracked worst, and minimum acceleration next", async () => {
  const [{ rows }, smoothings] = await results();
  for (const column of [1, 2, 3, 4]) {
    const [line, acceleration, jerk, snap] = rows.map((row) => Number(row[column].split("/")[1]));
    expect(line).toBeGreaterThan(acceleration);
    expect(acceleration).toBeGreaterThan(Math.max(jerk, snap));
  }
  expect(Math.max(...smoothings.rows.map((row) => Number(row[3])))).toBeLessThan(30);
});
