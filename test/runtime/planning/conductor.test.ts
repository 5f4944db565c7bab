import { expect, test } from "vitest";
import { compileText, expectRefused, expectSafe, poseAt, timesOf } from "../../support/compile.ts";

function hall(
  body,
  { obstacles = "", a = "(1, 2)", b = "(5, 2)", vehicles = ["rover", "rover"], files = {} } = {},
) {
  return compileText(
    `
    map hall { bounds: box((0, 0, 0) m, (6, 4, 2) m), obstacles: [${obstacles}] }
    swarm a { vehicle: ${vehicles[0]}, start: [${a}] m }
    swarm b { vehicle: ${vehicles[1]}, start: [${b}] m }
    mission trial on hall {
      ${body}
    }`,
    { files },
  );
}

function expectAt(plan, robot, time, place) {
  const pose = poseAt(plan, robot, time);
  place.forEach((value, axis) => expect(pose[axis]).toBeCloseTo(value, 6));
}

const DOOR = "box((3, 0) m, (3.2, 1.7) m), box((3, 2.3) m, (3.2, 4) m)";

test("branches start at once, and what follows waits for the last", async () => {
  const { legs } = expectSafe(await hall("together { a hold 2 s\n b hold 5 s }\n a hold 1 s"));
  expect(legs.map(({ start, end }) => [start, end])).toEqual([
    [0, 2],
    [0, 5],
    [5, 6],
  ]);
});

test("branches that cross are both under way at the same time", async () => {
  const plan = expectSafe(
    await hall("together { a move to (5, 2) m\n b move to (3, 3.7) m }", { b: "(3, 0.3)" }),
  );
  const moves = (robot, time) => Math.hypot(...poseAt(plan, robot, time, 1)) > 0.5;
  expect(timesOf(plan.legs[0]).some((time) => moves(0, time) && moves(1, time))).toBe(true);
  expectAt(plan, 0, plan.duration, [5, 2]);
  expectAt(plan, 1, plan.duration, [3, 3.7]);
});

test("robots in different branches trade places, through one door", async () => {
  const body = "together { a move to (5, 2) m\n b move to (1, 2) m }";
  const plan = expectSafe(await hall(body, { obstacles: DOOR }));
  expectAt(plan, 0, plan.duration, [5, 2]);
  expectAt(plan, 1, plan.duration, [1, 2]);
});

test("robots that hold in another branch are gone round, and not waited for", async () => {
  const b = "(3, 0.7), (3, 1.2), (3, 1.7), (3, 2.2), (3, 2.7), (3, 3.2), (2.5, 3.2), (2, 3.2)";
  const plan = expectSafe(await hall("together { b hold 60 s\n a move to (5, 2) m }", { b }));
  expect(plan.legs[1].end).toBeLessThan(10);
});

test("a branch waits for a robot that is to leave the door later", async () => {
  const body = "together { a move to (5, 1) m\n sequence { b hold 6 s\n b move to (5, 3) m } }";
  const plan = expectSafe(await hall(body, { obstacles: DOOR, b: "(3.1, 2)" }));
  expect(plan.legs[0].end).toBeGreaterThan(6);
  expectAt(plan, 0, plan.duration, [5, 1]);
});

test("a branch that would shut the door behind it lets the other through first", async () => {
  const body = `together {
    a move to (3.1, 2) m
    sequence { b hold 6 s\n b move to (0.5, 3.5) m }
  }`;
  const plan = expectSafe(await hall(body, { obstacles: DOOR }));
  expectAt(plan, 0, plan.duration, [3.1, 2]);
  expectAt(plan, 1, plan.duration, [0.5, 3.5]);
});

const BAY = "box((0, 0) m, (6, 1.7) m), box((0, 2.3) m, (2.6, 4) m), box((3.4, 2.3) m, (6, 4) m)";

test.for([
  ["in one step", "all move to [(5, 2), (1, 2)] m", ""],
  ["in one step, by a bay", "all move to [(5, 2), (1, 2)] m", BAY],
  ["in two branches, by a bay", "together { a move to (5, 2) m\n b move to (1, 2) m }", BAY],
])("different vehicles trade places %s", async ([, body, obstacles]) => {
  const plan = expectSafe(await hall(body, { obstacles, vehicles: ["rover", "eyebot"] }));
  expectAt(plan, 0, plan.duration, [5, 2]);
  expectAt(plan, 1, plan.duration, [1, 2]);
});

test("branches that trade places keep their own options", async () => {
  const body = "together { a move to (5, 2) m { speed: 0.2 m/s }\n b move to (1, 2) m }";
  const [slow, quick] = expectSafe(await hall(body)).legs;
  expect(slow.end).toBeGreaterThan(20);
  expect(quick.end).toBeLessThan(7);
});

test.for([
  ["return", "all move to [(5, 2), (1, 2)] m\n together { a return\n b return }"],
  [
    "follow",
    "together { a follow [(3, 1), (5, 2), (3, 3), (1, 2)] m\n b follow [(3, 3), (1, 2), (3, 1), (5, 2)] m }",
  ],
])("branches %s over each other's places", async ([, body]) => {
  const plan = expectSafe(await hall(body));
  expectAt(plan, 0, plan.duration, [1, 2]);
  expectAt(plan, 1, plan.duration, [5, 2]);
});

test("files that are played together share a clock, whatever their lead-ins", async () => {
  const rows = (from, to, side) => `t,x,y,z\n0,${from},2,0\n4,3,${2 + side},0\n8,${to},2,0`;
  const files = { "east.csv": rows(2, 4, 0.6), "west.csv": rows(4, 2, -0.6) };
  const body =
    'together { a play load_trajectory("east.csv")\n b play load_trajectory("west.csv") }';
  const plan = expectSafe(await hall(body, { b: "(5.7, 3.7)", files }));
  expectAt(plan, 0, plan.duration - 4, [3, 2.6]);
  expectAt(plan, 1, plan.duration - 4, [3, 1.4]);
});

test("a branch with a deadline goes first, wherever it is written", async () => {
  const body =
    "together { a move to (5, 1) m { speed: 0.2 m/s }\n b move to (1, 3) m { within: 6 s } }";
  expectSafe(
    await hall(body, {
      obstacles: "box((2, 0) m, (4, 1.7) m), box((2, 2.3) m, (4, 4) m)",
    }),
  );
});

test("two branches cannot end in one place", async () => {
  const compiled = await hall("together { a move to (3, 2) m\n b move to (3, 2) m }");
  expect(expectRefused(compiled, "goal-occupied").details.robots).toEqual(["b[0]", "a[0]"]);
});

test("a landing waits for the robot that drives beneath it", async () => {
  const body = "b takeoff to 1.5 m\n together { a move to (5, 2) m\n b land }";
  const plan = expectSafe(await hall(body, { b: "(3, 2)", vehicles: ["rover", "crazyflie"] }));
  expectAt(plan, 1, plan.duration, [3, 2, 0]);
});

test("air and ground robots move in one step, each at its own height", async () => {
  const body = "b takeoff to 1 m\n all move to (3, 3) m\n b land";
  const plan = expectSafe(await hall(body, { vehicles: ["eyebot", "crazyflie"] }));
  expectAt(plan, 0, plan.legs[1].end, [1, 3, 0]);
  expectAt(plan, 1, plan.legs[1].end, [5, 3, 1]);
});

test("every robot is at rest at a wait, whichever branch it is in", async () => {
  const plan = expectSafe(
    await hall(`together {
      sequence { a hold 1 s\n a wait\n a move to (1, 3) m }
      sequence { b move to (5, 0.5) m\n b move to (3, 0.5) m }
    }`),
  );
  const [{ action, time }] = plan.actions;
  expect(action).toBe("wait");
  expect(time).toBeGreaterThan(1);
  for (const robot of [0, 1])
    expect(Math.hypot(...poseAt(plan, robot, time, 1))).toBeLessThan(1e-6);
});

const ROLLING = (x, y, velocity) =>
  `moving(cylinder((${x}, ${y}) m, radius: 40 cm), velocity: (${velocity}) m/s)`;

test.for([
  ["crosses the way", ROLLING(3, 0, "0, 0.8")],
  ["comes head on", ROLLING(4, 2, "-0.5, 0")],
  ["comes from behind, faster", ROLLING(-3, 2, "1.5, 0")],
  ["is a wall with a gap", `moving(box((2.5, -3) m, (2.7, 3) m), velocity: (0, 0.5) m/s)`],
])("a robot gets past a moving obstacle that %s", async ([, obstacles]) => {
  const plan = expectSafe(
    await hall("a move to (5, 2) m\n b hold 1 s", { obstacles, b: "(5.7, 0.3)" }),
  );
  expectAt(plan, 0, plan.legs[0].end, [5, 2]);
});

test("a robot steps into a bay to let an obstacle down a corridor", async () => {
  const walls =
    "box((0, 0) m, (6, 1.5) m), box((0, 2.5) m, (1.6, 4) m), box((2.4, 2.5) m, (5, 4) m)";
  const obstacles = `${walls}, ${ROLLING(4.5, 2, "-0.4, 0")}`;
  const plan = expectSafe(
    await hall("a move to (5, 2) m\n b hold 1 s", { obstacles, b: "(5.6, 3.6)" }),
  );
  expect(
    Math.max(...timesOf(plan.legs[0]).map((time) => poseAt(plan, 0, time)[1])),
  ).toBeGreaterThan(2.6);
});

test("a robot that is to stay somewhere arrives after an obstacle has passed there", async () => {
  const setting = { obstacles: ROLLING(3, -4, "0, 0.5"), b: "(5.7, 0.3)" };
  const plan = expectSafe(await hall("a move to (3, 2) m\n all hold 20 s", setting));
  expect(plan.legs[0].end).toBeGreaterThan(12);
});

test("a wait is refused where obstacles move", async () => {
  const compiled = await hall("all wait", { obstacles: ROLLING(3, 0, "0, 0.8") });
  expect(expectRefused(compiled, "wait-among-moving-obstacles").related).toHaveLength(1);
});

test("a group planner that cannot miss a moving obstacle hands over, and says so", async () => {
  const setting = { obstacles: ROLLING(5, 2, "-0.5, 0"), a: "(1, 2), (1, 3)", b: "(5.7, 0.3)" };
  const compiled = await hall("a move to (4, 2.5) m { planner: lacam }\n b hold 1 s", setting);
  expect(expectSafe(compiled).legs[0].method).toBe("shortest");
  expect(compiled.diagnostics.map(({ code }) => code)).toEqual(["separate-routes"]);
});
