import { expect, test } from "vitest";
import { createState } from "../../../runtime/executor/driver.ts";
import { LocalRadio } from "../../../runtime/executor/radio.ts";
import { seededRandom } from "../../../runtime/planners/random.ts";

const messageOf = (robot, position, time) => ({
  ...createState(robot, { position, yaw: 0 }, time),
  notes: {},
});

/** The age of what each of two listeners has from a third robot, tick by tick. */
function agesUnder(conditions) {
  const radio = new LocalRadio(conditions);
  radio.reset([0, 1, 2].map((robot) => messageOf(robot, [robot, 0, 0], 0)));
  return Array.from({ length: 4000 }, (_, tick) => {
    radio.deliver(tick);
    const ages = [0, 1].map((robot) => tick - radio.heardBy(robot, [0, 0, 0], 9).at(-1).measured);
    radio.send(messageOf(2, [2, 0, 0], tick + 1));
    return ages;
  }).slice(20);
}

test("a message is heard after the latency, and no sooner", () => {
  expect(new Set(agesUnder({ latency: 3 }).flat())).toEqual(new Set([3]));
});

test("each listener misses its own share of the messages, and never goes back to an older one", () => {
  const ages = agesUnder({ loss: 0.3, seed: 1 });
  const share = (isCounted) => ages.filter(isCounted).length / ages.length;
  expect(share(([first]) => first > 0)).toBeCloseTo(0.3, 1);
  expect(share(([first, second]) => first > 0 && second > 0)).toBeCloseTo(0.09, 1);
  expect(ages.slice(1).every(([age], at) => age <= ages[at][0] + 1)).toBe(true);
});

test("in a crowd, the index finds just the robots that a look at each does", () => {
  const random = seededRandom(2);
  const places = Array.from({ length: 300 }, () => [10 * random(), 10 * random(), 2 * random()]);
  const radio = new LocalRadio();
  radio.reset(places.map((place, robot) => messageOf(robot, place, 0)));
  places.forEach((centre, robot) => {
    const isNear = (other) =>
      Math.hypot(...places[other].map((x, axis) => x - centre[axis])) <= 1.2;
    const expected = [...places.keys()].filter((other) => other !== robot && isNear(other));
    expect(radio.heardBy(robot, centre, 1.2).map((message) => message.robot)).toEqual(expected);
  });
});

test("in a moving crowd, each hears just those that a look at all of them finds", () => {
  const random = seededRandom(5);
  let poses = Array.from({ length: 80 }, () => [10 * random(), 10 * random(), random(), 0]);
  const messageAt = (robot, measured) => {
    const [pose, velocity] = [Float64Array.from(poses[robot]), new Float64Array(4)];
    return { robot, measured, pose, velocity, notes: {} };
  };
  const radio = new LocalRadio();
  radio.reset(poses.map((_, robot) => messageAt(robot, 0)));
  for (let tick = 1; tick < 120; tick++) {
    const stride = () => (random() - 0.4) * (random() < 0.0005 ? 8 : 0.08);
    poses = poses.map(([x, y, z]) => [x + stride(), y + stride(), z, 0]);
    for (const robot of poses.keys()) radio.send(messageAt(robot, tick));
    radio.deliver(tick);
    for (const robot of [0, 1, 2, 3]) {
      const [pose, range] = [poses[robot], (tick % 50 < 5 ? 4 : 1.5) + 0.2 * random()];
      const isNear = (other) =>
        Math.hypot(...pose.map((v, axis) => v - poses[other][axis])) <= range;
      expect(radio.heardBy(robot, pose, range).map((message) => message.robot)).toEqual(
        [...poses.keys()].filter((other) => other !== robot && isNear(other)),
      );
    }
  }
});
