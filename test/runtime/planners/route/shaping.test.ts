import { describe, expect, it } from "vitest";
import { Budget } from "../../../../runtime/planners/budget.ts";
import { seededRandom } from "../../../../runtime/planners/random.ts";
import { searchCells } from "../../../../runtime/planners/route/cell-search.ts";
import { tighten, widen } from "../../../../runtime/planners/route/shaping.ts";
import { shortest } from "../../../../runtime/planners/route/shortest.ts";
import { box, CLEARANCE, passage, room, searchOf } from "../../../support/problems.ts";
import { clutter, expectSound, leastRoom, measure, roomIn, touching } from "./scenes.ts";

const routeOf = (problem) => shortest.findRoutes(problem, searchOf())[0];
const roomAlong = (route, space) =>
  Math.min(...route.slice(1).map((point, at) => leastRoom(roomIn(space), route[at], point, 0.002)));

describe("tighten and widen", () => {
  it.each([true, false])("keep a route clear, and its ends in place (planar: %s)", (planar) => {
    for (let seed = 0; seed < 15; seed++) {
      const random = seededRandom(seed);
      const problem = clutter(random, 16, planar);
      if (seed % 2) problem.from = touching(random, problem.space, problem.from);
      const { space, from, to } = problem;
      const loose = searchCells(space, from, to, { anyAngle: false }, new Budget(1e6));
      if (!loose) continue;
      const taut = tighten(loose, space);
      expectSound(taut, problem, `seed ${seed}`);
      expect(measure(taut)).toBeLessThanOrEqual(measure(loose) + 1e-9);
      expectSound(widen(taut, space, 0.3 * random()), problem, `seed ${seed}`);
    }
  });

  it("put up with repeated points", () => {
    const problem = passage(0.4, false);
    const stuttering = routeOf(problem).flatMap((point) => [point, point]);
    expectSound(tighten(stuttering, problem.space), problem);
    expectSound(widen(stuttering, problem.space, 0.1), problem);
  });
});

describe("tighten", () => {
  it("takes out a needless climb past upright walls", () => {
    const problem = passage(0.4, false);
    const level = routeOf(problem);
    const arched = level.map(([x, y, z], at) => [x, y, at > 0 && at < level.length - 1 ? 2.4 : z]);
    expect(measure(tighten(arched, problem.space)) / measure(level)).toBeLessThan(1.001);
  });
});

describe("widen", () => {
  it.each([0.02, 0.1, 0.4])("gains nearly all of %s m where there is room", (spare) => {
    const space = room(
      [box([2, -1], [2.3, 3]), { kind: "cylinder", centre: [3.6, 2], radius: 0.2 }],
      true,
    );
    const wide = widen(routeOf({ space, from: [1, 1, 1], to: [4.8, 0.8, 1] }), space, spare);
    expect(roomAlong(wide, space)).toBeGreaterThan(0.8 * spare);
  });

  it.each([0.22, 0.3, 0.4])("goes near the middle of a gap of %s m", (gap) => {
    const problem = passage(gap);
    const wide = widen(routeOf(problem), problem.space, 0.15);
    expect(roomAlong(wide, problem.space)).toBeGreaterThan(0.6 * (gap / 2 - CLEARANCE));
  });

  it("makes room at the corners though the start touches a wall", () => {
    const space = room([box([2, -1], [2.3, 3])], true);
    const wide = widen(routeOf({ space, from: [2 - CLEARANCE, 1, 1], to: [4, 1, 1] }), space, 0.1);
    expect(roomAlong(wide.slice(1), space)).toBeGreaterThan(0.08);
  });
});
