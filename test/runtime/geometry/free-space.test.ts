import { describe, expect, it } from "vitest";
import { FreeSpace } from "../../../runtime/geometry/free-space.ts";
import { Solids } from "../../../runtime/geometry/solids.ts";
import { seededRandom } from "../../../runtime/planners/random.ts";
import { box, CLEARANCE, room } from "../../support/problems.ts";
import { between, clutter, freePoint, leastRoom, roomIn } from "../planners/route/scenes.ts";

describe("FreeSpace", () => {
  it("agrees with dense sampling on which lines are clear, and on how tight they are", () => {
    const seen = { clear: 0, blocked: 0 };
    for (let seed = 0; seed < 10; seed++) {
      const random = seededRandom(seed);
      const { space } = clutter(random, 16, seed % 2 === 0);
      const roomAt = roomIn(space);
      for (let trial = 0; trial < 60; trial++) {
        const [from, to] = [freePoint(random, space), freePoint(random, space)];
        if (trial % 3 === 0) to[trial % 2] = from[trial % 2];
        const spare = trial % 2 ? 0 : between(random, 0, 0.05);
        const least = leastRoom((point) => Math.min(0.06, roomAt(point)), from, to, 0.001);
        if (Math.abs(least - spare) < 0.001) continue;
        expect(space.isClear(from, to, spare)).toBe(least > spare);
        seen[least > spare ? "clear" : "blocked"]++;
        if (least > 0 && least < 0.04)
          expect(space.pinchOn(from, to, 0.05).slack).toBeCloseTo(least, 2);
      }
    }
    expect(Math.min(seen.clear, seen.blocked)).toBeGreaterThan(100);
  });

  it("lets a line graze a wall, and no more", () => {
    const space = room([box([2, 2], [3, 3])], true);
    const along = (y) => space.isClear([0, y, 1], [5, y, 1]);
    expect([along(3 + CLEARANCE), along(3 + CLEARANCE - 1e-6)]).toEqual([true, false]);
  });

  it("keeps to its region", () => {
    const space = room([], false);
    expect(space.isClear([1, 1, 1], [1, 1, 2.5])).toBe(true);
    expect(space.isClear([1, 1, 1], [1, 1, 2.6])).toBe(false);
    expect(space.level(1).isClear([1, 1, 1], [1, 1, 1.1])).toBe(false);
  });

  it("names the parked robot in the way, and forgets it when it is replaced", () => {
    const parked = {
      robot: 4,
      position: [2, 1, 1.5],
      keepOut: { distance: 0.19, downwash: [0.24, 0.24, 0.6] },
    };
    const space = room([], false).with({ parked: [parked] });
    const line = [
      [1, 1, 1],
      [3, 1, 1],
    ];
    expect(space.parkedOf(space.blockerOn(...line))).toBe(parked);
    expect(space.near(2, 1, 2, 1, 0).map((barrier) => space.parkedOf(barrier))).toContain(parked);
    expect(space.with({ parked: [{ ...parked, position: [2, 2, 1] }] }).isClear(...line)).toBe(
      true,
    );
  });

  it("leaves out obstacles that move", () => {
    const solids = new Solids([
      { shape: box([2, 0], [3, 2]), velocity: [1, 0, 0] },
      { shape: box([2, 3], [3, 4]) },
    ]);
    const space = new FreeSpace({
      region: room([], true).region,
      solids,
      clearance: 0.1,
      parked: [],
    });
    expect([1, 3.5].map((y) => space.isClear([0, y, 1], [5, y, 1]))).toEqual([true, false]);
  });
});
