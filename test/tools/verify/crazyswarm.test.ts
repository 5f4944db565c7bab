// Crazyswarm's own files, against a sampler that reads and evaluates them by itself.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { verify } from "../../../tools/verify/verify.ts";
import { needsShared, sharedPath } from "../../support/shared.ts";
import { codesOf } from "./files.ts";

const STEP = 1e-3;
const pathOf = (name) => sharedPath("data", "crazyswarm", name);

/** Position, velocity and acceleration at even times through each row. */
function sample(name) {
  const [, ...rows] = readFileSync(pathOf(name), "utf8").trim().split("\n");
  return rows.flatMap((row) => {
    const [duration, ...terms] = row.split(",").map(Number);
    const count = Math.ceil(duration / STEP);
    const vector = (time, derivative) =>
      [0, 8, 16].map((first) =>
        terms.slice(first, first + 8).reduce((sum, term, power) => {
          const factor = [1, power, power * (power - 1)][derivative];
          return factor === 0 ? sum : sum + factor * term * time ** (power - derivative);
        }, 0),
      );
    return Array.from({ length: count + 1 }, (_, tick) => {
      const time = (duration * tick) / count;
      return [0, 1, 2].map((derivative) => vector(time, derivative));
    });
  });
}

test("every trajectory is read, and its peaks are the samples'", (context) => {
  needsShared(context);
  const names = readdirSync(pathOf("")).filter((name) => name.endsWith(".csv"));
  expect(names.length).toBeGreaterThanOrEqual(5);
  for (const name of names) {
    const peaks = { speed: 0, climb: 0, descent: 0, acceleration: 0 };
    for (const [, velocity, acceleration] of sample(name)) {
      peaks.speed = Math.max(peaks.speed, Math.hypot(...velocity));
      peaks.climb = Math.max(peaks.climb, velocity[2]);
      peaks.descent = Math.max(peaks.descent, -velocity[2]);
      peaks.acceleration = Math.max(peaks.acceleration, Math.hypot(...acceleration));
    }
    const { proof } = verify([pathOf(name)]).plan;
    for (const [rate, peak] of Object.entries(peaks)) {
      expect(proof[rate].value, `${rate} of ${name}`).toBeCloseTo(peak, 4);
    }
  }
});

test("the crossing pair's closest approach is the samples'", (context) => {
  needsShared(context);
  const names = ["crossing2_pp1.csv", "crossing2_pp2.csv"];
  // Their rows last alike, so their samples fall at the same times.
  const [first, second] = names.map(sample);
  const closest = first.reduce(
    (least, [position], at) =>
      Math.min(least, Math.hypot(...position.map((x, axis) => x - second[at][0][axis]))),
    Infinity,
  );
  expect(verify(names.map(pathOf)).plan.proof.separation.value).toBeCloseTo(closest, 5);
});

test("rounding passes, and the one real jump does not", (context) => {
  needsShared(context);
  const run = (name) =>
    verify([pathOf(name)], { hover: "1m", crazyflies: pathOf("crazyflies.yaml") });
  expect(run("takeoff.csv")).toMatchObject({ ok: true, plan: { robots: [{ name: "cf231" }] } });
  expect(codesOf(run("crossing2_pp1.csv"))).toEqual([]);
  expect(codesOf(run("figure8.csv")).toSorted()).toEqual(["acceleration-limit", "speed-limit"]);
  expect(
    run("multi_traj0.csv").diagnostics.filter(({ code }) => code === "discontinuity"),
  ).toMatchObject([{ details: { found: expect.closeTo(0.348, 3) } }]);
});
