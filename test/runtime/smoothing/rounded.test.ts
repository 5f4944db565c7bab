import { expect, test } from "vitest";
import { seededRandom } from "../../../runtime/planners/random.ts";
import { steer } from "../../../runtime/smoothing/heading/steer.ts";
import { rounded } from "../../../runtime/smoothing/rounded.ts";
import { auditPlan } from "../../support/audit.ts";
import { poseAt, timesOf } from "../../support/compile.ts";
import { DRONE, handPlan, ROVER } from "../../support/hand-plan.ts";
import { spaceOf } from "../../support/problems.ts";

/** A clear walk among pillars, with lines from a millimetre to ten metres, and some that turn back. */
function randomProblem(seed, vehicle) {
  const random = seededRandom(seed);
  const flies = vehicle.model === "quadrotor";
  const shapes = Array.from({ length: 25 }, () => ({
    kind: "cylinder",
    centre: [1 + 9 * random(), 1 + 9 * random()],
    radius: 0.1 + 0.3 * random(),
  }));
  const margin = vehicle.radius + vehicle.trackingError;
  const space = spaceOf(shapes, [0, 0, flies ? 0.5 : 0], [10, 10, flies ? 3 : 0], margin);
  const route = [[0, 0, flies ? 1 : 0]];
  while (route.length < 9) {
    const reach = 10 ** (4 * random() - 3);
    const last = route.at(-1);
    const step = last.map(
      (value, axis) => value + (axis < 2 || flies ? reach * (2 * random() - 1) : 0),
    );
    const next = route.length > 1 && random() < 0.1 ? route.at(-2) : step;
    if (space.isClear(last, next)) route.push(next);
  }
  const waypoints = new Set([...route.keys()].filter(() => random() < 0.5));
  const turnRate = vehicle.model === "unicycle" ? vehicle.maxTurnRate : Infinity;
  const limits = { speed: 1, climb: 0.5, descent: 0.5, acceleration: 2, turnRate };
  return { shapes, problem: { route, space, limits, waypoints, leeway: 0.5 } };
}

const UNICYCLE = { ...ROVER, model: "unicycle", endurance: 1e6 };

test.for([DRONE, ROVER, UNICYCLE])(
  "a $model's curves are safe and pass the waypoints",
  (vehicle) => {
    for (let seed = 0; seed < 40; seed++) {
      const { shapes, problem } = randomProblem(seed, vehicle);
      let pieces = rounded.smooth(problem);
      if (vehicle === UNICYCLE) {
        const steered = steer({ position: problem.route[0], yaw: 1 }, pieces, vehicle.maxTurnRate);
        pieces = [...steered.turn, ...steered.pieces];
      }
      const plan = handPlan([pieces], { vehicle, obstacles: shapes.map((shape) => ({ shape })) });
      expect(auditPlan(plan).violations, `seed ${seed}`).toEqual([]);
      const path = timesOf(plan.legs[0], 0.01).map((time) => poseAt(plan, 0, time));
      for (const at of [...problem.waypoints, problem.route.length - 1]) {
        const [x, y, z] = problem.route[at];
        expect(
          path.some((pose) => Math.hypot(pose[0] - x, pose[1] - y, pose[2] - z) < 0.0051),
        ).toBe(true);
      }
    }
  },
);

test("an open corner is taken at top speed", () => {
  const route = [
    [0, 0, 0],
    [5, 0, 0],
    [5, 5, 0],
  ];
  const space = spaceOf([], [0, 0, 0], [5, 5, 0]);
  const limits = { speed: 1, climb: 1, descent: 1, acceleration: 2, turnRate: Infinity };
  const plan = handPlan([
    rounded.smooth({ route, space, limits, waypoints: new Set(), leeway: 1 }),
  ]);
  expect(plan.duration).toBeCloseTo(10.75, 6);
});
