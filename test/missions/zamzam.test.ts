import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { placesAt, unevenness } from "../../bench/theses/rings.ts";
import { check, compile, simulate } from "../../index.ts";
import { expectSafe } from "../support/compile.ts";

const folder = fileURLToPath(new URL("../../missions/theses/zamzam/", import.meta.url));

test("all twelve scenarios check with no warning", () => {
  const names = readdirSync(folder).filter((name) => name !== "setup.mission");
  expect(names).toHaveLength(12);
  expect(names.flatMap((name) => check(folder + name).diagnostics)).toEqual([]);
});

test.for([
  ["planar-3", [1.5, -1.5], 1.5, "false", false],
  ["spatial-3", [0, 0], 2, "true", true],
])("%s ends in a uniform ring", async ([name, target, radius, reflects, touches]) => {
  const compiled = await compile(`${folder}${String(name)}.mission`, { set: { reflects } });
  const { flight } = await simulate(expectSafe(compiled, 0.1), {
    model: "kinematic",
    metrics: false,
  });
  const { ok, legs, events } = flight.report;
  const leg = legs.find(({ step }) => step === "surround");
  expect(compiled.diagnostics).toEqual([]);
  expect([ok, leg.status]).toEqual([true, "rehearsed"]);
  expect(unevenness(placesAt(flight.trace, leg.end), target, radius)).toBeLessThan(0.05);
  expect(events.some(({ kind }) => kind === "shell")).toBe(touches);
});
