import { expect, test } from "vitest";
import { algebraicConnectivity } from "../../../runtime/control/graph.ts";
import { compileText, expectRefused, expectSafe, poseAt, timesOf } from "../../support/compile.ts";
import { missionOf } from "../seeking/searches.ts";

const searchWith = (control) =>
  compileText(
    missionOf({
      count: 6,
      start: "circle(radius: 1 m)",
      source: [1, 0],
      options: `formation: circle(radius: 50 cm), control: ${control}, pace: 0.5 m/s`,
    }),
  );

test("the second eigenvalue is that of a path, and zero for a graph in pieces", () => {
  expect(algebraicConnectivity([[1], [0, 2], [1, 3], [2]])).toBeCloseTo(2 - Math.SQRT2, 9);
  expect(algebraicConnectivity([[1], [0], [3], [2]])).toBeCloseTo(0, 9);
});

test.for([
  ["everyone", 6],
  ["ring", 1],
])("the leg gives the convergence radius of the graph `%s`", async ([graph, connectivity]) => {
  const plan = expectSafe(await searchWith(`consensus(graph: ${graph}, gain: 0.5 Hz)`), 0.1);
  const { figures, end, robots } = plan.legs[1];
  expect(figures.algebraicConnectivity).toBeCloseTo(connectivity, 9);
  expect(figures.convergenceRadius).toBeCloseTo((2 * 0.5 * Math.sqrt(6)) / (0.5 * connectivity), 9);
  for (const [x, y] of robots.map((robot) => poseAt(plan, robot, end)))
    expect(Math.abs(Math.hypot(x - 1, y) - 0.5)).toBeLessThan(0.1);
});

test("a disconnected graph is refused, with a range that does", async () => {
  const { message, hint } = expectRefused(
    await searchWith("consensus(range: 90 cm)"),
    "disconnected-graph",
  );
  expect(message).toContain("as the step begins");
  const [, range] = /range of (.*) or more/.exec(hint);
  expectSafe(await searchWith(`consensus(range: ${range})`), 0.1);
});

test("so is one that the step's formation would pull apart", async () => {
  const steps = "s form circle(radius: 2 m) { control: consensus(range: 1 m) }";
  const { message } = expectRefused(await compileText(missionOf({ steps })), "disconnected-graph");
  expect(message).toContain("in the formation");
});

test("on a move, a robot hangs back for another that is held up", async () => {
  const leadWith = async (control) => {
    const start = "[(0, -2), (0, 0), (2, 0.6)] m";
    const steps = `s[0..2] move to (4, -1) m { ${control} avoid: slowdown(zone: 1 m) }`;
    const plan = expectSafe(await compileText(missionOf({ count: 3, start, steps })), 0.1);
    const leadAt = (time) => poseAt(plan, 0, time)[0] - poseAt(plan, 1, time)[0];
    return Math.max(...timesOf(plan.legs[1], 0.1).map(leadAt));
  };
  expect(await leadWith("control: consensus(),")).toBeLessThan(0.75 * (await leadWith("")));
});
