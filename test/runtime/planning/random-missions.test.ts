import { test } from "vitest";
import { compileText, expectSafe } from "../../support/compile.ts";
import { randomMission } from "../../support/random-missions.ts";

const seeds = Array.from(
  { length: Number(process.env.SKEIN_MISSIONS ?? 24) },
  (_, seed) => 1000 + seed,
);

test.for(seeds)("mission %i compiles, and dense sampling finds it safe", async (seed) => {
  const compiled = await compileText(randomMission(seed, { most: 6 }));
  expectSafe(compiled, Math.max(0.02, (compiled.plan?.duration ?? 0) / 4000));
});
