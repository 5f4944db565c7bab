import { describe, expect, test } from "vitest";
import { auditPlan } from "./audit.ts";
import { DRONE, handPlan, ROVER, route, SPAN } from "./hand-plan.ts";

const rulesOf = (plan) => [
  ...new Set(auditPlan(plan).violations.map((text) => text.split(":")[0])),
];
const requiring = (name, value) => ({ requirements: { [name]: { value, span: SPAN } } });
const east = (y = 0) => route(8, [-2, y], [2, y]);
const west = (y) => route(8, [2, y], [-2, y]);
const hop = (height = 1) => route(8, [-2, 0, 0], [-2, 0, height], [2, 0, height], [2, 0, 0]);
const drones = (routes, options) => handPlan(routes, { vehicle: DRONE, ...options });
const square = (half) => [
  [-half, -half],
  [half, -half],
  [half, half],
  [-half, half],
];

test("a safe plan passes, with the figures worked out by hand", () => {
  const post = { shape: { kind: "cylinder", centre: [0, -1], radius: 0.3 } };
  const audit = auditPlan(handPlan([east(), west(0.5)], { obstacles: [post] }));
  expect(audit.violations).toEqual([]);
  expect(audit.minSeparation).toBeCloseTo(0.5, 9);
  expect(audit.minClearance).toBeCloseTo(0.5, 9);
  expect(audit.peakSpeed).toBeCloseTo((1.5 * 4) / 8, 9);
  expect(audit.peakAcceleration).toBeCloseTo((6 * 4) / 64, 9);
  expect(rulesOf(drones([hop()]))).toEqual([]);
});

describe("catches", () => {
  const limited = (limits) => drones([hop()], { vehicle: { ...DRONE, ...limits } });
  const over = route(8, [-2, 0, 0], [-2, 0, 1], [-2, 0, 1], [-2, 0, 1]);
  const across = route(8, [-3, 0, 0], [-3, 0, 1.5], [0, 0, 1.5], [0, 0, 0]);
  const coasting = [{ duration: 1, x: [0, 0, 0.1], y: [0], z: [0], yaw: [0] }];
  const battery = { event: { kind: "battery", below: 0.995 }, body: [], span: SPAN };

  test.each([
    ["separation", handPlan([east(), west(0.439)])],
    ["separation", handPlan([east(), west(0.9)], requiring("separation", 1))],
    ["downwash", drones([over, across])],
    ["bounds", handPlan([east(99.79)])],
    ["bounds", drones([route(20, [0, 0, 0], [0, 0, 4.91])])],
    ["floor", drones([route(8, [0, 0, 0], [0, 0, -0.01])])],
    ["floor", handPlan([hop()])],
    ["low flight", drones([hop(0.09)])],
    ["speed", limited({ maxSpeed: 0.749 })],
    ["speed", handPlan([route(7, [0, 0], [4, 4])])],
    ["climb", limited({ maxClimb: 0.18 })],
    ["descent", limited({ maxDescent: 0.18 })],
    ["acceleration", limited({ maxAcceleration: 0.374 })],
    ["turn rate", handPlan([route(1, [0, 0, 0, 0], [0, 0, 0, -0.7])])],
    ["slip", handPlan([route(8, [0, 0], [4, 0.06])], { vehicle: { ...ROVER, model: "unicycle" } })],
    ["battery", limited({ endurance: 29 })],
    ["battery", handPlan([east()], { handlers: [battery] })],
    ["duration", handPlan([east()], requiring("duration", 7.9))],
    ["position jump", handPlan([[...east(), ...east()]])],
    ["velocity jump", handPlan([coasting])],
    ["velocity jump", handPlan([[...coasting, ...route(1, [0.1, 0], [0.1, 0])]])],
    ["yaw jump", handPlan([[...east(), ...route(1, [2, 0, 0, 1], [2, 0, 0, 1])]])],
    ["coverage", handPlan([east(), route(7, [5, 5], [5, 5])])],
  ])("%s (case %#)", (rule, plan) => {
    expect(rulesOf(plan)).toEqual([rule]);
  });

  test("a coefficient that is not a number", () => {
    const plan = handPlan([east()]);
    plan.robots[0].pieces[0].y[2] = NaN;
    expect(rulesOf(plan)).toContain("piece");
  });

  test("a clearance that the mission requires", () => {
    const obstacles = [{ shape: { kind: "sphere", centre: [0, 1, 0], radius: 0.5 } }];
    const asking = (value) => handPlan([east()], { obstacles, ...requiring("clearance", value) });
    expect(rulesOf(asking(0.301))).toEqual(["clearance"]);
    expect(rulesOf(asking(0.299))).toEqual([]);
  });
});

test("time spent parked costs no battery", () => {
  const rest = route(500, [2, 0], [2, 0]);
  expect(rulesOf(drones([[...hop(), ...rest]], { vehicle: { ...DRONE, endurance: 31 } }))).toEqual(
    [],
  );
  expect(
    rulesOf(handPlan([[...east(), ...rest]], { vehicle: { ...ROVER, endurance: 11 } })),
  ).toEqual([]);
});

// Each obstacle comes within `gap` of a robot that runs along y = 0 on the floor.
test.each(
  Object.entries({
    box: (gap) => ({ shape: { kind: "box", min: [0, gap], max: [1, 3] } }),
    "raised box": (gap) => ({
      shape: { kind: "box", min: [0, -1], max: [1, 1], heights: [gap, 2] },
    }),
    "hidden cylinder": (gap) => ({
      shape: { kind: "cylinder", centre: [0, 1 + gap], radius: 1 },
      hidden: true,
    }),
    sphere: (gap) => ({ shape: { kind: "sphere", centre: [0, 0, 1 + gap], radius: 1 } }),
    prism: (gap) => ({
      shape: {
        kind: "prism",
        outline: [
          [0, gap],
          [-1, 5],
          [1, 5],
        ],
      },
    }),
    "prism's hole": (gap) => ({
      shape: { kind: "prism", outline: square(9), holes: [square(2 + gap)] },
    }),
    grid: (gap) => ({
      shape: { kind: "grid", origin: [-1, gap - 1, 0], cell: 0.5, size: [3, 4], runs: [7, 1, 4] },
    }),
    voxels: (gap) => ({
      shape: {
        kind: "grid",
        origin: [0, -0.1, gap - 1],
        cell: 1,
        size: [2, 2, 2],
        runs: [4, 1, 3],
      },
    }),
    "moving sphere": (gap) => ({
      shape: { kind: "sphere", centre: [0, -8, 1 + gap], radius: 1 },
      velocity: [0, 2, 0],
    }),
  }),
)("measures the distance to a %s", (_, obstacleAt) => {
  const planAt = (gap) => handPlan([east()], { obstacles: [obstacleAt(gap)] });
  expect(rulesOf(planAt(0.219))).toEqual(["clearance"]);
  expect(rulesOf(planAt(0.221))).toEqual([]);
  expect(auditPlan(planAt(3)).minClearance).toBeCloseTo(2.8, 4);
});

test("a robot deep inside a prism is caught", () => {
  const obstacles = [{ shape: { kind: "prism", outline: square(9) } }];
  expect(rulesOf(handPlan([east()], { obstacles }))).toEqual(["clearance"]);
});
