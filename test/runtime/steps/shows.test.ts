// What shows and inspections ask for: lights in motion, colours, upright shapes, orbits and mixed teams.
import { expect, test } from "vitest";
import { simulate } from "../../../index.ts";
import { compileText, expectRefused, expectSafe, poseAt, timesOf } from "../../support/compile.ts";

function compileSteps(steps, options = {}) {
  return compileText(
    `map lab { bounds: box((-6, -6, 0) m, (6, 6, 4) m) }
swarm bots { vehicle: crazyflie, start: [(-1, 0), (1, 0)] m }
swarm carts { vehicle: rover, start: [(-4, -4), (4, -4)] m }
mission trial on lab {
  bots takeoff to 1 m
  carts hold 0 s
  ${steps}
  bots return
}`,
    options,
  );
}

const lightsIn = (actions, since) =>
  actions.map(({ time, arguments: given }) => [
    Number((time - since).toFixed(1)) + 0,
    given.colour.value.value,
  ]);

test.for([
  ["hold 5 s", 2, [0, 2, 4], ["red", "#00ff00", "black"]],
  ["hold 3 s", 2, [0, 2, 3], ["red", "#00ff00", "black"]],
  ["hold 1 s", 2, [0, 1], ["red", "black"]],
])(
  "the lights of `%s` change every %i s, and the last stays",
  async ([step, period, times, colours]) => {
    const steps = `bots ${String(step)} { lights: ["Red", "#0f0", "off"], light_time: ${Number(period)} s }`;
    const { actions, legs } = expectSafe(await compileSteps(steps));
    expect(lightsIn(actions, legs[1].start)).toEqual(times.map((time, at) => [time, colours[at]]));
  },
);

test.for(["", "avoid: orca", "avoid: orca, bake: false"])(
  "lights change once each in flight, with {%s}",
  async (options) => {
    const move = (y) =>
      `bots move to (0, ${y}) m { lights: ["red", "lime", "blue"]${options && `, ${options}`} }`;
    const plan = expectSafe(
      await compileSteps(`bots move to (0, -1) m { avoid: orca, bake: false }\n${move(4)}`),
    );
    const expected = [
      [0, "red"],
      [1, "lime"],
      [2, "blue"],
    ];
    expect(lightsIn(plan.actions, plan.legs[2].start)).toEqual(expected);
    for (const live of [false, true]) {
      const { report } = (await simulate(plan, { live, metrics: false })).flight;
      expect(lightsIn(report.actions, report.legs[2].start)).toEqual(expected);
    }
  },
);

test("an export that has no lights says so at the step", async () => {
  const { diagnostics } = await compileSteps(`bots hold 1 s { lights: ["red"] }`, {
    target: "csv",
  });
  expect(diagnostics).toMatchObject([{ code: "left-out", span: { line: 7 } }]);
});

test("colours are worked out as CSS has them", async () => {
  const colours =
    "rgb(1, 50 %, 0), hsv(0 deg), hsv(60 deg), hsv(-120 deg), hsv(210 deg, 0.5, 0.8), hsv(9 deg, 0)";
  const { actions } = expectSafe(await compileSteps(`bots hold 9 s { lights: [${colours}] }`));
  expect(
    lightsIn(actions, 0)
      .map(([, colour]) => colour)
      .join(" "),
  ).toBe("#ff8000 #ff0000 #ffff00 #0000ff #6699cc #ffffff");
  expectRefused(await compileSteps("bots light rgb(255, 0, 0)"), "out-of-range");
});

test("a tilted formation has its northern side up", async () => {
  const plan = expectSafe(
    await compileSteps(
      "bots form tilted(column(spacing: 2 m), by: 30 deg) at (0, 0, 2) m { assign: order }",
    ),
  );
  const places = [0, 1].map((robot) =>
    poseAt(plan, robot, plan.legs[1].end)
      .slice(0, 3)
      .map((value) => Number(value.toFixed(3)) + 0),
  );
  expect(places).toEqual([
    [0, -0.866, 1.5],
    [0, 0.866, 2.5],
  ]);
});

test("a spin about a point is an orbit of it", async () => {
  const plan = expectSafe(
    await compileSteps("bots[1] hold 9 s { spin: 10 deg/s, about: (2, 0) m }"),
  );
  for (const time of timesOf(plan.legs[1], 0.5)) {
    const [x, y, z] = poseAt(plan, 1, time);
    expect([Math.hypot(x - 2, y), z]).toEqual([expect.closeTo(1, 3), 1]);
  }
  expect(poseAt(plan, 1, plan.legs[1].end).slice(0, 2)).toEqual([
    expect.closeTo(2, 5),
    expect.closeTo(-1, 5),
  ]);
});

test("a list of robots from two swarms is one subject, unless it names one twice", async () => {
  const plan = expectSafe(
    await compileSteps("let team = [carts[1], bots[0]]\nteam move to [(3, 3), (-3, 3)] m"),
  );
  expect([3, 0].map((robot) => poseAt(plan, robot, plan.legs[1].end)[0])).toEqual([
    expect.closeTo(3, 5),
    expect.closeTo(-3, 5),
  ]);
  expect(
    expectRefused(await compileSteps("let team = [bots, bots[1]]\nteam hold 1 s"), "wrong-count")
      .message,
  ).toContain("`bots[1]` twice");
});

test.for([
  "bots[0] hold 2 s { spin: 10 deg/s }",
  "bots hold 2 s { about: (0, 0) m }",
  "bots hold 2 s { light_time: 1 s }",
  "require clearance >= 2 cm",
])("`%s` draws a warning that it does nothing", async (statement) => {
  expect((await compileSteps(statement)).diagnostics).toMatchObject([
    { code: "no-effect", span: { line: 7 } },
  ]);
});

test.for(["false, true", "true, false"])(
  "a loop whose passes are baked or not (%s) shows each colour once",
  async (passes) => {
    const step = `bots hold 3 s { lights: ["red", "lime", "blue"], avoid: orca, bake: baked }`;
    const plan = expectSafe(await compileSteps(`for baked in [${passes}] { ${step} }`));
    const { report } = (await simulate(plan, { metrics: false })).flight;
    expect(
      lightsIn(report.actions, 0)
        .map(([, colour]) => colour)
        .join(" "),
    ).toBe("red lime blue red lime blue");
  },
);

test("swarms that a mission names only through a list are on its map, and not on another", async () => {
  const text = `map small { bounds: box((0, 0) m, (2, 2) m) }
map large { bounds: box((0, 0) m, (9, 9) m) }
swarm a { vehicle: rover, start: [(1, 1)] m }
swarm b { vehicle: rover, start: [(5, 5)] m }
let team = [a, b]
mission alone on small { a hold 1 s }
mission both on large { team hold 1 s }`;
  const plans = await Promise.all(
    ["alone", "both"].map((mission) => compileText(text, { mission })),
  );
  expect(plans.map((each) => expectSafe(each).robots.length)).toEqual([1, 2]);
});
