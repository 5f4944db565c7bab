import { expect, test } from "vitest";
import { separationOf } from "../../../tools/viewer/separation.ts";
import { DRONE, handPlan, route } from "../../support/hand-plan.ts";

const [ROBOTS, TICKS] = [25, 60];
const { mission } = handPlan(
  Array.from({ length: ROBOTS }, () => route(1, [0, 0], [0, 0])),
  { vehicle: DRONE },
);
const trace = {
  robots: ROBOTS,
  times: Float64Array.from({ length: TICKS }, (_, tick) => tick),
  poses: Float64Array.from(
    { length: ROBOTS * TICKS * 4 },
    (_, index) => 2 * Math.sin(index * index),
  ),
};

/** Tries every pair, with the Crazyflie's ellipsoid written out. */
function exhaust(tick) {
  let ratio = Infinity;
  for (let first = 0; first < ROBOTS; first++) {
    for (let second = 0; second < first; second++) {
      const at = (robot, axis) => trace.poses[(tick * ROBOTS + robot) * 4 + axis];
      const [dx, dy, dz] = [0, 1, 2].map((axis) => at(first, axis) - at(second, axis));
      ratio = Math.min(ratio, Math.hypot(dx / 0.24, dy / 0.24, dz / 0.6));
    }
  }
  return ratio;
}

test.for([1, 6])("each row is the worst of its %i ticks, by exhaustive search", (ticks) => {
  const { distance, limit } = separationOf(mission, trace, { mostRows: TICKS / ticks });
  expect(distance).toHaveLength(TICKS / ticks);
  distance.forEach((metres, row) => {
    const truths = Array.from({ length: ticks }, (_, tick) => exhaust(row * ticks + tick));
    expect(metres / limit[row]).toBeCloseTo(Math.min(...truths), 2);
  });
});

test("one robot has no separation", () => {
  expect(separationOf(mission, { ...trace, robots: 1 })).toBeUndefined();
});
