import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compile, simulate } from "../../index.ts";
import { compileText, errorsOf, expectSafe } from "../support/compile.ts";
import { needsShared, sharedPath } from "../support/shared.ts";

const NOISY = { noise: 0.01, seed: 5, live: true, metrics: false };
const textOf = (name) => readFileSync(`missions/${name}.mission`, "utf8");

async function fly(compiled, conditions = NOISY) {
  expect(errorsOf(compiled)).toEqual([]);
  const { flight, diagnostics } = await simulate(compiled.plan, conditions);
  const { robots, times, poses } = flight.trace;
  const placesAt = (at) =>
    Array.from({ length: robots }, (_, robot) => [
      ...poses.subarray(4 * (at * robots + robot)).slice(0, 2),
    ]);
  expect([diagnostics, flight.report.collisions, flight.report.completed]).toEqual([[], [], true]);
  return { ...flight.report, times, placesAt, ends: placesAt(times.length - 1) };
}
const near = (place) => place.map((part) => expect.closeTo(part, 1));

test("the convoy is the reference's", (context) => {
  needsShared(context);
  expect(textOf("convoy")).toBe(readFileSync(sharedPath("missions", "convoy.mission"), "utf8"));
});

test.each([
  [
    "convoy",
    [
      [2.6, 5.4],
      [2.6, 5.8],
    ],
  ],
  ["theses/fink/walls", [[2.5, 0]]],
  ["theses/fink/trap", [[3.6, 0]]],
])("%s arrives under noise, by its strategies and with no replanning", async (name, goals) => {
  const { ends, events } = await fly(await compile(`missions/${name}.mission`));
  expect(ends).toEqual(goals.map(near));
  expect(events.map(({ kind }) => kind)).not.toContain("stall");
});

describe("leader_follower", () => {
  test("the follower takes up its place on the way, and keeps it", async () => {
    const { times, placesAt, duration } = await fly(
      await compile("missions/theses/fink/follower.mission"),
    );
    const errors = Array.from(times, (_, at) => {
      const [leader, follower] = placesAt(at);
      return Math.hypot(follower[0] - leader[0] - 0.5, follower[1] - leader[1]);
    });
    expect(errors[0]).toBeGreaterThan(0.7);
    expect(times[errors.findLastIndex((error) => error > 0.1)]).toBeLessThan(duration / 2);
  });

  test.each(["chain", "virtual_leader", "goal"])(
    "three robots that track `%s` arrive in formation",
    async (tracks) => {
      const compiled = await compileText(`
      map room { bounds: box((-2, -2, 0) m, (5, 4, 1) m) }
      swarm bots { vehicle: eyebot, start: [(0, 0), (-0.5, 0), (-1, 0)] m, heading: 0 deg }
      mission test on room {
        bots move to [(3, 2), (2.5, 2), (2, 2)] m { assign: order, control: leader_follower(tracks: ${tracks}) }
      }`);
      expect((await fly(compiled)).ends).toEqual(
        [
          [3, 2],
          [2.5, 2],
          [2, 2],
        ].map(near),
      );
    },
  );
});

test.each(["control: leader_follower(tracks: goal), ", ""])(
  "with `%s`, wall_follow reports a goal that is walled in",
  async (control) => {
    const compiled = await compileText(`
    let pen = [box((2, -1) m, (2.1, 1) m), box((4, -1) m, (4.1, 1) m), box((2, 0.9) m, (4, 1) m), box((2, -1) m, (4, -0.9) m)]
    map room { bounds: box((-0.5, -2, 0) m, (6, 2, 1) m), obstacles: [for wall in pen: hidden(wall)] }
    swarm bot { vehicle: eyebot, start: [(0, 0)] m }
    mission test on room {
      bot move to (3, 0) m { ${control}avoid: wall_follow() }
    }`);
    expect(errorsOf(compiled)).toMatchObject([{ code: "no-route", span: { line: 6 } }]);
  },
);

test("eight EyeBots pass each other through two doors, each turning in its own time", async () => {
  const compiled = await compileText(`
    map rooms {
      bounds: box((0, 0, 0) m, (4, 2.4, 1) m)
      obstacles: [box((1.9, 0) m, (2.1, 0.4) m), box((1.9, 0.9) m, (2.1, 1.5) m), box((1.9, 2) m, (2.1, 2.4) m)]
    }
    fn place(at: number) = (if at < 4 then 0.4 else 3.6, 0.3 + 0.6 * mod(at, 4)) * 1 m
    swarm bots { vehicle: eyebot, start: [for at in 0..8: place(at)] }
    mission test on rooms { bots move to [for at in 0..8: place(7 - at)] { assign: order, planner: lacam } }`);
  expect(expectSafe(compiled).legs).toMatchObject([{ status: "proven", method: "lacam" }]);
});
