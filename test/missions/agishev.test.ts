import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { compile, simulate } from "../../index.ts";
import { expectSafe } from "../support/compile.ts";
import { legOf, trackOf } from "../support/scenes.ts";

const folder = fileURLToPath(new URL("../../missions/theses/agishev/", import.meta.url));

async function fly(name, set) {
  const compiled = await compile(`${folder}${name}.mission`, { set });
  const plan = expectSafe(compiled, 0.05);
  expect(compiled.diagnostics).toEqual([]);
  const { report } = (await simulate(plan, { model: "kinematic" })).flight;
  expect(report.ok).toBe(true);
  expect(report.events.filter(({ kind }) => kind === "stall")).toEqual([]);
  return { plan, report, leg: report.metrics.legs.find(({ step }) => step === "move") };
}

test.for(["passage", "mats"])(
  "in %s the formation is proven to line up and open again",
  async (name) => {
    const { plan, leg } = await fly(name);
    expect(legOf(plan).status).toBe("proven");
    const { min, nominal } = leg.formation.area;
    expect(min / nominal).toBeLessThan(0.5);
    for (const robot of plan.robots.keys()) {
      const [x, , z] = trackOf(plan, robot).find(([, y]) => y < 0);
      expect(Math.abs(x)).toBeLessThan(0.1);
      expect(z).toBeCloseTo(0.8, 3);
    }
    expect(leg.goalDistance.end).toBeLessThan(0.3);
  },
);

test("four robots leave the bug trap among squares that they must sense", async () => {
  const { plan, report } = await fly("bug-trap");
  expect(legOf(plan).status).toBe("rehearsed");
  expect(report.events.filter(({ kind }) => kind === "sensed")).toHaveLength(3);
});

test.for([
  [3, 0.039],
  [8, 0.275],
])("table 7.2's %d robots arrive, in a formation of the thesis's area", async ([robots, area]) => {
  const { leg } = await fly("formations", { robots: String(robots) });
  expect(leg.formation.area.nominal).toBeCloseTo(area, 2);
});

test("a wider field than the thesis's closes its passage", async () => {
  const { diagnostics } = await compile(`${folder}passage.mission`, {
    set: { influence: "25 cm" },
  });
  const { details } = diagnostics.find(({ code }) => code === "gap-closed-by-field");
  expect(details.limit).toBe(0.15);
});
