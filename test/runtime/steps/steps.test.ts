import { describe, expect, test } from "vitest";
import { compileText, expectRefused, expectSafe, poseAt, timesOf } from "../../support/compile.ts";

/** The steps come after a take-off to 1 m where the vehicle flies, and `leg` is the last one's. */
async function fly(
  steps,
  { start = "(-1, 0), (1, 0)", vehicle = "crazyflie", obstacles = "", files = {} } = {},
) {
  const compiled = await compileText(
    `map lab { bounds: box((-6, -6, 0) m, (6, 6, 4) m), obstacles: [${obstacles}] }
    swarm bots { vehicle: ${vehicle}, start: [${start}] m }
    mission trial on lab {
      ${vehicle === "crazyflie" ? "bots takeoff to 1 m" : ""}
      ${steps}
    }`,
    { files },
  );
  const { plan } = compiled;
  const leg = plan?.legs.at(-1);
  const poses = (robot) => timesOf(leg, 0.01).map((time) => poseAt(plan, robot, time));
  return { compiled, plan, leg, poses };
}

async function expectEnds(steps, ends, setting?) {
  const flown = await fly(steps, setting);
  const plan = expectSafe(flown.compiled);
  ends.forEach((end, robot) => {
    const pose = poseAt(plan, robot, plan.duration);
    end.forEach((value, axis) => expect(pose[axis]).toBeCloseTo(value, 5));
  });
  return flown;
}

const gap = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
const offBy = (yaw, heading) => Math.abs(2 * Math.sin((yaw - heading) / 2));

test.for([
  [
    "bots move to (2, 3) m",
    [
      [1, 3, 1],
      [3, 3, 1],
    ],
  ],
  [
    "bots move to (2, 3, 2) m",
    [
      [1, 3, 2],
      [3, 3, 2],
    ],
  ],
  [
    "bots move to [(2, 3), (-2, 3)] m",
    [
      [2, 3, 1],
      [-2, 3, 1],
    ],
  ],
  [
    "bots move to [(2, 3), (-2, 3)] m { assign: nearest }",
    [
      [-2, 3, 1],
      [2, 3, 1],
    ],
  ],
  [
    "bots move to (0, 3) m { formation: [(0.5, 0), (-0.5, 1)] m }",
    [
      [-0.5, 4, 1],
      [0.5, 3, 1],
    ],
  ],
  [
    "bots form [(1, 0), (0, 0)] m",
    [
      [-0.5, 0, 1],
      [0.5, 0, 1],
    ],
  ],
  [
    "bots form [(1, 0), (0, 0)] m { assign: order }",
    [
      [0.5, 0, 1],
      [-0.5, 0, 1],
    ],
  ],
  [
    "bots form line(spacing: 1 m) at (3, 3, 2) m",
    [
      [2.5, 3, 2],
      [3.5, 3, 2],
    ],
  ],
  [
    "bots[0] move to (0, 2, 3) m\n bots move to [(2, 3), (-2, 3)] m",
    [
      [2, 3, 3],
      [-2, 3, 1],
    ],
  ],
  [
    "bots[0] move to (3, 0) m",
    [
      [3, 0, 1],
      [1, 0, 1],
    ],
  ],
  [
    "bots move to [(1, 2, 2), (1, 2, 1)] m\n bots return",
    [
      [-1, 0, 0],
      [1, 0, 0],
    ],
  ],
  [
    "bots[0] land\n bots[1] move to (3, 3) m\n bots land",
    [
      [-1, 0, 0],
      [3, 3, 0],
    ],
  ],
  [
    "bots hold 9 s { spin: 10 deg/s }",
    [
      [0, -1, 1],
      [0, 1, 1],
    ],
  ],
  [
    "bots move to (0, 0) m",
    [
      [-1, 0, 1],
      [1, 0, 1],
    ],
  ],
])("%s", async ([steps, ends]) => {
  await expectEnds(steps, ends);
});

test("a return to a start under a shelf comes in below it", async () => {
  const obstacles = "box((-2, -1, 1.5) m, (2, 1, 1.6) m)";
  await expectEnds(
    "bots move to (0, 4, 3) m\n bots return",
    [
      [-1, 0, 0],
      [1, 0, 0],
    ],
    { obstacles },
  );
});

test("a free move is straight, and as quick as the limits allow", async () => {
  const { leg, poses } = await expectEnds("bots move to (0, 4) m { speed: 0.5 m/s }", [[-1, 4, 1]]);
  expect(leg.method).toBe("straight");
  expect(poses(0).every(([x, , z]) => x === -1 && z === 1)).toBe(true);
  expect(leg.end - leg.start).toBeGreaterThan(8);
  expect(leg.end - leg.start).toBeLessThan(8.5);
});

test("a spin keeps the formation's shape and takes the time given", async () => {
  const { leg, poses } = await expectEnds("bots hold 24 s { spin: -30 deg/s }", [[-1, 0, 1]]);
  expect(leg.end - leg.start).toBeCloseTo(24, 9);
  expect(poses(0).every((pose) => Math.abs(gap(pose, [0, 0, 1]) - 1) < 1e-7)).toBe(true);
  expect(poses(0)[100][1]).toBeGreaterThan(0.3);
});

describe.for(["crazyflie", "rover", "eyebot"])("a %s that follows waypoints", (vehicle) => {
  const waypoints = [
    [0, 3],
    [3, 3],
    [3, -2],
    [-2, -3],
  ];
  const step = `bots follow [${waypoints.map((point) => `(${point.join(", ")})`).join(", ")}] m`;

  test.for(["", "box((1, 1) m, (1.3, 3.5) m)"])(
    "passes each without stopping, past [%s]",
    async (obstacles) => {
      const setting = { vehicle, obstacles, start: "(0, 0)" };
      const { plan, leg, poses } = await expectEnds(step, [[-2, -3]], setting);
      const path = poses(0);
      let since = 0;
      for (const [x, y] of waypoints.slice(0, -1)) {
        since = path.findIndex(
          (pose, at) => at > since && Math.hypot(pose[0] - x, pose[1] - y) < 0.006,
        );
        expect(since).toBeGreaterThan(0);
        const [vx, vy] = poseAt(plan, 0, timesOf(leg, 0.01)[since], 1);
        expect(Math.hypot(vx, vy)).toBeGreaterThan(0.03);
      }
    },
  );
});

test("a group keeps its shape as it follows", async () => {
  const { poses } = await expectEnds("bots follow [(0, 3), (3, 3), (3, 0)] m", [
    [2, 0, 1],
    [4, 0, 1],
  ]);
  const other = poses(1);
  expect(poses(0).every((pose, at) => Math.abs(other[at][0] - pose[0] - 2) < 1e-9)).toBe(true);
});

describe("face", () => {
  const moving = (plan, leg) =>
    timesOf(leg).filter((time) => Math.hypot(...poseAt(plan, 0, time, 1).slice(0, 2)) > 0.05);

  test("a heading is reached before the robot sets off", async () => {
    const { plan, leg } = await expectEnds("bots move to (0, 3) m { face: 135 deg }", [[-1, 3, 1]]);
    expect(moving(plan, leg).length).toBeGreaterThan(100);
    for (const time of moving(plan, leg))
      expect(poseAt(plan, 0, time)[3]).toBeCloseTo(0.75 * Math.PI, 9);
  });

  test("a point is kept in view", async () => {
    const { plan, leg } = await expectEnds("bots[0] move to (-1, 5) m { face: (-3, 2) m }", [
      [-1, 5, 1],
    ]);
    for (const [x, y, , yaw] of moving(plan, leg).map((time) => poseAt(plan, 0, time))) {
      expect(offBy(yaw, Math.atan2(2 - y, -3 - x))).toBeLessThan(0.03);
    }
  });

  test("the path is faced round the corners", async () => {
    const steps = "bots[0] follow [(-1, 3), (-4, 3), (-4, -1)] m { face: path, speed: 0.6 m/s }";
    const { plan, leg } = await expectEnds(
      steps,
      [[-4, -1, 1, 1.5 * Math.PI]].map((end) => end.slice(0, 3)),
    );
    const errors = moving(plan, leg).map((time) => {
      const [vx, vy] = poseAt(plan, 0, time, 1);
      return offBy(poseAt(plan, 0, time)[3], Math.atan2(vy, vx));
    });
    expect(errors.filter((error) => error < 0.05).length / errors.length).toBeGreaterThan(0.8);
  });
});

test("actions are kept with their times and arguments", async () => {
  const { plan } = await expectEnds('bots[1] light "red"\n bots hold 2 s\n bots photograph', []);
  const [{ end }] = plan.legs;
  expect(plan.actions).toMatchObject([
    { action: "light", time: end, robots: [1], arguments: { colour: { value: { value: "red" } } } },
    { action: "photograph", time: end + 2, robots: [0, 1] },
  ]);
});

describe("play", () => {
  /** Crazyswarm's rows, from a duration and the coefficients of x, y and z. */
  const csv = (...rows) =>
    rows
      .map(([duration, ...axes]) =>
        [
          duration,
          ...[...axes, []].flatMap((terms) => [...terms, ...Array(8).fill(0)].slice(0, 8)),
        ].join(),
      )
      .join("\n");
  const glide = [4, [2, 0, 0.375, -0.0625], [3], [2]];
  const play = (options, ...rows) => [
    `bots play load_trajectory("path.csv") ${options}`,
    {
      start: "(0, 0)",
      obstacles: "cylinder((1, 1.5) m, radius: 50 cm)",
      files: { "path.csv": csv(...rows) },
    },
  ];

  test("leads in round an obstacle, then flies the file as it is", async () => {
    const [steps, setting] = play("", glide);
    const { plan } = await expectEnds(steps, [[4, 3, 2]], setting);
    expect(gap(poseAt(plan, 0, plan.duration - 3), [2.3125, 3, 2])).toBeLessThan(1e-6);
  });

  test.for([
    ["{ at: (-1, 1, 0.5) m }", glide, [3, 4, 2.5]],
    ["", [4, [0, 0, 0.375, -0.0625], [0], [0]], [2, 0, 1]],
    ["{ time_scale: 2 }", [2, [2, 0, 1.5, -0.5], [3], [2]], [4, 3, 2]],
  ])("places and times the file: %s %j", async ([options, row, end]) => {
    const [steps, setting] = play(options, row);
    await expectEnds(steps, [end], setting);
  });

  test("runs into and out of a file that is in motion at its ends, and mends its rounding", async () => {
    const [steps, setting] = play("", [2, [2, 0.5], [3], [2]], [2, [3.0004, 0.501], [3], [2]]);
    const { plan } = await expectEnds(steps, [], setting);
    expect(poseAt(plan, 0, plan.duration)[0]).toBeGreaterThan(4.05);
  });

  test("refuses a real jump, and a file that is too fast", async () => {
    const jumping = await fly(...play("", glide, [1, [4.3], [3], [2]]));
    expect(expectRefused(jumping.compiled, "broken-trajectory").message).toContain("30 cm at 4 s");
    const hasty = await fly(...play("", [2.8, [2, 0, 6 / 2.8 ** 2, -4 / 2.8 ** 3], [3], [2]]));
    expect(expectRefused(hasty.compiled, "speed-limit").hint).toContain("time_scale: 1.08");
  });
});

describe("survey", () => {
  test("says so where much of the area is out of reach, and refuses where all is", async () => {
    const surveying = (west) => fly(`bots survey box((${west}, 0) m, (12, 3) m) { swath: 1 m }`);
    const { compiled } = await surveying(0);
    expectSafe(compiled);
    expect(compiled.diagnostics.map(({ code }) => code)).toContain("partial-survey");
    expectRefused((await surveying(8)).compiled, "nothing-to-survey");
  });

  test("refuses a swath that would take for ever", async () => {
    const { compiled } = await fly("bots survey box((-5, -5) m, (5, 5) m) { swath: 1 mm }");
    expect(expectRefused(compiled, "survey-too-fine").details.needed).toBeGreaterThan(0.001);
  });
});
