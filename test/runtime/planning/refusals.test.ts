import { expect, test } from "vitest";
import { compileText, expectRefused, expectSafe } from "../../support/compile.ts";

/** Two swarms in a room 6 m by 4 m. The steps begin on line 5. */
function room(
  steps,
  { obstacles = "", vehicle = "rover", a = "(1, 1), (1, 3)", b = "(5.5, 3.5)" } = {},
) {
  return compileText(`map room { bounds: box((0, 0, 0) m, (6, 4, 2) m), obstacles: [${obstacles}] }
swarm a { vehicle: ${vehicle}, start: [${a}] m }
swarm b { vehicle: ${vehicle}, start: [${b}] m }
mission trial on room {
${steps.join("\n")}
b hold 1 s
}`);
}

const wall = (south, north) => `box((3, 0) m, (3.2, ${south}) m), box((3, ${north}) m, (3.2, 4) m)`;
const across = "a move to [(5, 1), (4.5, 2.5)] m";

test.for([
  [
    "goals-too-close",
    "a[0] and a[1] are both sent to (4, 2, 0) m",
    "a move to [(4, 2), (4, 2)] m",
    {},
  ],
  ["goals-too-close", "places 30 cm apart", "a move to [(4, 2), (4, 2.3)] m", {}],
  ["goal-occupied", "10 cm from where b[0] stays", "a[0] move to (5.5, 3.4) m", {}],
  ["goal-out-of-bounds", "10 cm from the east edge", "a[0] move to (5.9, 1) m", {}],
  ["goal-out-of-bounds", "1 m beyond the south edge", "a[0] move to (2, -1) m", {}],
  [
    "goal-in-obstacle",
    "is inside an obstacle",
    across,
    { obstacles: "cylinder((5, 1) m, radius: 20 cm)" },
  ],
  [
    "goal-in-obstacle",
    "10 cm from an obstacle, and it needs 22 cm",
    across,
    { obstacles: "cylinder((5.3, 1) m, radius: 20 cm)" },
  ],
  [
    "goal-in-obstacle",
    "the waypoint of a[0]",
    "a[0] follow [(3.1, 1), (5, 1)] m",
    { obstacles: wall(2, 3) },
  ],
  ["narrow-gap", "it is 40 cm wide, and a rover needs 44 cm", across, { obstacles: wall(2, 2.4) }],
  ["narrow-gap", "it is 25 cm wide", across, { obstacles: "box((3, 0.25) m, (3.2, 4) m)" }],
  [
    "narrow-gap",
    "it is 30 cm wide",
    across,
    { obstacles: "cylinder((3, 0.9) m, radius: 0.95 m), cylinder((3, 3.1) m, radius: 0.95 m)" },
  ],
  [
    "no-route",
    "a[0] has no way from (1, 1, 0) m to (5, 1, 0) m",
    across,
    { obstacles: wall(2, 2) },
  ],
  [
    "blocked-by-robot",
    "b[0] stands in the way",
    across,
    { obstacles: wall(1.6, 2.4), b: "(3.1, 2)" },
  ],
  [
    "planner-failed",
    "`rrt` found no way",
    `${across} { planner: rrt(iterations: 1, step: 1 cm) }`,
    { obstacles: wall(3.2, 3.8) },
  ],
  ["obstacle-too-close", "hidden", across, { obstacles: "hidden(box((3, 0) m, (3.2, 4) m))" }],
])("%s: %s", async ([code, words, step, setting]) => {
  const { span, message, hint } = expectRefused(await room([step], setting), code);
  expect(span.line).toBe(5);
  expect(message).toContain(words);
  expect(hint).toBeTruthy();
});

test("of several gaps that are too narrow, the widest is named", async () => {
  const obstacles =
    "box((3, 0) m, (3.2, 1) m), box((3, 1.1) m, (3.2, 3) m), box((3, 3.35) m, (3.2, 4) m)";
  const { details } = expectRefused(await room([across], { obstacles }), "narrow-gap");
  expect(details.found).toBeCloseTo(0.35, 6);
});

test("a window that is too low is measured from sill to lintel", async () => {
  const obstacles = "box((3, 0, 0) m, (3.2, 4, 1) m), box((3, 0, 1.15) m, (3.2, 4, 2) m)";
  const compiled = await room(["all takeoff to 50 cm", across], {
    obstacles,
    vehicle: "crazyflie",
  });
  expect(expectRefused(compiled, "narrow-gap").details).toMatchObject({
    needed: 0.19,
    enough: 0.21,
  });
});

test("two robots on one start are refused where they are declared", async () => {
  const { span, message } = expectRefused(
    await room([across], { b: "(1, 3)" }),
    "robots-too-close",
  );
  expect(span.line).toBe(3);
  expect(message).toContain("a[1] and b[0]");
});

test("a swap in a corridor is refused, and the width that the hint gives would do", async () => {
  const corridor = (width) =>
    compileText(`let width = ${width} m
      map corridor { bounds: box((0, 0, 0) m, (6 m, width, 1 m)) }
      swarm pair { vehicle: rover, start: [(1, 0.3), (5, 0.3)] m }
      mission swap on corridor { pair move to [(5, 0.3), (1, 0.3)] m }`);
  const { span, details } = expectRefused(await corridor(0.6), "cannot-pass");
  expect(span.line).toBe(4);
  expect(details.robots.toSorted()).toEqual(["pair[0]", "pair[1]"]);
  expectSafe(await corridor(details.enough));
});

test("a step that is unsafe already is reported before one that cannot be planned", async () => {
  const obstacles = "box((0.5, 0.5, 0.4) m, (1.5, 1.5, 0.5) m)";
  const steps = ["all takeoff to 1 m", "a[0] move to (9, 9) m"];
  const compiled = await room(steps, { obstacles, vehicle: "crazyflie" });
  expect(expectRefused(compiled, "obstacle-too-close").span.line).toBe(5);
});

test("robots that would land on each other are told what to do instead", async () => {
  const steps = ["all takeoff to 1 m", "a move to [(2, 2, 0.5), (2, 2, 1.5)] m", "a land"];
  const { diagnostics } = await room(steps, { vehicle: "crazyflie" });
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  expect(errors).toMatchObject([{ span: { line: 7 }, hint: expect.stringContaining("`return`") }]);
});

test("a spin that is too fast is refused, and the rate that the hint gives is not", async () => {
  const spinning = (rate) => room([`a hold 10 s { spin: ${rate} }`], { a: "(2, 1), (2, 3)" });
  const { hint } = expectRefused(await spinning("70 deg/s"), "speed-limit");
  expectSafe(await spinning(/[\d.]+ deg\/s/.exec(hint)[0]));
});
