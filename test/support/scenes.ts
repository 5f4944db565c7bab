import { compileText, poseAt, timesOf } from "./compile.ts";

/** Each built-in vehicle, and the factor by which a scene for Crazyflies is enlarged for it. */
export const SCALES = { crazyflie: 1, rover: 2, eyebot: 1.2, px4_quad: 25 };

/** Compiles one step in a room of 6 m by 6 m. Its texts may give lengths in `u`, a scaled metre. */
export function compileScene({ vehicle = "crazyflie", obstacles = "", count = 1, start, step }) {
  const flies = ["crazyflie", "px4_quad"].includes(vehicle);
  return compileText(`
    let u = ${SCALES[vehicle]} m
    map room {
      bounds: box((-3, -3, 0) * u, (3, 3, 2) * u)
      obstacles: [${obstacles}]
    }
    swarm team { vehicle: ${vehicle}, count: ${count}, start: ${start} }
    mission scene on room {
      ${flies ? "team takeoff to 0.8 * u" : ""}
      team ${step}
      ${flies ? "team land" : ""}
    }`);
}

export function legOf(plan) {
  return plan.legs.find(({ step }) => step !== "takeoff");
}

/** A robot's poses over that step, or their rates. */
export function trackOf(plan, robot, derivative = 0) {
  return timesOf(legOf(plan), 0.05).map((time) => poseAt(plan, robot, time, derivative));
}
