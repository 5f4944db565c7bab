// Plans that were damaged, or doctored to get past the prover.
import { expect, test } from "vitest";
import { prove } from "../../../runtime/proof/prove.ts";
import { DRONE, route, SPAN } from "../../support/hand-plan.ts";
import { placesOf, quantity, stagedPlan, SWARM_LINE } from "./staged-plan.ts";

function soundPlan(limits = {}) {
  const routes = [0, 1].map((y) => route(4, [0, y, 0], [1, y, 0], [3, y, 0]));
  return stagedPlan(routes, [
    [0, 4, [0, 1]],
    [4, 8, [0, 1], limits],
  ]);
}

const withShape = (shape) => (plan) => plan.mission.world.obstacles.push({ shape, span: SPAN });
const waitAt = (time) => ({ action: "wait", time, robots: [1], arguments: {}, line: 11 });
const pieceOf = (plan) => plan.robots[1].pieces[1];

test("the plan that the others start from is proven, whole or in part", () => {
  expect(prove(soundPlan(), { complete: true }).diagnostics).toEqual([]);
  const partial = soundPlan({ within: quantity(1, "s", 20) });
  partial.duration = 4;
  partial.legs.pop();
  for (const { pieces } of partial.robots) pieces.pop();
  expect(prove(partial).diagnostics).toEqual([]);
  expect(placesOf(prove(partial, { complete: true }))).toEqual([["malformed-plan", 11]]);
});

test("a flight of no time is judged where its robots start", () => {
  const plan = { ...soundPlan(), duration: 0, legs: [] };
  for (const robot of plan.robots) robot.pieces = [];
  expect(prove(plan).diagnostics).toEqual([]);
  plan.mission.robots[1].start = [0, 0.1, 0];
  expect(prove(plan).diagnostics).toMatchObject([{ code: "robots-too-close" }]);
});

test.each([
  ["a robot too few", (plan) => plan.robots.pop(), "1 robots"],
  ["a robot too many", (plan) => plan.robots.push(plan.robots[0]), "3 robots"],
  ["no pieces", (plan) => (plan.robots[1].pieces = []), "last 0 s"],
  ["a duration that hides the end", (plan) => (plan.duration = 4), "last 8 s"],
  ["a duration of NaN", (plan) => (plan.duration = NaN), "finite"],
  ["a coefficient of NaN", (plan) => (pieceOf(plan).y[1] = NaN), "out of range"],
  ["an endless yaw", (plan) => (pieceOf(plan).yaw[0] = Infinity), "out of range"],
  ["terms that swamp the tolerance", (plan) => pieceOf(plan).x.push(1e15, -25e13), "out of range"],
  ["degree 8", (plan) => pieceOf(plan).x.push(0, 0, 0, 0, 1e-12), "degree"],
  [
    "a piece of no time",
    (plan) => plan.robots[1].pieces.unshift({ ...plan.robots[1].pieces[0], duration: 0 }),
    "no duration",
  ],
  ["a heading too large to wrap", (plan) => (plan.mission.robots[0].heading = 1e300), "start"],
  ["a limit of NaN", (plan) => (plan.mission.vehicles[0].radius = NaN), "finite"],
  ["a body of no size", (plan) => (plan.mission.vehicles[0].radius = 1e-9), "too small"],
  [
    "a downwash of no width",
    (plan) => (plan.mission.vehicles[0].downwash = [1e-320, 1, 1]),
    "too small",
  ],
  ["a duration that coarsens the clock", (plan) => (plan.duration = 1e13), "too long"],
  ["bounds above the floor", (plan) => (plan.mission.world.bounds.min[2] = 1), "reach the floor"],
  ["a wait in mid-motion", (plan) => plan.actions.push(waitAt(2)), "bots[0] is moving"],
  ["an obstacle at NaN", withShape({ kind: "sphere", centre: [NaN, 0, 0], radius: 1 }), "obstacle"],
  [
    "an obstacle too large to round",
    withShape({ kind: "sphere", centre: [1e17, 0, 0], radius: 1e17 }),
    "too large",
  ],
  [
    "a wall of no thickness",
    withShape({
      kind: "prism",
      outline: [
        [2, -5],
        [2, 5],
        [2, -5],
        [3, -6],
        [1, -6],
      ],
    }),
    "touches itself",
  ],
  ["a leg for no step", (plan) => (plan.legs[1].index = 2), "step 2"],
  ["a leg that runs backwards", (plan) => (plan.legs[1].end = 3), "runs from"],
  [
    "legs out of order",
    (plan) => plan.legs.forEach((leg) => (leg.index = 1 - leg.index)),
    "before its last one",
  ],
])("refuses %s", (_, damage, words) => {
  const plan = soundPlan();
  damage(plan);
  expect(prove(plan).diagnostics).toMatchObject([
    { code: "malformed-plan", message: expect.stringContaining(words) },
  ]);
});

test("a wait at rest is proven, unless an obstacle moves on meanwhile", () => {
  const plan = { ...soundPlan(), actions: [waitAt(4)] };
  withShape({ kind: "sphere", centre: [20, 0, 0], radius: 1 })(plan);
  expect(prove(plan).diagnostics).toEqual([]);
  plan.mission.world.obstacles[0].velocity = [-1, 0, 0];
  expect(placesOf(prove(plan))).toEqual([["malformed-plan", 11]]);
});

test("a whole plan starts on the floor", () => {
  const plan = stagedPlan([route(4, [0, 0, 1], [1, 0, 1])], [[0, 4, [0]]], { vehicle: DRONE });
  expect(placesOf(prove(plan, { complete: true }))).toEqual([["malformed-plan", SWARM_LINE]]);
});

const LIES = [
  ["leaves its robots out", (legs) => (legs[1].robots = [])],
  ["is called rehearsed", (legs) => (legs[1].status = "rehearsed")],
  ["is missing", (legs) => legs.pop()],
  ["takes no time", (legs) => (legs[1].end = 4)],
  ["is put off to the end", (legs) => (legs[1].start = 8)],
  ["gives most of its time to the leg before", (legs) => (legs[0].end = legs[1].start = 7.5)],
  ["is swallowed by the leg before", (legs) => (legs[0].end = legs.pop().end)],
  [
    "is cut into short ones",
    (legs) => legs.push({ ...legs[1], end: 6 }, { ...legs.pop(), start: 6 }),
  ],
];

test.each(LIES)("a step's limits hold when its leg %s", (_, lie) => {
  for (const limits of [{ within: quantity(3, "s", 20) }, { speed: quantity(0.5, "m/s", 20) }]) {
    const plan = soundPlan(limits);
    lie(plan.legs);
    expect(prove(plan, { complete: true }).diagnostics).not.toEqual([]);
  }
});

test.each(LIES)("separation holds when a leg %s", (_, lie) => {
  const plan = soundPlan();
  plan.robots[1].pieces[1] = route(4, [1, 1, 0], [3, 0.2, 0])[0];
  lie(plan.legs);
  expect(prove(plan).diagnostics.map(({ code }) => code)).toContain("robots-too-close");
});
