import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readMap } from "../../../../compiler/formats/map.ts";
import { seededRandom } from "../../../../runtime/planners/random.ts";
import { PointTree } from "../../../../runtime/planners/route/point-tree.ts";
import { Grower } from "../../../../runtime/planners/route/random-tree.ts";
import { growOptimal, rrtStar } from "../../../../runtime/planners/route/rrt-star.ts";
import { rrt } from "../../../../runtime/planners/route/rrt.ts";
import {
  benchmarkProblem,
  bugTrap,
  DEFAULTS,
  passage,
  room,
  searchOf,
  spaceOf,
  window,
} from "../../../support/problems.ts";
import { needsShared, sharedPath } from "../../../support/shared.ts";
import { apart, expectSound, measure } from "./scenes.ts";

describe.each([
  { name: "rrt", planner: rrt, seeds: 10 },
  { name: "rrt_star", planner: rrtStar, seeds: 2 },
])("$name", ({ name, planner, seeds }) => {
  const routesOf = (problem, seed, given = {}) =>
    planner.findRoutes(problem, searchOf({ ...DEFAULTS[name], ...given }, seed));
  const expectSolved = (problem) => {
    for (let seed = 0; seed < seeds; seed++)
      expectSound(routesOf(problem, seed)[0], problem, `seed ${seed}`);
  };

  it.each([
    ["a 30 cm passage", passage(0.3)],
    ["a 40 cm passage in space", passage(0.4, false)],
    ["a bug trap", bugTrap()],
    ["a window", window(0.3)],
  ])("solves %s", (_, problem) => expectSolved(problem));

  it("solves the benchmark's problems", (context) => {
    needsShared(context);
    const file = readFileSync(sharedPath("benchmarks", "single-robot-problems.json"), "utf8");
    for (const listed of JSON.parse(file).problems) expectSolved(benchmarkProblem(listed));
  });

  it.for(["oval20", "random20"])("crosses the voxel map %s", (map, context) => {
    needsShared(context);
    const { shapes, bounds } = readMap(sharedPath("data", "voxel", `${map}.map`), readFileSync, {
      cell: 0.3,
    });
    const space = spaceOf(
      shapes,
      [0.1, 0.1, 0.1],
      bounds.max.map((high) => high - 0.1),
    );
    expectSolved({ space, from: [4.35, 0.45, 0.15], to: [0.45, 7.65, 1.95] });
  });

  it("depends on its seed and nothing else", () => {
    expect(routesOf(passage(), 5)).toEqual(routesOf(passage(), 5));
    expect(routesOf(passage(), 5)).not.toEqual(routesOf(passage(), 6));
  });

  it("gives up after its iterations", () => {
    expect(routesOf(bugTrap(), 1, { iterations: 3 })).toEqual([]);
  });

  it.each([1e-6, 0.2])("gives up when its budget is spent, with a step of %s m", (step) => {
    const search = searchOf({ iterations: 1e6, goal_bias: 0.1, step }, 1, 20_000);
    expect(planner.findRoutes(passage(0.1), search)).toEqual([]);
    expect(search.budget.left).toBeGreaterThan(-1000);
  });
});

describe("the tree of rrt_star", () => {
  const post = { kind: "cylinder", centre: [2.5, 2.5], radius: 0.905 };
  const grow = (planar, iterations) => {
    const problem = { space: room([post], planar), from: [0.5, 2.5, 1], to: [4.5, 2.5, 1] };
    const search = searchOf({ iterations, goal_bias: 0.05, step: 0.6 });
    return growOptimal(problem, new Grower(problem, search), search.budget);
  };

  it.each([
    [true, 1.01],
    [false, 1.06],
  ])("nears the optimum by rewiring alone (planar: %s)", (planar, bound) => {
    const optimum = 2 * Math.sqrt(3) + Math.PI / 3;
    expect(measure(grow(planar, 4000)) / optimum).toBeLessThan(bound);
    expect(measure(grow(planar, 4000))).toBeLessThan(measure(grow(planar, 100)));
  });

  it("has no edge longer than the step", () => {
    const route = grow(true, 500);
    expect(Math.max(...route.slice(1).map((point, at) => apart(route[at], point)))).toBeLessThan(
      0.6 + 1e-6,
    );
  });
});

describe("PointTree", () => {
  it("finds the same neighbours as sorting does, among repeated and lined-up points", () => {
    const random = seededRandom(1);
    const draw = () => [random(), random(), random() / 10];
    const tree = new PointTree();
    for (let index = 0; index < 900; index++)
      tree.add([draw(), [index / 900, 0.5, 0], [0.3, 0.3, 0]][index % 3]);
    for (let trial = 0; trial < 100; trial++) {
      const [target, count, reach] = [draw(), 1 + (trial % 20), trial % 3 ? Infinity : 0.08];
      const all = tree.points.map((point) => apart(point, target)).sort((a, b) => a - b);
      const found = tree
        .nearest(target, count, reach)
        .map((index) => apart(tree.points[index], target));
      expect(found).toEqual(all.filter((each) => each <= reach).slice(0, count));
    }
  });
});
