// What a setpoint means as one velocity, for strategies and models that think in velocities.
import type { Vector3 } from "../../compiler/ir/world.ts";
import type { RobotState, Setpoint } from "./driver.ts";

/** The time constant, in seconds, with which a robot takes up the velocity that it is asked for. */
export const RESPONSE = 0.2;
/** The share of its distance from a setpoint that a robot makes up in a second: critical damping. */
const GAIN = 1 / (4 * RESPONSE);

/** The velocity to ask for, so as to keep to a setpoint or come back to it. */
export function pursue({ pose, velocity, acceleration }: Setpoint, self: RobotState): Vector3 {
  const along = (axis: number): number =>
    velocity[axis] + RESPONSE * acceleration[axis] + GAIN * (pose[axis] - self.pose[axis]);
  return [along(0), along(1), along(2)];
}

/** Makes a setpoint ask for this velocity and no place. Its yaw stays. */
export function demand(setpoint: Setpoint, self: RobotState, velocity: Readonly<Vector3>): void {
  for (let axis = 0; axis < 3; axis++) {
    setpoint.pose[axis] = self.pose[axis];
    setpoint.velocity[axis] = velocity[axis];
    setpoint.acceleration[axis] = 0;
  }
}
