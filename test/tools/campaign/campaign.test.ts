import { expect, test } from "vitest";
import { assemble, runsOf, seedOfRun, WHOLE } from "../../../tools/campaign/campaign.ts";
import { rowOf, SETUP } from "./shards.ts";

const summaryOf = (...rows) => assemble(SETUP, WHOLE, rows).summary;

test("the shards of any campaign hold each of its runs once, in shares that are nearly equal", () => {
  for (let runs = 1; runs <= 12; runs++) {
    for (let count = 1; count <= runs; count++) {
      const shares = Array.from({ length: count }, (_, at) =>
        runsOf(runs, { index: at + 1, count }),
      );
      const all = Array.from({ length: runs }, (_, at) => at + 1);
      expect(shares.flat().sort((a, b) => a - b)).toEqual(all);
      expect(shares[0].length - shares.at(-1).length).toBeLessThanOrEqual(1);
    }
  }
});

test("campaigns with neighbouring seeds share no run, and the first run has the seed itself", () => {
  const runs = runsOf(2000, WHOLE);
  const seeds = [0, 1, 2, 2 ** 32 - 1].flatMap((seed) => runs.map((run) => seedOfRun(seed, run)));
  expect(new Set(seeds).size).toBe(8000);
  expect(seeds.every((seed) => seed >= 0 && seed < 2 ** 32)).toBe(true);
  expect(seedOfRun(7, 1)).toBe(7);
  // MurmurHash3 of no bytes with the seed 1, from its published test values.
  expect(seedOfRun(0, 2)).toBe(0x514e28b7);
});

test("a collision is the worst, then any other failure, then the closest call", () => {
  const [near, far] = [rowOf(1, { gap: 0.01 }), rowOf(2, { gap: 0.5 })];
  const stalled = rowOf(3, { gap: 0.2, cause: "stalled" });
  const hit = rowOf(4, { gap: 0.3, cause: "collision" });
  expect(summaryOf(far, near).worst).toBe(near);
  expect(summaryOf(far, stalled, near).worst).toBe(stalled);
  expect(summaryOf(hit, far, stalled, near).worst).toBe(hit);
});

test("failures are counted by cause, and one that ends early shortens no duration", () => {
  const causes = ["stalled", "collision", "collision"];
  const failed = causes.map((cause, at) => rowOf(at + 2, { cause, duration: 1 }));
  expect(summaryOf(rowOf(1, { duration: 9, strayed: true }), ...failed)).toMatchObject({
    flown: 4,
    succeeded: 1,
    successRate: 0.25,
    strayed: 1,
    varied: true,
    failures: [
      { cause: "collision", runs: 2 },
      { cause: "stalled", runs: 1 },
    ],
    duration: { min: 9, max: 9 },
    clearance: null,
  });
});

test("runs that are all alike are known for it, and the first of them is the worst", () => {
  const rows = [3, 1, 2].map((run) => ({ ...rowOf(1), run, seed: run }));
  expect(summaryOf(...rows)).toMatchObject({ varied: false, worst: { run: 1 } });
});
