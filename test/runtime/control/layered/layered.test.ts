import { expect, test } from "vitest";
import { simulate } from "../../../../index.ts";
import { expectRefused, expectSafe } from "../../../support/compile.ts";
import { compileScene, legOf, SCALES, trackOf } from "../../../support/scenes.ts";

/** A triangle that faces east, with its tip at a point. */
const triangleAt = (x, y) =>
  `[(${x}, ${y}), (${x - 0.4}, ${y + 0.25}), (${x - 0.4}, ${y - 0.25})] * u`;

/** East along the south of a block, north up its side, and to rest facing east again. */
const roundTheBlock = (vehicle, options) =>
  compileScene({
    vehicle,
    obstacles: "box((-3, -1) * u, (0.3, 1.6) * u)",
    count: 3,
    start: triangleAt(-2, -2),
    step: `move to ${triangleAt(1.8, 2.4)} { ${options} }`,
  });

test.for(["eyebot", "px4_quad"])("%s robots end on their own goals", async (vehicle) => {
  const compiled = await roundTheBlock(vehicle, "control: layered, avoid: potential_field");
  const plan = expectSafe(compiled, 0.1);
  expect(compiled.diagnostics).toEqual([]);
  const ends = [0, 1, 2].flatMap((robot) => trackOf(plan, robot).at(-1).slice(0, 2));
  [1.8, 2.4, 1.4, 2.65, 1.4, 2.15].forEach((part, at) =>
    expect(ends[at]).toBeCloseTo(part * SCALES[vehicle], 6),
  );
});

test("the leader goes at its speed, and the slots turn with its direction", async () => {
  const options = "control: layered(speed: 0.3 m/s, leader: 0)";
  const plan = expectSafe(await roundTheBlock("crazyflie", options));
  const tracks = [0, 1, 2].map((robot) => trackOf(plan, robot));
  const rates = trackOf(plan, 0, 1);
  const moments = [tracks[0].findIndex(([x]) => x > -0.5), tracks[0].findIndex(([, y]) => y > 0.6)];
  const headings = moments.map((at) => {
    const [east, north] = rates[at];
    const speed = Math.hypot(east, north);
    expect(speed).toBeCloseTo(0.3, 2);
    [0.25, -0.25].forEach((left, follower) => {
      const [x, y] = [0, 1].map((axis) => tracks[follower + 1][at][axis] - tracks[0][at][axis]);
      expect((x * east + y * north) / speed).toBeCloseTo(-0.4, 1);
      expect((y * east - x * north) / speed).toBeCloseTo(left, 1);
    });
    return Math.atan2(north, east);
  });
  expect(headings[1] - headings[0]).toBeGreaterThan(0.9);
});

test("the set-point waits for a follower that is far from its slot", async () => {
  const leadersWayIn3s = async (lead) => {
    const compiled = await compileScene({
      count: 2,
      start: "[(0, 0), (-2.8, 0)] m",
      step: `move to [(2.5, 0), (2, 0)] m { control: layered(lead: ${lead}) }`,
    });
    return trackOf(expectSafe(compiled), 0)[30][0];
  };
  expect(await leadersWayIn3s("30 cm")).toBeLessThan(0.05);
  expect(await leadersWayIn3s("10 m")).toBeGreaterThan(0.5);
});

test("with no leader named, a line that goes straight stays abreast", async () => {
  const start = "column(spacing: 50 cm) at (-2, 0) m";
  const step = "move to (2, 0) m { control: layered }";
  const plan = expectSafe(await compileScene({ count: 3, start, step }));
  for (const robot of [0, 1, 2]) {
    const sides = trackOf(plan, robot).map(([, y]) => y);
    expect(Math.max(...sides) - Math.min(...sides)).toBeLessThan(0.01);
  }
});

test("followers know of the leader only as late as its messages come", async () => {
  const start = "[(-2, 0), (-2.8, 0)] m";
  const step = "move to [(2, 0), (1.2, 0)] m { control: layered, bake: false }";
  const plan = expectSafe(await compileScene({ count: 2, start, step }));
  const delayAt = async (latency) => {
    const { report, trace } = (await simulate(plan, { model: "kinematic", latency })).flight;
    expect(report.ok).toBe(true);
    const setsOff = (robot, from) =>
      trace.times.find((_, tick) => trace.poses[4 * (2 * tick + robot)] > from + 0.005);
    return setsOff(1, -2.8) - setsOff(0, -2);
  };
  expect(await delayAt(0.7)).toBeGreaterThan((await delayAt(0)) + 0.4);
});

test("on a timed step it keeps to the plan", async () => {
  const step = "follow [(1, -1), (1, 1)] m { control: layered }";
  const plan = expectSafe(await compileScene({ count: 3, start: triangleAt(-1, -1), step }));
  expect(legOf(plan).status).toBe("proven");
  const [first, second] = [trackOf(plan, 0), trackOf(plan, 1)];
  const drift = first.map(([x, y], at) =>
    Math.hypot(second[at][0] - x + 0.4, second[at][1] - y - 0.25),
  );
  expect(Math.max(...drift)).toBeLessThan(0.03);
});

test("a leader that is not in the team is refused", async () => {
  const compiled = await roundTheBlock("rover", "control: layered(leader: 3)");
  expect(expectRefused(compiled, "backend-failed").hint).toContain("the last is 2");
});
