import fc from "fast-check";
import { expect, test } from "vitest";
import { holeProblem, ringProblem, tidyRing } from "../../../compiler/ir/ring.ts";

const ring = (text) => text.split(" ").map((corner) => corner.split(",").map(Number));

test("tidying drops repeated corners and the closing one", () => {
  expect(tidyRing(ring("0,0 0,0 2,0 2,2 2,2 0,0 0,0"))).toEqual(ring("0,0 2,0 2,2"));
  expect(tidyRing([])).toEqual([]);
});

test.each([
  ["0,0 4,0 4,4 2,1 0,4", undefined],
  ["0,0 1,0 2,0 2,2 0,0", undefined],
  ["0,0 1,1 0,0", "it has fewer than 3 different corners"],
  ["0,0 0.1,0.3 0.3,0.9", "its corners all lie on one line"],
  ["0,0 2,2 2,0 0,2", "it crosses itself at (1, 1) m"],
  ["0,0 4,0 4,4 2,0 0,4", "it touches itself at (2, 0) m"],
  ["0,0 4,0 3,0 3,3", "it touches itself at (3, 0) m"],
])("the ring %s: %s", (corners, problem) => {
  expect(ringProblem(ring(corners))).toBe(problem);
});

test("agrees with exact arithmetic on small lattices, where corners often coincide", () => {
  // Edges between points of a 4 x 4 lattice meet at fractions whose denominator is at most 18.
  const meet = ([a, b], [c, d], skipStart) => {
    for (let parts = 1; parts <= 18; parts++) {
      for (let part = skipStart ? 1 : 0; part <= parts; part++) {
        const [x, y] = [0, 1].map((axis) => a[axis] * parts + part * (b[axis] - a[axis]));
        const [px, py, qx, qy] = [c, d].flatMap((end) => [end[0] * parts - x, end[1] * parts - y]);
        if (px * qy === py * qx && px * qx + py * qy <= 0) return true;
      }
    }
    return false;
  };
  const corner = fc.tuple(fc.nat(3), fc.nat(3));
  fc.assert(
    fc.property(fc.array(corner, { minLength: 3, maxLength: 6 }).map(tidyRing), (corners) => {
      const count = corners.length;
      const edges = corners.map((from, index) => [from, corners[(index + 1) % count]]);
      const tangled = edges.some((edge, i) =>
        edges.some((other, j) => {
          if (i === j || (i + 1) % count === j) return false;
          return meet(edge, other, (j + 1) % count === i);
        }),
      );
      expect(ringProblem(corners) !== undefined).toBe(count < 3 || tangled);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test.each([
  [["1,1 2,1 2,2", "5,5 6,5 6,6"], undefined],
  [["0,5 2,4 2,6"], undefined],
  [["8,1 12,1 8,2"], "a hole crosses the outline at (10, 1) m"],
  [["11,1 12,1 12,2"], "the hole at (11, 1) m is outside the outline"],
  [["1,1 9,1 9,9 1,9", "4,4 5,4 5,5"], "overlaps another"],
  [["1,1 5,1 5,5", "4,2 8,2 8,3"], "a hole crosses another"],
])("the holes %j: %s", (holes, problem) => {
  const found = holeProblem(ring("0,0 10,0 10,10 0,10"), holes.map(ring));
  expect(found).toEqual(problem && expect.stringContaining(problem));
});
