import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { flySearch } from "../../bench/seeking-flight.ts";
import { flyMohr, hits, overshoot, smoothness } from "../../bench/theses/mohr-findings.ts";
import { compile } from "../../index.ts";
import { expectSafe, poseAt } from "../support/compile.ts";

const FOLDER = "missions/theses/mohr/";
const layouts = readdirSync(FOLDER).filter((name) => /^(test|lab)-/.test(name));

test.for(layouts)("%s ends about its source, with no warning", async (name) => {
  const compiled = await compile(FOLDER + name);
  const plan = expectSafe(compiled, 0.1);
  expect(compiled.diagnostics).toEqual([]);
  const [x, y] = plan.mission.body[1].arguments.source.value.value.position;
  const ends = plan.robots.map((_, robot) => poseAt(plan, robot, plan.duration));
  const mean = (axis) => ends.reduce((sum, pose) => sum + pose[axis], 0) / ends.length;
  expect(Math.hypot(mean(0) - x, mean(1) - y)).toBeLessThan(0.25);
});

test("the rotating formation turns at its rate, and keeps its circle", async () => {
  const { plan, report, diagnostics } = await flyMohr("rotating-formation", {}, {});
  expect([report.ok, diagnostics]).toEqual([true, []]);
  const { start } = plan.legs.find(({ step }) => step === "hold");
  for (const robot of [0, 1, 2]) {
    const [[x, y], [laterX, laterY]] = [0, 15].map((time) => poseAt(plan, robot, start + time));
    // A turn and a quarter on.
    expect(Math.hypot(laterX - 4 + (y + 1.54), laterY + 1.54 - (x - 4))).toBeLessThan(0.05);
  }
});

test("the beacon is found and ringed over a late, noisy and lossy link", async () => {
  const text = readFileSync("missions/beacon.mission", "utf8");
  const { report, error } = await flySearch(text, { latency: 0.7, noise: 0.02, loss: 0.2 });
  expect(report.ok).toBe(true);
  expect(report.legs.map(({ step }) => step)).toEqual(["takeoff", "seek", "surround", "land"]);
  expect(error).toBeLessThan(0.25);
});

test("algorithm 1 hits an obstacle that is smaller than the formation, and 2 does not", async () => {
  expect(await hits("lab-1-one-obstacle", 1, 0)).toBe(true);
  expect(await hits("lab-1-one-obstacle", 2, 0)).toBe(false);
});

test("under 700 ms of latency, version 1 overshoots the boundary by more than version 2", async () => {
  const late = await overshoot(1, 0.7);
  expect(await overshoot(1, 0)).toBeLessThan(0.01);
  expect(late).toBeGreaterThan(0.05);
  expect(late).toBeGreaterThan(await overshoot(2, 0.7));
});

test("memory smooths a collinear start", async () => {
  const [none, some] = [await smoothness(0), await smoothness(5)];
  expect(some.jolting).toBeLessThan(0.8 * none.jolting);
  expect(some.blind).toBeLessThan(none.blind);
});
