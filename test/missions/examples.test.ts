import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { compile, simulate } from "../../index.ts";
import { expectRefused, expectSafe, poseAt, timesOf } from "../support/compile.ts";

const folder = fileURLToPath(new URL("../../missions/", import.meta.url));
const examples = readdirSync(folder).filter((name) => name.endsWith(".mission"));

test.for(examples)("%s is proven, with no warning, and flies without a fault", async (name) => {
  const compiled = await compile(folder + name);
  const { flight } = await simulate(expectSafe(compiled));
  expect(compiled.diagnostics).toEqual([]);
  expect(flight.report.ok).toBe(true);
});

test.for(["passage.mission", "swap.mission"])("%s gives the same bytes twice", async (name) => {
  const [first, second] = [await compile(folder + name), await compile(folder + name)];
  expect(first.plan).toBeDefined();
  expect(JSON.stringify(second.plan)).toBe(JSON.stringify(first.plan));
});

test("a gap that is too narrow is refused at the move, with a width that does", async () => {
  const withGap = (gap) => compile(`${folder}passage.mission`, { set: { gap } });
  const compiled = await withGap("10cm");
  const { span, message, hint, details } = expectRefused(compiled, "narrow-gap");
  expect(compiled.sources.get(span.file).split("\n")[span.line - 1]).toContain("move to pad");
  expect(message).toContain("it is 10 cm wide, and a crazyflie needs 19 cm");
  expect(hint).toBe("a gap of 21 cm would do");
  expectSafe(await withGap(`${details.enough} m`));
});

test("the swaths that are flown over the field cover 99 % of what is not the mast", async () => {
  const plan = expectSafe(await compile(`${folder}field.mission`), 0.1);
  const leg = plan.legs.find(({ step }) => step === "survey");
  const flown = leg.robots.flatMap((robot) =>
    timesOf(leg, 0.25).map((time) => poseAt(plan, robot, time)),
  );
  let [area, covered] = [0, 0];
  for (let x = 0.7; x < 200; x += 1.9) {
    const near = flown.filter(([east]) => Math.abs(east - x) <= 7.5);
    for (let y = 0.4; y < Math.min(130, 190 - x / 2); y += 1.9) {
      if (Math.hypot(x - 90, y - 60) < 6) continue;
      area++;
      if (near.some(([east, north]) => Math.hypot(east - x, north - y) <= 7.5)) covered++;
    }
  }
  expect(area).toBeGreaterThan(6000);
  expect(covered / area).toBeGreaterThanOrEqual(0.99);
});
