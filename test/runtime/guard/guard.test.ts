import { describe, expect, test } from "vitest";
import { IDEAL } from "../../../runtime/guard/contract.ts";
import { paddingOf } from "../../../runtime/guard/padding.ts";
import { bodyOf } from "../../../runtime/reactive/briefing.ts";
import { Docking } from "../../../runtime/reactive/docking.ts";
import { CART, DRONE, fly, goTo, HEAVY, LATE, LOSSY, RACER, ROVER } from "./arena.ts";
import { hostileScene } from "./hostile.ts";
import { sparesOf, strainOf } from "./judge.ts";

const ROUNDING = 1e-6;
const stay = () => [0, 0, 0];
const gap = (a, b) => Math.hypot(...a.map((part, axis) => part - b[axis]));
const verdictsOf = ({ verdicts }, robot = 0) => verdicts.map((tick) => tick[robot]?.verdict);
const pathOf = ({ commanded }, robot = 0) => commanded.map((moves) => moves[robot][1]);
const post = (centre, radius) => ({ kind: "cylinder", centre, radius });

function expectClear(flight, motions = flight.real) {
  const padding = paddingOf(flight.scene.allowances ?? IDEAL);
  const { robots, obstacles, bounds } = sparesOf(flight, motions);
  expect(robots).toBeGreaterThan(2 * padding - ROUNDING);
  expect(Math.min(obstacles, bounds)).toBeGreaterThan(padding - ROUNDING);
  expect(strainOf(flight)).toBeLessThanOrEqual(1);
}

function expectArrival(flight, goals, within = 0.02) {
  expect(Math.max(...goals.map((goal, robot) => gap(goal, flight.ends[robot])))).toBeLessThan(
    within,
  );
}

describe("against hostile controls", () => {
  const seeds = [...Array(21).keys()];

  test.each(seeds)("scene %i has no breach", (seed) => {
    const flight = fly(hostileScene(seed, 8));
    expectClear(flight);
    if (Object.keys(flight.scene.cuts).length === 0) expectClear(flight, flight.commanded);
  });

  test("the same scenes have every kind of breach without it", () => {
    const spares = seeds.slice(0, 10).map((seed) => {
      const flight = fly(hostileScene(seed, 8, false));
      return sparesOf(flight, flight.real);
    });
    for (const kind of ["robots", "obstacles", "bounds"]) {
      expect(spares.filter((each) => each[kind] < 0).length).toBeGreaterThan(2);
    }
  });

  test("a robot that is under one that falls silent leaves before that lands", () => {
    expectClear(fly(hostileScene(229, 14)));
  });

  test("a next state that the vehicle cannot reach is replaced", () => {
    const leap = (next) => {
      next.pose[0] += 0.5;
      next.velocity.set([3, 3, 3, 9]);
    };
    const vehicles = [DRONE, CART];
    const courses = vehicles.map((vehicle) => ({ body: bodyOf(vehicle), propose: leap }));
    expectClear(
      fly({
        vehicles,
        courses,
        starts: [
          [0, 0, 1],
          [1, 0, 0],
        ],
        seconds: 5,
      }),
    );
  });
});

describe("alone", () => {
  test("a safe command is left bit for bit", () => {
    const flight = fly({
      vehicles: [DRONE],
      starts: [[-2, 0, 1]],
      controls: [goTo([2, 1, 2])],
      seconds: 6,
    });
    expect(new Set(verdictsOf(flight))).toEqual(new Set(["passed"]));
    pathOf(flight).forEach(({ pose, velocity }, tick) => {
      expect({ pose, velocity }).toEqual({
        pose: flight.verdicts[tick][0].asked.pose,
        velocity: flight.verdicts[tick][0].asked.velocity,
      });
    });
  });

  test("it brakes for a wall little sooner than it must, and goes right up to the padding", () => {
    const flight = fly({
      vehicles: [ROVER],
      starts: [[0, 0, 0]],
      controls: [() => [1, 0, 0]],
      seconds: 5,
    });
    const { pose, velocity } = flight.commanded[verdictsOf(flight).indexOf("changed")][0][0];
    const braking = velocity[0] ** 2 / (2 * ROVER.maxAcceleration);
    expect(2.78 - pose[0]).toBeLessThan(1.2 * braking + 0.05 * velocity[0]);
    expect(flight.ends[0][0]).toBeCloseTo(2.78 - paddingOf(IDEAL), 4);
  });

  test.each([ROVER, CART])("a $name slides round a post", (vehicle) => {
    const [starts, goal] = [[[-1, 0.1, 0]], [1, 0, 0]];
    const obstacles = [{ shape: post([0, 0], 0.2) }];
    const flight = fly({
      vehicles: [vehicle],
      starts,
      obstacles,
      controls: [goTo(goal)],
      seconds: 16,
    });
    expectClear(flight);
    expectArrival(flight, [goal], 0.05);
  });

  test.each([HEAVY, RACER])("a $name does not outrun its sensor", (vehicle) => {
    const obstacles = [{ shape: { kind: "box", min: [4, -6], max: [4.1, 6] }, hidden: true }];
    const starts = [[0, 0, vehicle === HEAVY ? 1 : 0]];
    const scene = { vehicles: [vehicle], starts, obstacles, half: 6, allowances: LATE };
    const flight = fly({ ...scene, controls: [() => [9, 0, 0]], seconds: 14 });
    expectClear(flight);
    expect(flight.ends[0][0]).toBeGreaterThan(3.6);
  });

  test("within the padding it comes no nearer, and from a true margin it is eased out", () => {
    const scene = {
      vehicles: [ROVER],
      obstacles: [{ shape: post([0, 0], 0.3) }],
      allowances: LATE,
      seconds: 3,
    };
    const padded = fly({ ...scene, starts: [[0.53, 0, 0]], controls: [goTo([-1, 0.5, 0])] });
    expect(sparesOf(padded, padded.commanded).obstacles).toBeGreaterThan(0.01 - ROUNDING);
    expect(padded.ends[0][1]).toBeGreaterThan(0.2);
    const within = fly({ ...scene, starts: [[0.45, 0, 0]], controls: [stay] });
    expect(within.ends[0][0]).toBeGreaterThan(0.52 - ROUNDING);
  });
});

describe("going straight up or down", () => {
  const docking = (position) => new Docking(bodyOf(DRONE), { position }, true);

  test.each([IDEAL, LOSSY])("it lands exactly, and takes off", (allowances) => {
    const [starts, goals] = [
      [
        [0, 0, 1],
        [0.3, 0, 0],
      ],
      [
        [0, 0, 0],
        [0.3, 0, 1],
      ],
    ];
    const flight = fly({
      vehicles: [DRONE, DRONE],
      starts,
      courses: goals.map(docking),
      allowances,
      seconds: 12,
    });
    expectArrival(flight, goals, 1e-9);
  });

  test("it is held above another robot, and never turned aside", () => {
    const courses = [docking([0, 0, 0]), docking([0.05, 0, 0])];
    const flight = fly({
      vehicles: [DRONE, DRONE],
      starts: [
        [0, 0, 2],
        [0.05, 0, 0],
      ],
      courses,
      seconds: 6,
    });
    expect(sparesOf(flight, flight.commanded).robots).toBeGreaterThan(0);
    expect(flight.ends[0][2]).toBeLessThan(0.65);
    expect(flight.ends.map(([x, y]) => [x, y])).toEqual([
      [0, 0],
      [0.05, 0],
    ]);
  });

  test("no control takes it sideways or below the floor", () => {
    const scene = { vehicles: [DRONE], starts: [[0, 0, 1]], vertical: () => true, seconds: 6 };
    const flight = fly({ ...scene, controls: [() => [1, 1, -9]] });
    expect(strainOf(flight)).toBeLessThanOrEqual(1);
    expect(flight.ends[0].slice(0, 2)).toEqual([0, 0]);
    expect(flight.ends[0][2]).toBeLessThan(1e-4);
    expect(Math.min(...pathOf(flight).map(({ pose }) => pose[2]))).toBeGreaterThanOrEqual(0);
  });

  test("a parked flier stays parked, whatever comes at it or is asked of it", () => {
    const obstacles = [{ shape: post([-2, 0], 0.2), velocity: [1, 0, 0] }];
    const scene = { vehicles: [DRONE], starts: [[0, 0, 0]], obstacles, seconds: 3 };
    expect(fly({ ...scene, controls: [() => [1, 0, 0]] }).ends).toEqual([[0, 0, 0]]);
  });
});

describe("among others", () => {
  test.each([
    [2, DRONE, IDEAL, 7],
    [8, ROVER, IDEAL, 14],
    [4, CART, IDEAL, 20],
    [4, DRONE, LATE, 20],
  ])("%i robots swap across an exact circle", (count, vehicle, allowances, seconds) => {
    const yaws = Array.from({ length: count }, (_, at) => (2 * Math.PI * at) / count);
    const height = vehicle === DRONE ? 1 : 0;
    const goals = yaws.map((yaw) => [1.5 * Math.cos(yaw), 1.5 * Math.sin(yaw), height]);
    const starts = goals.map(([x, y, z]) => [-x, -y, z]);
    const controls = goals.map((goal) => goTo(goal));
    const flight = fly({
      vehicles: goals.map(() => vehicle),
      starts,
      yaws,
      controls,
      allowances,
      seconds,
    });
    expectClear(flight);
    expectArrival(flight, goals, 0.1);
  });

  test("robots that barely come within range of each other leave no wall behind", () => {
    for (const offset of [0.9, 1, 1.1, 1.2, 1.3]) {
      const legs = [
        [
          [2, 0, 0],
          [2, 2.5, 0],
        ],
        [
          [-2, offset, 0],
          [-2, -2.5, 0],
        ],
      ];
      const controls = legs.map(
        ([first, last]) =>
          (seen) =>
            goTo(seen.now < 4 ? first : last)(seen),
      );
      const starts = [
        [-2, 0, 0],
        [2, offset + 0.3, 0],
      ];
      const flight = fly({ vehicles: [ROVER, ROVER], starts, controls, seconds: 10 });
      expectArrival(
        flight,
        legs.map(([, last]) => last),
        0.05,
      );
    }
  });

  test("robots that start within the padding come no nearer, and can travel", () => {
    const starts = [
      [0, 0, 1],
      [0, 0.25, 1],
    ];
    const controls = [goTo([2, 0.3, 1]), goTo([2, 0, 1])];
    const flight = fly({
      vehicles: [DRONE, DRONE],
      starts,
      controls,
      allowances: LATE,
      seconds: 8,
    });
    expect(sparesOf(flight, flight.commanded).robots).toBeGreaterThan(0.01 - ROUNDING);
    expect(Math.min(...flight.ends.map(([x]) => x))).toBeGreaterThan(1.5);
  });

  test("a robot whose link is cut is stopped, and the others go round where it lands", () => {
    const [starts, goal] = [
      [
        [0, 0, 1.5],
        [-2, 0, 0.5],
      ],
      [2, 0, 0.5],
    ];
    const controls = [
      goTo([0, 0.3, 1.5], 0.1),
      (seen) => (seen.now < 5 ? stay() : goTo(goal)(seen)),
    ];
    const scene = { vehicles: [DRONE, DRONE], starts, controls, allowances: LOSSY, cuts: { 0: 1 } };
    const flight = fly({ ...scene, seconds: 14 });
    expect(verdictsOf(flight)).toContain("stopped");
    expect(sparesOf(flight, flight.real).robots).toBeGreaterThan(0);
    expect(gap(flight.ends[1], goal)).toBeLessThan(0.05);
  });

  test("a robot that hears none of the others stops until it does", () => {
    const starts = [
      [-1, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
    ];
    const goals = [
      [2, 0, 0],
      [-2, 0, 0],
      [0, -2, 0],
    ];
    const isDeaf = (to, from, time) => (to === 0 || from === 0) && time > 0.5 && time < 6;
    const scene = {
      vehicles: [ROVER, ROVER, ROVER],
      starts,
      controls: goals.map((goal) => goTo(goal)),
    };
    const flight = fly({ ...scene, isDeaf, seconds: 16 });
    expect(verdictsOf(flight)[100]).toBe("stopped");
    expectClear(flight);
    expectArrival(flight, goals);
  });

  test("a robot that is found far from its path is stopped", () => {
    const report = (state) => void (state.pose[1] += state.measured > 1 ? 0.3 : 0);
    const scene = { vehicles: [ROVER], starts: [[-2, 0, 0]], controls: [goTo([2, 0, 0])], report };
    const flight = fly({ ...scene, seconds: 3 });
    expect(verdictsOf(flight).slice(18, 24)).toEqual([
      ...Array(3).fill("passed"),
      ...Array(3).fill("stopped"),
    ]);
    expect([...pathOf(flight).at(-1).velocity]).toEqual([0, 0, 0, 0]);
  });
});

describe("best effort", () => {
  test.each([
    [DRONE, 2, IDEAL],
    [DRONE, 1, LATE],
    [ROVER, 1.5, IDEAL],
    [CART, 0.4, IDEAL],
  ])(
    "a $name at rest dodges an obstacle that is faster, and comes back",
    (vehicle, speed, allowances) => {
      const start = [0, 0, vehicle === DRONE ? 1 : 0];
      const obstacles = [{ shape: post([-5 * speed, 0], 0.2), velocity: [speed, 0, 0] }];
      const scene = {
        vehicles: [vehicle],
        starts: [start],
        controls: [goTo(start)],
        obstacles,
        allowances,
      };
      const flight = fly({ ...scene, seconds: 14 });
      expect(sparesOf(flight, flight.real).obstacles).toBeGreaterThan(0);
      expectArrival(flight, [start], 0.05);
    },
  );

  test("a robot with no guard is dodged", () => {
    const [starts, controls] = [
      [
        [0, 0, 0],
        [-2.5, 0, 0],
      ],
      [goTo([0, 0, 0]), goTo([2.5, 0, 0])],
    ];
    const flight = fly({ vehicles: [ROVER, ROVER], starts, controls, rogues: [1], seconds: 7 });
    expect(sparesOf(flight, flight.real).robots).toBeGreaterThan(0);
  });
});
