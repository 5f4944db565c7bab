import { expect, test } from "vitest";
import { repulsion, repulsivePotential } from "../../../runtime/avoidance/potential.ts";
import { expectRefused, expectSafe } from "../../support/compile.ts";
import { compileScene, legOf, SCALES, trackOf } from "../../support/scenes.ts";

const field = { influence: 0.5, clearance: 0.1, strength: 2 };

test("the potential is equation 4.11, and the push is its slope", () => {
  const gain = repulsivePotential(0.25, field) / (1 / 0.25 - 2) ** 2;
  for (const distance of [0.08, 0.1, 0.3, 0.49]) {
    expect(repulsivePotential(distance, field)).toBeCloseTo(gain * (1 / distance - 2) ** 2, 12);
    const [near, far] = [-1e-7, 1e-7].map((shift) => repulsivePotential(distance + shift, field));
    expect(repulsion(distance, field)).toBeCloseTo((near - far) / 2e-7, 5);
  }
  expect(repulsion(0.1, field)).toBeCloseTo(2, 12);
  expect(repulsivePotential(0.6, field)).toBe(0);
  expect(repulsivePotential(-1, field)).toBeLessThan(Infinity);
});

test.for(Object.keys(SCALES))("a crossing of %s robots bakes to a proven leg", async (vehicle) => {
  const ring = (radius) => `[for i in 0..4: (cos(i * 90 deg), sin(i * 90 deg)) * ${radius} * u]`;
  const step = `move to ${ring(-2)} { avoid: potential_field }`;
  const compiled = await compileScene({ vehicle, count: 4, start: ring(2), step });
  const plan = expectSafe(compiled, 0.1);
  expect(compiled.diagnostics).toEqual([]);
  expect(legOf(plan)).toMatchObject({ status: "proven", method: expect.stringMatching(/baked/) });
  expect(trackOf(plan, 0).at(-1)[0]).toBeCloseTo(-2 * SCALES[vehicle], 6);
});

test("a wider field gives an obstacle a wider berth", async () => {
  const berthWith = async (options) => {
    const obstacles = "cylinder((0, 0.1) m, radius: 30 cm)";
    const step = `move to (2.4, 0) m { ${options} }`;
    const plan = expectSafe(await compileScene({ obstacles, start: "[(-2.4, 0) m]", step }));
    return Math.min(...trackOf(plan, 0).map(([x, y]) => Math.hypot(x, y - 0.1) - 0.3));
  };
  const usual = await berthWith("avoid: potential_field");
  expect(usual).toBeGreaterThan((await berthWith("")) + 0.03);
  expect(
    await berthWith("avoid: potential_field(influence: 1 m, strength: 20 m/s)"),
  ).toBeGreaterThan(usual + 0.03);
});

test("the bounds repel, and a goal within the field is reached without a stall", async () => {
  const step = "move to (2.85, 2.85) m { avoid: potential_field(influence: 1 m) }";
  const plan = expectSafe(await compileScene({ start: "[(-2, 2.85) m]", step }));
  expect(Math.min(...trackOf(plan, 0).map(([, y]) => y))).toBeLessThan(2.8);
  expect(legOf(plan).method).not.toContain("guarded");
});

test("a robot that holds steps aside for an obstacle that comes straight on", async () => {
  const obstacles = "hidden(moving(box((2, -0.1) m, (2.2, 0.1) m), velocity: (-0.3, 0) m/s))";
  const step = "hold 10 s { avoid: potential_field }";
  const plan = expectSafe(await compileScene({ obstacles, start: "[(0, 0) m]", step }));
  const track = trackOf(plan, 0);
  expect(Math.max(...track.map(([, y]) => Math.abs(y)))).toBeGreaterThan(0.195);
  expect(Math.min(...track.map(([x]) => x))).toBeGreaterThan(-0.5);
  expect(Math.hypot(...track.at(-1).slice(0, 2))).toBeLessThan(1e-6);
});

const WALL = "box((-0.2, -3) m, (0.2, -0.2) m), box((-0.2, 0.2) m, (0.2, 3) m)";
const through = (obstacles, influence, goal = "move to (2, -1) m") =>
  compileScene({
    obstacles,
    start: "[(-2, 1) m]",
    step: `${goal} { avoid: potential_field(influence: ${influence} m) }`,
  });
const warningsOf = ({ diagnostics }) =>
  diagnostics.filter(({ code }) => code === "gap-closed-by-field");

test("a field that closes a gap on the way is warned of, with a radius that opens it", async () => {
  const [warning, ...others] = warningsOf(await through(WALL, 0.3));
  expect(others).toEqual([]);
  expect(warning.severity).toBe("warning");
  expect(warning.message).toContain("30 cm closes the 40 cm gap");
  expect(warning.hint).toContain("potential_field(influence: 20 cm)");
  const opened = await through(WALL, warning.details.limit);
  expectSafe(opened);
  expect(opened.diagnostics).toEqual([]);
});

test("so is a gap beside the bounds, and one on the way to a waypoint", async () => {
  const [beside] = warningsOf(await through("box((-0.2, -3) m, (0.2, 2.5) m)", 0.3));
  expect(beside.details.width).toBeCloseTo(0.5, 3);
  const there = await through(WALL, 0.3, "follow [(2, 0), (-2, -1)] m");
  expect(warningsOf(there)).toHaveLength(1);
});

test("a gap that is not on the way is not", async () => {
  expect((await through(WALL, 0.3, "move to (-2, -1) m")).diagnostics).toEqual([]);
});

test("a field that ends within the margin is refused", async () => {
  const { message } = expectRefused(await through("", 0.09), "backend-failed");
  expect(message).toContain("`influence` is 9 cm, and team[0] must keep 9.5 cm");
});
