import { expect, test } from "vitest";
import { BARRIERS, heightOf } from "../../../runtime/avoidance/barriers.ts";
import { compileText, expectSafe, poseAt, timesOf } from "../../support/compile.ts";
import { missionOf } from "../seeking/searches.ts";

/** How far to the left of the line to its goal a robot is as it passes a post, in any direction. */
async function passing({ aside, bearing = 0, vehicle = "crazyflie", avoid = "hybrid()" }) {
  const [cos, sin] = [Math.cos(bearing), Math.sin(bearing)];
  const at = (along, left) => `(${along * cos - left * sin}, ${along * sin + left * cos}) m`;
  const obstacles = `[hidden(cylinder(${at(1.6, aside)}, radius: 10 cm))]`;
  const steps = `s move to ${at(3.2, 0)} { avoid: ${avoid} }`;
  const compiled = await compileText(missionOf({ count: 1, vehicle, obstacles, steps }));
  const plan = expectSafe(compiled, 0.1);
  expect(compiled.diagnostics).toEqual([]);
  const [x, y] = timesOf(plan.legs.find(({ step }) => step === "move"))
    .map((time) => poseAt(plan, 0, time))
    .find(([east, north]) => east * cos + north * sin >= 1.6);
  return y * cos - x * sin;
}

test.for([0, 1, -1.6])(
  "a post dead ahead, at a bearing of %d, is passed on the right",
  async (bearing) => {
    expect(await passing({ aside: 0, bearing })).toBeLessThan(-0.27);
  },
);

test("the mode changes for a post that is well to the right, but not for one just so", async () => {
  expect(await passing({ aside: -0.15 })).toBeGreaterThan(0.1);
  expect(
    await passing({ aside: -0.005, avoid: "hybrid(hysteresis: 0.1, barrier: unscaled_inverse)" }),
  ).toBeLessThan(0);
});

test("a ground robot keeps out of a box of the size that is given", async () => {
  expect(await passing({ aside: 0, vehicle: "rover", avoid: "hybrid(size: 70 cm)" })).toBeLessThan(
    -0.7,
  );
});

test.for(Object.keys(BARRIERS))(
  "`%s` rises all the way to the box, and is finite there",
  (name) => {
    const heights = [1, 0.9, 0.5, 0.1, 0, -1].map((share) => heightOf(BARRIERS[name], share));
    expect(heights[0]).toBe(0);
    heights.slice(1).forEach((height, at) => expect(height).toBeGreaterThan(heights[at]));
    expect(heights.at(-1)).toBeLessThan(Infinity);
  },
);
