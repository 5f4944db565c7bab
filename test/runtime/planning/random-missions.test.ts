import { expect, test } from "vitest";
import { compileText, expectSafe } from "../../support/compile.ts";
import { randomMission } from "../../support/random-missions.ts";
import { recklessMission } from "../../support/reckless-missions.ts";

// bench/false-proofs.ts tries thousands. In the last two, speeds at corners differ only by rounding.
const seeds = [...Array.from({ length: 24 }, (_, seed) => 1000 + seed), 2484, 4021];

test.for(seeds)("mission %i compiles, and dense sampling finds it safe", async (seed) => {
  const compiled = await compileText(randomMission(seed, { most: 6 }));
  expectSafe(compiled, Math.max(0.02, (compiled.plan?.duration ?? 0) / 4000));
});

test("of missions that take no care, dense sampling finds safe all that compile", async () => {
  let proven = 0;
  for (let seed = 0; seed < 60; seed++) {
    const compiled = await compileText(recklessMission(seed));
    if (compiled.plan) proven += Number(Boolean(expectSafe(compiled)));
  }
  // Both verdicts are common.
  expect(Math.abs(proven - 35)).toBeLessThan(15);
});
