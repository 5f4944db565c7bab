import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { encodeRuns } from "../../../../compiler/ir/grid.ts";
import { Budget } from "../../../../runtime/planners/budget.ts";
import { seededRandom } from "../../../../runtime/planners/random.ts";
import { astar } from "../../../../runtime/planners/route/astar.ts";
import { shortest } from "../../../../runtime/planners/route/shortest.ts";
import { searchTangents } from "../../../../runtime/planners/route/tangent-search.ts";
import {
  benchmarkProblem,
  box,
  CLEARANCE,
  room,
  searchOf,
  spaceOf,
} from "../../../support/problems.ts";
import { needsShared, sharedPath } from "../../../support/shared.ts";
import { clutter, expectSound, freePoint, measure, sampledOptimum } from "./scenes.ts";

const routeOf = (problem) => shortest.findRoutes(problem, searchOf())[0];

/** A fifth of its cells are blocked, which makes enough corners for tangents to be remembered. */
function scatteredGrid(parked = []) {
  const random = seededRandom(7);
  const runs = encodeRuns(Uint8Array.from({ length: 1600 }, () => Number(random() < 0.2)));
  const grid = { kind: "grid", origin: [0, 0, 0], cell: 0.5, size: [40, 40], runs };
  return spaceOf([grid], [0.1, 0.1, 1], [19.9, 19.9, 1], CLEARANCE, parked);
}

describe("shortest", () => {
  it("is as short as a search among sampled points, in clutter of every kind", () => {
    let bent = 0;
    for (let seed = 0; seed < 12; seed++) {
      const problem = clutter(seededRandom(seed), 12, true);
      const optimum = sampledOptimum(problem);
      const route = searchTangents(problem, new Budget(1e6));
      if (route === "no way") {
        expect(optimum, `seed ${seed}`).toBe(Infinity);
        continue;
      }
      expectSound(route, problem, `seed ${seed}`);
      expect(measure(route) / optimum, `seed ${seed}`).toBeLessThan(1.001);
      if (route.length > 2) bent++;
    }
    expect(bent).toBeGreaterThan(5);
  });

  it.each([
    ["a cylinder", { kind: "cylinder", centre: [2.5, 2.5], radius: 1 }, 1 + CLEARANCE],
    [
      "the top of a low cylinder",
      { kind: "cylinder", centre: [2.5, 2.5], radius: 1, heights: [0, 0.943] },
      1.076,
    ],
    ["a sphere", { kind: "sphere", centre: [2.5, 2.5, 1.6], radius: 1 - CLEARANCE }, 0.8],
  ])("goes round %s in two tangents and an arc", (_, shape, radius) => {
    const route = routeOf({ space: room([shape], true), from: [0.5, 2.5, 1], to: [4.5, 2.5, 1] });
    const exact = 2 * Math.sqrt(4 - radius ** 2) + 2 * radius * Math.asin(radius / 2);
    expect(measure(route) / exact).toBeGreaterThan(1 - 1e-9);
    expect(measure(route) / exact).toBeLessThan(1.001);
  });

  it("climbs over a low wall on the slant that unfolding gives", () => {
    const space = room([box([2, -1], [3, 6], [0, 1.5])], false);
    const problem = { space, from: [1, 0.5, 0.5], to: [4, 4.5, 0.5] };
    const side =
      Math.sqrt(2 - CLEARANCE ** 2) + CLEARANCE * (Math.PI / 4 + Math.asin(CLEARANCE / Math.SQRT2));
    const route = routeOf(problem);
    expectSound(route, problem);
    expect(measure(route) / Math.hypot(2 * side + 1, 4)).toBeLessThan(1.005);
  });

  it("goes round the corners of a hole in a prism", () => {
    const outline = [
      [-1, -1],
      [6, -1],
      [6, 6],
      [-1, 6],
    ];
    const hole = [
      [1, 1],
      [4, 1],
      [4, 4],
      [3, 4],
      [3, 2],
      [2, 2],
      [2, 4],
      [1, 4],
    ];
    const space = room([{ kind: "prism", outline, holes: [hole] }], true);
    const problem = { space, from: [1.5, 3.5, 1], to: [3.5, 3.5, 1] };
    expectSound(searchTangents(problem, new Budget(1e6)), problem);
  });

  it("passes between oval downwashes that the discs around them would shut", () => {
    const keepOut = { distance: 0.1, downwash: [1, 0.4, 1] };
    const parked = [0, 1, 2].map((y) => ({ position: [2.5, y, 1], keepOut }));
    const problem = {
      space: spaceOf([], [0, 0, 1], [5, 2, 1], CLEARANCE, parked),
      from: [0.2, 1, 1],
      to: [4.8, 1, 1],
    };
    expectSound(routeOf(problem), problem);
  });

  it("is within 0.1 % of the benchmark's optima", (context) => {
    needsShared(context);
    const file = readFileSync(sharedPath("benchmarks", "single-robot-problems.json"), "utf8");
    for (const listed of JSON.parse(file).problems) {
      const problem = benchmarkProblem(listed);
      const route = routeOf(problem);
      expectSound(route, problem);
      expect(Math.abs(measure(route) / listed.optimalLength - 1)).toBeLessThan(0.001);
    }
  });

  it("is never beaten by cell search on a grid with parked robots", () => {
    const random = seededRandom(1);
    const parked = Array.from({ length: 30 }, () => ({
      position: [20 * random(), 20 * random(), 1],
      keepOut: { distance: 0.19 },
    }));
    const space = scatteredGrid(parked);
    for (let trial = 0; trial < 10; trial++) {
      const problem = { space, from: freePoint(random, space), to: freePoint(random, space) };
      const [rival] = astar.findRoutes(problem, searchOf());
      if (!rival) continue;
      const route = searchTangents(problem, new Budget(2e6));
      expectSound(route, problem);
      expect(measure(route) / measure(rival)).toBeLessThan(1.001);
    }
  });

  it("gives the same route, for the same work, whatever it was asked before", () => {
    const random = seededRandom(2);
    const used = scatteredGrid();
    for (let trial = 0; trial < 5; trial++) {
      const level = used.level(1 + trial);
      const ends = { from: freePoint(random, level), to: freePoint(random, level) };
      const [again, fresh] = [level, scatteredGrid().level(1 + trial)].map((space) => {
        const search = searchOf();
        return [shortest.findRoutes({ space, ...ends }, search), search.budget.left];
      });
      expect(again).toEqual(fresh);
    }
  });

  it("threads a thousand parked robots", () => {
    const parked = Array.from({ length: 1024 }, (_, robot) => ({
      position: [(robot % 32) / 2, Math.floor(robot / 32) / 2, 1],
      keepOut: { distance: 0.19, downwash: [0.24, 0.24, 0.6] },
    }));
    const space = spaceOf([], [0, 0, 1], [15.5, 15.5, 1], CLEARANCE, parked);
    const problem = { space, from: [0.25, 3.25, 1], to: [14.25, 9.75, 1] };
    const route = routeOf(problem);
    expectSound(route, problem);
    expect(measure(route)).toBeLessThan(14 + 6.5);
  });
});

describe("astar", () => {
  it("gives alternatives when asked for more than one path", () => {
    const space = room([box([2, 2], [3, 3.2])], true);
    const problem = { space, from: [0.5, 2.5, 1], to: [4.5, 2.5, 1] };
    const routes = astar.findRoutes(problem, searchOf({ paths: 3, penalty: 1 }));
    expect(routes).toHaveLength(3);
    for (const route of routes) expectSound(route, problem);
  });
});
