import { expect, test } from "vitest";
import { expectRefused, expectSafe } from "../../support/compile.ts";
import { compileScene, legOf, trackOf } from "../../support/scenes.ts";

/** The thesis's figure 4.1: a straight way through the zone of a pillar that the plan lacks. */
async function pass(options) {
  const compiled = await compileScene({
    obstacles: "hidden(cylinder((0, 0.05) m, radius: 20 cm))",
    start: "[(-2.4, 0) m]",
    step: `move to (2.4, 0) m { speed: 0.4 m/s, avoid: impedance(${options}) }`,
  });
  const plan = expectSafe(compiled);
  expect(compiled.diagnostics).toEqual([]);
  const track = trackOf(plan, 0);
  const abreast = track.find(([x]) => x >= 0);
  const { start, end } = legOf(plan);
  return { berth: Math.hypot(abreast[0], abreast[1] - 0.05) - 0.2, time: end - start, track };
}

test("the angular model alone keeps to the zone's edge, on the nearer side", async () => {
  const { berth, track } = await pass("angular, zone: 50 cm");
  expect(berth).toBeGreaterThan(0.49);
  expect(berth).toBeLessThan(0.56);
  expect(Math.max(...track.map(([, y]) => y))).toBeLessThan(0.02);
});

test("the radial model lets the edge give by as much as it is allowed", async () => {
  const [stiff, soft] = [
    await pass("zone: 50 cm, give: 0 m"),
    await pass("zone: 50 cm, give: 20 cm"),
  ];
  expect(stiff.berth - soft.berth).toBeGreaterThan(0.1);
  expect(soft.berth).toBeGreaterThan(0.3);
});

test("a slower angular model holds the robot back on the arc", async () => {
  const abreastAt = async (time) =>
    (await pass(`angular_time: ${time} s`)).track.findIndex(([x]) => x >= 0);
  expect(await abreastAt(1.5)).toBeGreaterThan((await abreastAt(0.3)) + 10);
});

test("a robot that meets a flat face dead on goes round it", async () => {
  const compiled = await compileScene({
    obstacles: "hidden(box((-0.3, -0.3) m, (0.3, 0.3) m))",
    start: "[(-2.4, 0) m]",
    step: "move to (2.4, 0) m { avoid: impedance }",
  });
  const speeds = trackOf(expectSafe(compiled), 0, 1).map(([x, y]) => Math.hypot(x, y));
  // A stall would be 80 samples at rest.
  expect(speeds.filter((speed) => speed < 0.05).length).toBeLessThan(40);
});

test.for(["eyebot", "px4_quad"])(
  "it bakes for %s robots among known obstacles",
  async (vehicle) => {
    const compiled = await compileScene({
      vehicle,
      obstacles: "cylinder((0, 0.05) * u, radius: 0.3 * u), box((1, 0.8) * u, (1.4, 1.4) * u)",
      count: 2,
      start: "line(spacing: 0.5 * u) at (-2, -1.5) * u",
      step: "move to (2, 2) * u { avoid: impedance }",
    });
    expect(legOf(expectSafe(compiled, 0.1)).status).toBe("proven");
    expect(compiled.diagnostics).toEqual([]);
  },
);

test("a zone within the margin is refused", async () => {
  const step = "move to (1, 0) m { avoid: impedance(zone: 5 cm) }";
  const compiled = await compileScene({ start: "[(0, 0) m]", step });
  expect(expectRefused(compiled, "backend-failed").message).toContain("`zone` is 5 cm");
});
