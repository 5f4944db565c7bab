import { expect, test } from "vitest";
import { flySearch } from "../../../bench/seeking-flight.ts";
import { layoutOf } from "../../../bench/seeking-layouts.ts";
import { planMission } from "../../../runtime/planning/plan-mission.ts";
import { BACKENDS } from "../../../runtime/registry.ts";
import { check } from "../../compiler/support.ts";
import { compileText, expectRefused, expectSafe, poseAt } from "../../support/compile.ts";
import { CUP, missionOf } from "../seeking/searches.ts";

const KINEMATIC = { model: "kinematic" };

/** A `move` to the source puts the group's centroid on the place that was found. */
async function placeFound(scene) {
  const steps = `s seek mast { ${scene.options ?? ""} }\n s move to mast`;
  const plan = expectSafe(await compileText(missionOf({ ...scene, steps })), 0.1);
  const { end, robots } = plan.legs.find(({ step }) => step === "move");
  const poses = robots.map((robot) => poseAt(plan, robot, end));
  return [0, 1, 2].map((axis) => poses.reduce((sum, pose) => sum + pose[axis], 0) / poses.length);
}

test.for([
  ["one robot", { count: 1, signal: "inverse_square(strength: 1e-6)" }],
  ["two, by the gradient alone", { count: 2, options: "escape: false" }],
  [
    "a line that stays one",
    { start: "line(spacing: 50 cm)", source: [5, 0], options: "formation: line(spacing: 50 cm)" },
  ],
  ["rovers", { vehicle: "rover", count: 3, signal: "log_distance(noise: 1)" }],
  ["unicycles", { vehicle: "eyebot", count: 3, source: [-1.5, 1] }],
  ["a flat ring, in space", { source: [3, 1, 2], options: "formation: circle(radius: 50 cm)" }],
  ["a swarm in a cup", { count: 3, obstacles: CUP }],
  [
    "a swarm whose avoidance is trapped in a cup",
    { count: 3, obstacles: CUP, options: "avoid: hybrid()" },
  ],
  ["a swarm under orca in a cup", { count: 3, obstacles: CUP, options: "avoid: orca" }],
])("the source is found by %s", async ([, scene]) => {
  const [found, source] = [await placeFound(scene), scene.source ?? [5, 0.5]];
  expect(Math.hypot(...source.map((part, axis) => part - found[axis]))).toBeLessThan(0.25);
  if (source.length === 2) expect(found[2]).toBeCloseTo(scene.vehicle ? 0 : 1, 3);
});

test("the thesis's own law is trapped by a cup", async () => {
  const options = "avoid: hybrid(), escape: false, within: 30 s";
  const compiled = await compileText(missionOf({ count: 3, obstacles: CUP, options }));
  expectRefused(compiled, "missed-deadline");
});

test("a source behind a wall from side to side is not claimed", async () => {
  const obstacles = "[hidden(box((1.5, -4) m, (1.7, 4) m))]";
  expectRefused(await compileText(missionOf({ count: 3, obstacles })), "stalled");
});

test("later steps go to where the source was found, not to where it is", async () => {
  const [x, y] = await placeFound({ source: [2, 0], signal: "quadratic(noise: 1)" });
  expect(Math.hypot(x - 2, y)).toBeGreaterThan(0.001);
  expect(Math.hypot(x - 2, y)).toBeLessThan(0.25);
});

test("nothing that a strategy is handed holds the source's place", () => {
  const source = [2.7182, 1.4142];
  const [numbers, seen] = [new Set(), new Set()];
  const search = (thing) => {
    if (typeof thing === "number") numbers.add(thing);
    if (typeof thing !== "object" || thing === null || seen.has(thing)) return;
    seen.add(thing);
    const isCollection = thing instanceof Map || thing instanceof Set;
    for (const part of isCollection ? thing : Object.values(thing)) search(part);
  };
  const spy = {
    make(given, brief) {
      search([given, brief]);
      return { steer: (setpoint, sees) => search([setpoint, sees, sees.neighbours(Infinity)]) };
    },
  };
  const scene = {
    count: 3,
    source,
    signal: "quadratic(noise: 0.01)",
    options: "avoid: slowdown()",
  };
  const { mission } = check(missionOf(scene));
  const backends = { ...BACKENDS, avoidance: new Map([["slowdown", spy]]) };
  expect(planMission(mission, { backends }).plan).toBeDefined();
  expect(numbers.size).toBeGreaterThan(1000);
  expect(source.filter((part) => numbers.has(part))).toEqual([]);
  search(mission);
  expect(source.filter((part) => numbers.has(part))).toEqual(source);
});

test("the others find it when a robot is lost on the way", async () => {
  const cuts = [{ robot: "s[1]", time: 4 }];
  const { report, error } = await flySearch(missionOf({ count: 3 }), { ...KINEMATIC, cuts });
  expect(report).toMatchObject({ completed: true, collisions: [] });
  expect(report.events.find(({ kind }) => kind === "found").robots).toEqual(["s[0]", "s[2]"]);
  expect(error).toBeLessThan(0.25);
});

test.for([3, 7])("seeded layout %d is solved with no options", async (seed) => {
  const { report, error } = await flySearch(layoutOf(seed).text, KINEMATIC);
  expect(report.ok).toBe(true);
  expect(error).toBeLessThan(0.25);
});
