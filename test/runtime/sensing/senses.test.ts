import { expect, test } from "vitest";
import { seededRandom } from "../../../runtime/planners/random.ts";
import { Senses } from "../../../runtime/sensing/senses.ts";
import { expectSafe } from "../../support/compile.ts";
import { compileInHall } from "../reactive/hall.ts";

async function sensesOf(vehicle, obstacles) {
  const { mission } = expectSafe(await compileInHall(["team hold 1 s"], { vehicle, obstacles }));
  const senses = new Senses(mission, 0);
  return (robot, x, y, yaw = 0, time = 0) =>
    senses.sense(robot, Float64Array.of(x, y, 0, yaw), time);
}

test("a hidden shape is known to the robot that has come within reach of it, and to no other", async () => {
  const sense = await sensesOf(
    "rover",
    "hidden(cylinder((4, 0) m, radius: 50 cm)), cylinder((0, 2) m, radius: 1 m)",
  );
  expect(sense(0, 0.49, 0).sensed).toEqual([]);
  expect(sense(0, 0.51, 0).sensed).toMatchObject([{ shape: { radius: 0.5 } }]);
  expect(sense(0, -4, 0).sensed).toHaveLength(1);
  expect(sense(1, -4, 1).sensed).toEqual([]);
});

test("a range is where small steps along the ray first meet something", async () => {
  const sense = await sensesOf(
    "eyebot",
    "hidden(cylinder((5, 5) m, radius: 30 cm)), box((4, 4) m, (4.3, 5.5) m)",
  );
  const isSolid = (x, y) =>
    Math.hypot(x - 5, y - 5) < 0.3 || (x > 4 && x < 4.3 && y > 4 && y < 5.5) || Math.max(x, y) > 6;
  const random = seededRandom(3);
  for (let count = 0; count < 200; count++) {
    const [x, y, yaw] = [3.5 + 2.4 * random(), 3.5 + 2.4 * random(), 7 * random()];
    if (isSolid(x, y)) continue;
    sense(0, x, y, yaw).ranges.forEach((range, ray) => {
      const bearing = yaw + ((1 - ray) * Math.PI) / 2;
      let length = 0;
      while (
        length <= 0.8 &&
        !isSolid(x + length * Math.cos(bearing), y + length * Math.sin(bearing))
      ) {
        length += 0.0005;
      }
      expect(Math.min(range, 0.8)).toBeCloseTo(Math.min(length, 0.8), 2);
    });
  }
});

test("an echo leaves a mark, which goes when the obstacle has moved on", async () => {
  const sense = await sensesOf(
    "eyebot",
    "hidden(moving(cylinder((0.6, 0) m, radius: 10 cm), velocity: (0, 1) m/s))",
  );
  expect(sense(0, 0, 0).sensed).toMatchObject([{ shape: { centre: [expect.closeTo(0.5, 3), 0] } }]);
  expect(sense(0, 0, 0, 0, 2).sensed).toEqual([]);
});
