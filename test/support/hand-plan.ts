// Small plans written out by hand, for tests that must not depend on the compiler or a planner.

export const SPAN = { file: "hand.mission", line: 1, column: 1, endLine: 1, endColumn: 2 };

export const ROVER = {
  name: "rover",
  model: "holonomic",
  radius: 0.2,
  trackingError: 0.02,
  maxSpeed: 1,
  maxClimb: 0.5,
  maxDescent: 0.5,
  maxAcceleration: 2,
  maxTurnRate: 1,
  endurance: 1000,
  sensors: [],
};

export const DRONE = {
  ...ROVER,
  name: "drone",
  model: "quadrotor",
  radius: 0.065,
  trackingError: 0.03,
  downwash: [0.12, 0.12, 0.3],
};

/** Cubics from rest to rest through poses (x, y, z, yaw), each of `duration` seconds. */
export function route(duration, ...poses) {
  return poses.slice(1).map((to, index) => {
    const [x, y, z, yaw] = [0, 1, 2, 3].map((axis) => {
      const from = poses[index][axis] ?? 0;
      const change = (to[axis] ?? 0) - from;
      return [from, 0, (3 * change) / duration ** 2, (-2 * change) / duration ** 3];
    });
    return { duration, x, y, z, yaw };
  });
}

/** One robot for each list of pieces, in a world 200 m wide and 5 m high. */
export function handPlan(routes, { vehicle = ROVER, obstacles = [], actions = [], ...rest } = {}) {
  const duration = routes[0].reduce((sum, piece) => sum + piece.duration, 0);
  const names = routes.map((_, index) => `bots[${index}]`);
  const robots = routes.map((_, index) => index);
  const unmeasured = { value: 0, time: 0, robots: [] };
  const rates = ["speed", "climb", "descent", "acceleration", "turnRate"];
  return structuredClone({
    format: "skein-plan",
    version: 1,
    duration,
    seed: 0,
    robots: routes.map((pieces, index) => ({ name: names[index], pieces })),
    legs: [
      {
        step: "move",
        line: 1,
        start: 0,
        end: duration,
        status: "proven",
        index: 0,
        robots,
        span: SPAN,
      },
    ],
    actions,
    proof: Object.fromEntries(rates.map((rate) => [rate, unmeasured])),
    mission: {
      format: "skein-ir",
      version: 1,
      name: "hand",
      world: {
        name: "room",
        bounds: { min: [-100, -100, 0], max: [100, 100, 5] },
        obstacles: obstacles.map((obstacle) => ({ ...obstacle, span: SPAN })),
        span: SPAN,
      },
      vehicles: [vehicle],
      swarms: [{ name: "bots", vehicle: 0, span: SPAN }],
      robots: routes.map(([{ x, y, z, yaw }], index) => ({
        name: names[index],
        swarm: 0,
        start: [x[0], y[0], z[0]],
        heading: yaw[0],
      })),
      requirements: {},
      handlers: [],
      body: [{ kind: "step", verb: "move", robots, arguments: {}, span: SPAN }],
      span: SPAN,
      ...rest,
    },
  });
}
