import { expect, test } from "vitest";
import { seededRandom } from "../../../../runtime/planners/random.ts";
import { matchSlots } from "../../../../runtime/planning/travel/assign.ts";

function permutations(count) {
  if (count === 0) return [[]];
  return permutations(count - 1).flatMap((rest) =>
    Array.from({ length: count }, (_, at) => rest.toSpliced(at, 0, count - 1)),
  );
}

test("no other matching travels less", () => {
  const random = seededRandom(1);
  for (let trial = 0; trial < 60; trial++) {
    const count = 1 + (trial % 6);
    const [places, slots] = [0, 20].map((east) =>
      Array.from({ length: count }, () => [east + 5 * random(), 5 * random(), 5 * random()]),
    );
    const costOf = (matching) =>
      matching.reduce((sum, slot, robot) => {
        const [x, y, z] = slots[slot].map((value, axis) => value - places[robot][axis]);
        return sum + x * x + y * y + (0.4 * z) ** 2;
      }, 0);
    const least = Math.min(...permutations(count).map(costOf));
    expect(costOf(matchSlots(places, slots, 0.4))).toBeCloseTo(least, 8);
  }
});

test("a grid too large to match exactly keeps its order when it is only moved", () => {
  const places = Array.from({ length: 3200 }, (_, at) => [at % 80, Math.floor(at / 80), 0]);
  const slots = places.map(([x, y]) => [x + 7, y - 3]).toReversed();
  expect(matchSlots(places, slots, 1)).toEqual([...places.keys()].toReversed());
});
