import { describe, expect, it } from "vitest";
import { seededRandom } from "../../../../runtime/planners/random.ts";
import { astar } from "../../../../runtime/planners/route/astar.ts";
import { shortest } from "../../../../runtime/planners/route/shortest.ts";
import { box, CLEARANCE, passage, room, searchOf, spaceOf } from "../../../support/problems.ts";
import { clutter, doorway, expectSound, touching } from "./scenes.ts";

const PLACES = [
  { name: "a room", side: 5, height: 2.5, clearance: CLEARANCE },
  { name: "a field, with a small robot", side: 300, height: 60, clearance: CLEARANCE },
  { name: "a field, with a large robot", side: 300, height: 60, clearance: 3.4 },
];

describe.each(Object.entries({ shortest, astar }))("%s", (_, planner) => {
  describe.each(PLACES)("in $name", (place) => {
    it.each([
      ["planar door", 10],
      ["door", 3],
      ["window", 1],
    ])("finds a %s with 2 cm to spare", (opening, count) => {
      for (let seed = 0; seed < count; seed++) {
        const problem = doorway(seededRandom(seed), { ...place, opening, spare: 0.02 });
        expectSound(planner.findRoutes(problem, searchOf())[0], problem, `seed ${seed}`);
      }
    });

    it.each(["planar door", "door", "window"])(
      "soon gives up on a %s that is too narrow",
      (opening) => {
        const problem = doorway(seededRandom(1), { ...place, opening, spare: -0.01 });
        const search = searchOf({}, 1, 200_000);
        expect(planner.findRoutes(problem, search)).toEqual([]);
        expect(search.budget.spent).toBe(false);
      },
    );
  });

  it.each([true, false])("leaves and reaches ends that touch a barrier (planar: %s)", (planar) => {
    for (let seed = 0; seed < 12; seed++) {
      const random = seededRandom(seed);
      const free = clutter(random, 12, planar);
      if (shortest.findRoutes(free, searchOf()).length === 0) continue;
      const [from, to] = [free.from, free.to].map((end) => touching(random, free.space, end));
      const problem = { space: free.space, from, to };
      expectSound(planner.findRoutes(problem, searchOf())[0], problem, `seed ${seed}`);
    }
  });

  it.each([true, false])(
    "gets out of a corner, and round to the other face (planar: %s)",
    (planar) => {
      const space = room([box([2, -1], [3, 4]), box([0, 1], [2, 2], [0, 2])], planar);
      const problem = { space, from: [2 - CLEARANCE, 2 + CLEARANCE, 1], to: [3 + CLEARANCE, 0, 1] };
      expectSound(planner.findRoutes(problem, searchOf())[0], problem);
    },
  );

  it("passes between a wall's end and the edge of the region", () => {
    const space = room([box([2, -1], [2.1, 5 - CLEARANCE - 0.02])], true);
    const problem = { space, from: [1, 1, 1], to: [4, 1, 1] };
    expectSound(planner.findRoutes(problem, searchOf())[0], problem);
  });

  it("passes under a wall and over another, with 2 cm to spare at floor and ceiling", () => {
    const gap = CLEARANCE + 0.02;
    const walls = [box([1, -1], [1.2, 3], [0.1 + gap, 3]), box([2, -1], [2.2, 3], [0, 2 - gap])];
    const problem = {
      space: spaceOf(walls, [0, 0, 0.1], [3, 2, 2]),
      from: [0.5, 1, 1],
      to: [2.7, 1, 1],
    };
    expectSound(planner.findRoutes(problem, searchOf())[0], problem);
  });

  it("soon gives up on a shut door under a lintel, which no floor plan shows", () => {
    const frame = [
      box([2.4, -1], [2.6, 2]),
      box([2.4, 2.9], [2.6, 6]),
      box([2.4, 2], [2.6, 2.9], [2, 3]),
    ];
    const space = room([...frame, box([2.45, 2], [2.5, 2.9], [0, 2])], false);
    const search = searchOf({}, 1, 30_000);
    expect(planner.findRoutes({ space, from: [1, 1, 1], to: [4, 1, 1] }, search)).toEqual([]);
    expect(search.budget.spent).toBe(false);
  });

  it("sees that a goal is shut in without flooding the map", () => {
    const posts = Array.from({ length: 2500 }, (_, post) => {
      const [x, y] = [2 * (post % 50), 2 * Math.floor(post / 50)];
      return box([x, y], [x + 0.3, y + 0.3], [0, 2]);
    });
    const pen = [
      box([51, 50.5], [51.1, 52]),
      box([52.9, 50.5], [53, 52]),
      box([51, 50.5], [53, 50.6]),
      box([51, 51.9], [53, 52]),
    ];
    const lowPen = pen.map((wall) => ({ ...wall, heights: [0, 1] }));
    const space = spaceOf(
      [...posts, ...lowPen, box([51, 50.5], [53, 52], [1, 1.1])],
      [0, 0, 0.1],
      [100, 100, 3],
    );
    const search = searchOf({}, 1, 200_000);
    expect(planner.findRoutes({ space, from: [1, 1, 1], to: [52, 51.2, 0.5] }, search)).toEqual([]);
    expect(search.budget.spent).toBe(false);
  });

  it("gives the straight line where that is clear, even of no length", () => {
    const { space, from } = passage();
    expect(planner.findRoutes({ space, from, to: from }, searchOf())).toEqual([[from, from]]);
  });

  it("gives up when its budget is spent", () => {
    expect(planner.findRoutes(passage(), searchOf({}, 1, 2))).toEqual([]);
  });
});
