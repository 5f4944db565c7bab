import { describe, expect, test } from "vitest";
import { Solids } from "../../../runtime/geometry/solids.ts";
import { prove } from "../../../runtime/proof/prove.ts";
import { standing } from "../../../runtime/trajectory/pieces.ts";
import { DRONE, handPlan, ROVER, route } from "../../support/hand-plan.ts";
import { onLine, placesOf, quantity, stagedPlan, SWARM_LINE } from "./staged-plan.ts";

const codesOf = (plan, options) => prove(plan, options).diagnostics.map(({ code }) => code);
const messagesOf = (plan) => prove(plan).diagnostics.map(({ message }) => message);
const parked = (place, duration) => [standing(place, 0, duration)];
const post = (x, y) => ({ shape: { kind: "cylinder", centre: [x, y], radius: 0.1 } });

describe("a refusal", () => {
  test("is on the moving robot's step, with names, time and distances", () => {
    const routes = [parked([3, 0.3, 0], 8), route(4, [0, 0, 0], [2, 0, 0], [4, 0, 0])];
    const plan = stagedPlan(routes, [
      [0, 8, [0]],
      [0, 4, [1]],
      [4, 8, [1]],
    ]);
    expect(prove(plan).diagnostics).toEqual([
      {
        code: "robots-too-close",
        severity: "error",
        message: "bots[0] and bots[1] are 30 cm apart at 6 s, and need 44 cm",
        span: onLine(12),
        hint: "keep them at least 44 cm apart: each needs its radius and its tracking error",
        details: {
          time: 6,
          robots: ["bots[0]", "bots[1]"],
          position: [3, 0.3, 0],
          found: 0.3,
          limit: 0.44,
        },
      },
    ]);
  });

  test("is on the swarm's start if robots begin too close, and only there", () => {
    const routes = [0, 0.3].map((y) => route(4, [0, y, 0], [2, y / 2, 0], [4, y / 2, 0]));
    const plan = stagedPlan(routes, [
      [0, 4, [0, 1]],
      [4, 8, [0, 1]],
    ]);
    expect(placesOf(prove(plan))).toEqual([["robots-too-close", SWARM_LINE]]);
    expect(messagesOf(plan)[0]).toContain("30 cm apart at 0 s");
  });

  test("is on the step that arrives too near, not on those that stay", () => {
    const routes = [[...route(4, [0, 0, 0], [2, 0, 0]), ...parked([2, 0, 0], 4)]];
    const plan = stagedPlan(
      routes,
      [
        [0, 4, [0]],
        [4, 8, [0]],
      ],
      { obstacles: [post(2.3, 0)] },
    );
    plan.mission.world.obstacles[0].span = onLine(3);
    const proof = prove(plan);
    expect(placesOf(proof)).toEqual([["obstacle-too-close", 10]]);
    expect(proof.diagnostics[0]).toMatchObject({
      message:
        "the centre of bots[0] is 20 cm from a cylinder at 4 s, at (2, 0, 0) m, and needs 22 cm",
      hint: expect.stringContaining("2 cm further away"),
      related: [{ span: onLine(3) }],
    });
  });

  test("comes again where a later step makes the same mistake", () => {
    const routes = [route(4, [0, 0, 0], [2, 0, 0], [0, 0, 0])];
    const plan = stagedPlan(
      routes,
      [
        [0, 4, [0]],
        [4, 8, [0]],
      ],
      { obstacles: [post(1, 0)] },
    );
    expect(placesOf(prove(plan))).toEqual([
      ["obstacle-too-close", 10],
      ["obstacle-too-close", 11],
    ]);
  });

  test("of a rate that peaks as a step begins is on that step", () => {
    const routes = [[...parked([0, 0, 0], 1), ...route(0.5, [0, 0, 0], [0.2, 0, 0])]];
    const plan = stagedPlan(routes, [
      [0, 1, [0]],
      [1, 1.5, [0]],
    ]);
    expect(placesOf(prove(plan))).toEqual([["acceleration-limit", 11]]);
  });

  test("counts the other pairs, and shows the requirement", () => {
    const routes = [0, 1, 2, 3].map((at) => route(4, [0, 2 * at, 0], [0, 1.5 * at, 0]));
    const requirements = { separation: { value: 1.75, span: onLine(9) } };
    expect(prove(handPlan(routes, { requirements })).diagnostics).toMatchObject([
      {
        message: "bots[0] and bots[1] are 1.5 m apart at 4 s, and need 1.75 m (and 2 more pairs)",
        hint: "keep them at least 1.75 m apart, or require no more than 1.5 m",
        related: [{ span: onLine(9) }],
      },
    ]);
  });

  test("of a collision does not add the downwash on the way to it", () => {
    const hover = route(4, [0, 0, 0], [0, 0, 1], [0, 0, 1]);
    const pass = (z) => route(4, [-1, 0, 0], [-1, 0, z], [1, 0, z]);
    expect(codesOf(handPlan([hover, pass(1.1)], { vehicle: DRONE }))).toEqual(["robots-too-close"]);
    expect(messagesOf(handPlan([hover, pass(0.6)], { vehicle: DRONE }))).toEqual([
      "bots[1] is in the downwash of bots[0] at 6 s: they are 40 cm apart, and need 60 cm in that direction",
    ]);
  });

  test("of a late mission is on the step in which time runs out", () => {
    const routes = [route(4, [0, 0, 0], [2, 0, 0], [0, 0, 0], [2, 0, 0])];
    const requirements = { duration: { value: 6, span: onLine(9) } };
    const proof = prove(
      stagedPlan(
        routes,
        [
          [0, 4, [0]],
          [4, 8, [0]],
          [8, 12, [0]],
        ],
        { requirements },
      ),
    );
    expect(placesOf(proof)).toEqual([["duration-limit", 11]]);
    expect(proof.diagnostics[0].related[0].span.line).toBe(9);
  });

  test("comes quickly for a thousand robots on one spot", () => {
    const routes = Array.from({ length: 1000 }, () => route(4, [0, 0, 0], [1, 0, 0]));
    const { diagnostics, figures } = prove(handPlan(routes));
    expect(diagnostics).toHaveLength(1);
    expect(diagnostics[0].message).toMatch(/0 m apart at 0 s.*more pairs/);
    expect(figures.separation.value).toBe(0);
  });
});

describe("the rules", () => {
  test("allow a flight exactly at its limits", () => {
    const routes = [0, 0.44].map((y) => route(3, [0, y, 0], [2, y, 0]));
    const obstacles = [{ shape: { kind: "box", min: [-5, -1], max: [5, -0.22] } }];
    const { diagnostics, figures } = prove(handPlan(routes, { obstacles }));
    expect(diagnostics).toEqual([]);
    expect(figures.speed.value).toBeCloseTo(ROVER.maxSpeed, 9);
    expect(figures.separation.worstCase).toBeCloseTo(0.4, 9);
    expect(figures.clearance.worstCase).toBeCloseTo(0, 9);
  });

  test("catch a pass that falls between any samples", () => {
    const bullet = {
      shape: { kind: "sphere", centre: [-12_345.678, 0, 0], radius: 0.01 },
      velocity: [1e4, 0, 0],
    };
    const [{ code, details }] = prove(
      handPlan([parked([0, 0, 0], 5)], { obstacles: [bullet] }),
    ).diagnostics;
    expect(code).toBe("obstacle-too-close");
    expect(details.time).toBeCloseTo(1.23457, 4);
  });

  test("count hidden obstacles, even if given solids without them", () => {
    const plan = handPlan([route(4, [0, 0, 0], [2, 0, 0])], {
      obstacles: [{ ...post(1, 0), hidden: true }],
    });
    expect(codesOf(plan, { solids: new Solids([]) })).toEqual(["obstacle-too-close"]);
    expect(messagesOf(plan)[0]).toContain("inside a hidden cylinder");
  });

  test.each([
    ["west", [-99.9, 0, 1]],
    ["east", [99.9, 0, 1]],
    ["south", [0, -99.9, 1]],
    ["north", [0, 99.9, 1]],
    ["ceiling", [0, 0, 4.9]],
  ])("keep a margin from the %s", (side, goal) => {
    const vehicle = { ...DRONE, radius: 0.2 };
    const plan = handPlan([route(200, [0, 0, 0], [0, 0, 1], goal)], { vehicle });
    expect(messagesOf(plan)).toEqual([expect.stringContaining(`10 cm from the map's ${side}`)]);
  });

  test.each([0.001, -0.001])("keep a ground robot from a height of %d m", (z) => {
    expect(codesOf(handPlan([route(4, [0, 0, 0], [1, 0, z])]))).toEqual(["off-floor"]);
  });

  test("let a unicycle reverse, but not slide", () => {
    const vehicle = { ...ROVER, model: "unicycle" };
    expect(codesOf(handPlan([route(4, [0, 0, 0], [-1, 0, 0])], { vehicle }))).toEqual([]);
    expect(codesOf(handPlan([route(4, [0, 0, 0], [0, 1, 0])], { vehicle }))).toEqual([
      "sideways-slip",
    ]);
  });

  test("spend a flier's battery only in the air, and a rover's until it last moves", () => {
    const hop = route(4, [0, 0, 0], [0, 0, 1], [0, 0, 0]);
    const drive = route(8, [0, 0, 0], [0, 0, 0, 1]);
    const wait = (yaw) => [standing([0, 0, 0], yaw, 50)];
    const codes = (pieces, vehicle, handlers = []) =>
      codesOf(handPlan([pieces], { vehicle: { ...vehicle, endurance: 11 }, handlers }));
    expect(codes([...wait(0), ...hop, ...wait(0)], DRONE)).toEqual([]);
    expect(codes([...drive, ...wait(1)], ROVER)).toEqual([]);
    expect(codes([...wait(0), ...drive], ROVER)).toEqual(["battery-limit"]);
    const early = { event: { kind: "battery", below: 0.3 }, body: [], span: onLine(9) };
    expect(codes(hop, DRONE, [early])).toEqual(["battery-limit"]);
  });

  test("want rest at both ends", () => {
    const piece = (x) => [{ duration: 1, x, y: [0], z: [0], yaw: [0] }];
    expect(messagesOf(handPlan([piece([0, 0.5, -0.25])]))).toEqual([
      expect.stringContaining("already moving"),
    ]);
    expect(messagesOf(handPlan([piece([0, 0, 0.25])]))).toEqual([
      expect.stringContaining("still moving"),
    ]);
  });

  test.each([{ start: [0, 0.001, 0] }, { heading: 0.001 }])(
    "want the declared start: %o",
    (change) => {
      const plan = stagedPlan([route(4, [0, 0, 0], [1, 0, 0])], [[0, 4, [0]]]);
      Object.assign(plan.mission.robots[0], change);
      expect(placesOf(prove(plan))).toEqual([["wrong-start", SWARM_LINE]]);
    },
  );

  test.each([
    ["jumps by", standing([0, 0.001, 0], 0, 1)],
    ["velocity", { ...standing([0, 0, 0], 0, 1), x: [0, 0.002, -0.001] }],
    ["yaw", standing([0, 0, 0], 0.001, 1)],
  ])("want no jump: %s", (words, piece) => {
    const plan = handPlan([[...parked([0, 0, 0], 1), piece]]);
    expect(messagesOf(plan)).toEqual([expect.stringContaining(words)]);
  });

  test("see through a jump that is cut into steps too small to notice", () => {
    const creep = Array.from({ length: 1000 }, (_, at) => standing([at * 4e-7, 0, 0], 0, 1e-9));
    expect(codesOf(handPlan([creep]))).toEqual(["discontinuity"]);
  });

  test("hold a step to its own speed and deadline, and no other step", () => {
    const routes = [route(4, [0, 0, 0], [1, 0, 0], [3, 0, 0])];
    const limits = { speed: quantity(0.5, "m/s", 20), within: quantity(4, "s", 21) };
    expect(
      codesOf(
        stagedPlan(routes, [
          [0, 4, [0], limits],
          [4, 8, [0]],
        ]),
      ),
    ).toEqual([]);
    limits.within = quantity(3.5, "s", 21);
    const proof = prove(
      stagedPlan(routes, [
        [0, 4, [0]],
        [4, 8, [0], limits],
      ]),
    );
    expect(placesOf(proof)).toEqual([
      ["speed-limit", 11],
      ["missed-deadline", 11],
    ]);
    expect(proof.diagnostics.map(({ related }) => related[0].span.line)).toEqual([20, 21]);
  });

  test("refuse what cannot be decided", () => {
    // The robot spins faster than the search can follow, while it creeps just within the limit.
    const [piece] = route(1, [0, 0, 0], [0.0066, 0, 0]);
    const vehicle = { ...ROVER, model: "unicycle", maxTurnRate: 1e8 };
    expect(codesOf(handPlan([[{ ...piece, yaw: [0, 1e7] }]], { vehicle }))).toEqual(["undecided"]);
  });
});
