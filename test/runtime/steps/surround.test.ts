import { expect, test } from "vitest";
import { unevenness } from "../../../bench/theses/rings.ts";
import { compileText, expectRefused, expectSafe, poseAt } from "../../support/compile.ts";

const STARTS = [
  [-4, 1],
  [-3, -2],
  [0.5, 3],
  [4, 3.5],
];

function rovers(step, { obstacles = "", starts = STARTS } = {}) {
  return compileText(`
    map yard { bounds: box((-6, -6) m, (6, 6) m), obstacles: [${obstacles}] }
    swarm team { vehicle: rover, start: [${starts.map((each) => `(${each.join()})`).join()}] m }
    mission ring on yard { ${step} }`);
}

function endsOf(plan, time = plan.duration) {
  return plan.robots.map((_, robot) => poseAt(plan, robot, time));
}

function* orders(items) {
  if (items.length === 0) yield [];
  for (const item of items) {
    for (const rest of orders(items.filter((each) => each !== item))) yield [item, ...rest];
  }
}

test("the ring is uniform and proven, and no turn or matching has less travel", async () => {
  const plan = expectSafe(await rovers("team surround (1, 0) m { radius: 2 m }"));
  const travel = (ends) =>
    ends.reduce((sum, [x, y], at) => sum + (x - STARTS[at][0]) ** 2 + (y - STARTS[at][1]) ** 2, 0);
  let least = Infinity;
  for (let turn = 0; turn < Math.PI / 2; turn += 0.005) {
    const bearings = [0, 1, 2, 3].map((slot) => turn + (slot * Math.PI) / 2);
    for (const order of orders(bearings)) {
      const ends = order.map((bearing) => [1 + 2 * Math.cos(bearing), 2 * Math.sin(bearing)]);
      least = Math.min(least, travel(ends));
    }
  }
  expect(plan.legs.map(({ status }) => status)).toEqual(["proven"]);
  expect(unevenness(endsOf(plan), [1, 0], 2)).toBeLessThan(1e-6);
  expect(travel(endsOf(plan))).toBeCloseTo(least, 2);
});

test("the ring turns to miss an obstacle, and a robot that stays", async () => {
  const step = "team[0..4] surround (1, 0) m { radius: 2 m }";
  const [[x, y]] = endsOf(expectSafe(await rovers(step)));
  const obstacles = `cylinder((${x}, ${y}) m, radius: 50 cm)`;
  for (const world of [{ obstacles }, { starts: [...STARTS, [x, y]] }]) {
    const ends = endsOf(expectSafe(await rovers(step, world)));
    expect(unevenness(ends.slice(0, 4), [1, 0], 2)).toBeLessThan(1e-6);
  }
});

test("a ring that no turn can clear is refused", async () => {
  const obstacles = "cylinder((0, 0) m, radius: 1.9 m)";
  const compiled = await rovers("team surround (0, 0) m { radius: 2 m }", { obstacles });
  expectRefused(compiled, "goal-in-obstacle");
});

test("a ring that is too small is refused, with a radius that does", async () => {
  const withRadius = (radius) => rovers(`team surround (0, 0) m { radius: ${radius} m }`);
  const { message, hint, details } = expectRefused(await withRadius(0.2), "goals-too-close");
  expect(message).toBe("a ring of radius 20 cm puts 4 robots 28.3 cm apart, and they need 44 cm");
  expect(hint).toContain("at least 32 cm");
  expectSafe(await withRadius(details.radius));
});

test("one robot goes to the nearest point of the ring", async () => {
  const compiled = await rovers("team surround (0, 0) m { radius: 1 m }", { starts: [[3, 4]] });
  const [[x, y]] = endsOf(expectSafe(compiled));
  expect([x, y]).toEqual([expect.closeTo(0.6), expect.closeTo(0.8)]);
});

test.for([
  ["(2, 0) m", 1],
  ["(2, 0, 2) m", 2],
])("drones ring %s at a height of %d m, and ground robots keep to the floor", async ([to, z]) => {
  const compiled = await compileText(`
    map hall { bounds: box((-5, -5, 0) m, (5, 5, 3) m) }
    swarm air { vehicle: crazyflie, start: [(0, 0), (0, 1)] m }
    swarm ground { vehicle: rover, start: (0, -2) m }
    mission ring on hall {
      air takeoff to 1 m
      all surround ${to} { radius: 1 m }
      air land
    }`);
  const plan = expectSafe(compiled);
  const ends = endsOf(plan, plan.legs[1].end);
  expect(unevenness(ends, [2, 0], 1)).toBeLessThan(1e-6);
  expect(ends.map((end) => end[2])).toEqual([z, z, 0].map((each) => expect.closeTo(each)));
});
