import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../../runtime/planners/random.ts";
import { compileText, expectRefused, expectSafe, poseAt } from "../../support/compile.ts";

/** Fink's layouts, with our planner's arguments and nothing that reacts. */
const layout = (name) => (given) =>
  readFileSync(`missions/${name}.mission`, "utf8")
    .replace(/^ +(control|avoid|within|hidden)\b.*\n/gm, "")
    .replace(/, straight: [\w ]+\)/, `, ${given})`)
    .replace("[(0.8, 0.6), (0.3, 0.6)]", "[(0.8, 0.6)]")
    .replace("[(0, 0), (0, 0.4)]", "[(0, 0)]");
const [single, hall] = [layout("theses/fink/primitives"), layout("convoy")];

async function timeOf(text, options) {
  const { legs } = expectSafe(await compileText(text, options), 0.1);
  expect(legs[0].method).toBe("primitives");
  return legs[0].figures.lattice_time;
}

describe.each([
  [single, "1.5 s", 45],
  [hall, "1.5 s", 93.5],
  [single, "1 s", 38],
  [hall, "1 s", 73],
])("layout %#", (mission, straight, optimum) => {
  test(`takes ${optimum} s by exact search`, async () => {
    expect(await timeOf(mission(`straight: ${straight}`))).toBeCloseTo(optimum, 9);
  });

  test("RRT* is never quicker, and comes down to it", async () => {
    const grown = (more) =>
      timeOf(mission(`straight: ${straight}, search: rrt_star${more}`), { seed: 3 });
    expect(await grown(", iterations: 3000")).toBeGreaterThanOrEqual(optimum);
    expect(await grown("")).toBeCloseTo(optimum, 9);
  });
});

test.each(["diagonals: true", "sprint: 0.25 m/s"])("`%s` saves time", async (option) => {
  expect(await timeOf(hall(option))).toBeLessThan(93.5 - 5);
});

/** Relaxes every pose of the lattice until nothing changes. Poses are in cells and quarter turns. */
function exhaust(posts, [goalX, goalY]) {
  const isFree = (x, y) =>
    Math.min(x, y, 20 - x, 20 - y) >= 0 &&
    posts.every(([px, py]) => Math.hypot(x - px, y - py) > 3.25);
  const times = new Map([["0 0 0", 0]]);
  for (let hasChanged = true; hasChanged;) {
    hasChanged = false;
    for (const [pose, time] of times) {
      const [x, y, quarter] = pose.split(" ").map(Number);
      const [c, s] = [[1, 0, -1, 0][quarter], [0, 1, 0, -1][quarter]];
      for (const [ahead, side, cost] of [
        [1, 0, 1.5],
        [2, 1, 8],
        [2, -1, 8],
      ]) {
        const to = [
          x + ahead * c - 2 * side * s,
          y + ahead * s + 2 * side * c,
          (quarter + side + 4) % 4,
        ];
        if (!isFree(to[0], to[1]) || times.get(to.join(" ")) <= time + cost) continue;
        times.set(to.join(" "), time + cost);
        hasChanged = true;
      }
    }
  }
  return Math.min(
    ...[0, 1, 2, 3].map((quarter) => times.get(`${goalX} ${goalY} ${quarter}`) ?? Infinity),
  );
}

test.each([1, 2, 3, 4, 5, 6])(
  "among the posts of seed %i, it equals an exhaustive search",
  async (seed) => {
    const random = seededRandom(seed);
    const posts = Array.from({ length: 3 }, () => [
      4 + Math.floor(10 * random()),
      Math.floor(14 * random()),
    ]);
    const goal = [18, 12 + seed];
    const compiled = await compileText(`
    map room {
      bounds: box((-0.15, -0.15, 0) m, (4.15, 4.15, 1) m)
      obstacles: [${posts.map((post) => `cylinder((${post.join()}) * 20 cm, radius: 5 cm)`).join()}]
    }
    swarm bot { vehicle: eyebot, start: [(0, 0)] m, heading: 0 deg }
    mission test on room { bot move to (${goal.join()}) * 20 cm { planner: primitives(safety_distance: 0.6 m) } }`);
    const [plan, least] = [expectSafe(compiled, 0.1), exhaust(posts, goal)];
    expect(poseAt(plan, 0, plan.duration)[1]).toBeCloseTo(0.2 * goal[1], 6);
    // Where no primitive ends on the goal, the last stretch is off the lattice.
    if (least < Infinity) expect(plan.legs[0].figures.lattice_time).toBeCloseTo(least, 9);
  },
);

test("a goal off the lattice is reached exactly", async () => {
  const plan = expectSafe(
    await compileText(single("straight: 1 s").replace("(2.6, 2)", "(2.67, 2.13)")),
  );
  expect(poseAt(plan, 0, plan.duration).slice(0, 2)).toEqual(
    [2.67, 2.13].map((part) => expect.closeTo(part, 6)),
  );
});

test("it is for unicycles alone", async () => {
  expectRefused(
    await compileText(single("straight: 1 s").replace("eyebot", "rover")),
    "wrong-vehicle",
  );
});
