// With SKEIN_SEEDS=N this is a campaign: it flies N seeds of each, and prints what it measured.
import { describe, expect, test } from "vitest";
import { exampleOf, expectFlown, latestStartOf, LOSSY, rigOf, SKEW, sourcesOf } from "./flights.ts";

const SEEDS = Array.from({ length: Number(process.env.SKEIN_SEEDS ?? 1) }, (_, seed) => seed);

async function fly(name, options, { annotate }) {
  const rig = rigOf(await exampleOf(name), options);
  const outcome = await rig.fly();
  const [stray, late] = [rig.stray, latestStartOf(rig)].map((each) => (1000 * each).toFixed(1));
  if (SEEDS.length > 1) await annotate(`${stray} mm from the path, ${late} ms late`);
  expectFlown(rig, outcome);
  expect(latestStartOf(rig)).toBeLessThan(SKEW);
  return rig;
}

describe.each(LOSSY)("over %s", (_, link) => {
  test.for(SEEDS)("passage.mission flies from memory, seed %i", async (seed, context) => {
    const rig = await fly("passage", { ...link, seed }, context);
    expect(rig.robots.map((robot) => sourcesOf(rig, robot))).toContainEqual(["onboard", "none"]);
  });

  test.for(SEEDS)("beacon.mission is streamed where it reacts, seed %i", async (seed, context) => {
    const rig = await fly("beacon", { ...link, seed }, context);
    expect(sourcesOf(rig)).toContain("stream");
    for (const { pose } of rig.truths) {
      expect(Math.abs(Math.hypot(pose[0] - 11, pose[1] - 0.5) - 1.5)).toBeLessThan(0.3);
    }
  });
});
