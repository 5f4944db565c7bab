import { expect, test } from "vitest";
import { seededRandom } from "../../../runtime/planners/random.ts";
import { Trajectory } from "../../../runtime/trajectory/trajectory.ts";

/** Along x at 1 m/s. Its y tells which piece is being read. */
function lineOf(durations) {
  const pieces = durations.map((duration, index) => {
    const start = durations.slice(0, index).reduce((sum, part) => sum + part, 0);
    return { duration, x: [start, 1], y: [index], z: [2], yaw: [start / 2, 0.5] };
  });
  return new Trajectory(pieces);
}

function sample(trajectory, time, derivative = 0) {
  const out = new Float64Array(4).fill(NaN);
  trajectory.sample(time, out, derivative);
  return [...out];
}

test("finds the right piece whatever the order of the times", () => {
  const random = seededRandom(1);
  const trajectory = lineOf(Array(37).fill(0.25));
  expect(trajectory.duration).toBe(9.25);
  for (let round = 0; round < 500; round++) {
    const time = Math.floor(random() * 9.25 * 16) / 16;
    expect(sample(trajectory, time)).toEqual([time, Math.floor(time * 4), 2, time / 2]);
  }
});

test("stands still before its start and after its end", () => {
  const trajectory = lineOf([1, 2]);
  expect(sample(trajectory, -5)).toEqual([0, 0, 2, 0]);
  expect(sample(trajectory, 99)).toEqual([3, 1, 2, 1.5]);
  for (const time of [-5, 99]) expect(sample(trajectory, time, 1)).toEqual([0, 0, 0, 0]);
  for (const time of [0, 3]) expect(sample(trajectory, time, 1)).toEqual([1, 0, 0, 0.5]);
});
