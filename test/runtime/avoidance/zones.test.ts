import { expect, test } from "vitest";
import { compileText, expectSafe, poseAt, timesOf } from "../../support/compile.ts";
import { missionOf } from "../seeking/searches.ts";

test.for(["slowdown()", "repulsion()"])(
  "%s lets robots reach goals by a wall and by each other",
  async (avoid) => {
    const steps = `s move to [(-2.85, 0), (-2.85, 0.3)] m { avoid: ${avoid} }`;
    const compiled = await compileText(
      missionOf({ count: 2, start: "column(spacing: 1 m)", steps }),
    );
    expectSafe(compiled, 0.1);
    expect(compiled.diagnostics).toEqual([]);
  },
);

/** Robot 0 passes 40 cm from robot 1, which hovers. */
async function flyPast(avoid) {
  const steps = `s move to [(4, 0), (2, 0.4)] m { avoid: ${avoid} }`;
  const start = "[(0, 0), (2, 0.4)] m";
  const plan = expectSafe(await compileText(missionOf({ count: 2, start, steps })), 0.1);
  const times = timesOf(plan.legs[1]);
  const abeam = times.find((time) => poseAt(plan, 0, time)[0] >= 2);
  return {
    speed: poseAt(plan, 0, abeam, 1)[0],
    yielded: Math.max(...times.map((time) => poseAt(plan, 1, time)[1] - 0.4)),
  };
}

test("`slowdown` scales the speed by the share of the zone that is left", async () => {
  const { speed, yielded } = await flyPast("slowdown(zone: 1 m, safety: 20 cm)");
  expect(speed).toBeCloseTo(0.25, 1);
  expect(yielded).toBeLessThan(0.01);
});

test("under `repulsion`, even a robot that hovers makes way", async () => {
  expect((await flyPast("repulsion(zone: 70 cm)")).yielded).toBeGreaterThan(0.03);
});
