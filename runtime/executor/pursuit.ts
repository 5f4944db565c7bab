// What a setpoint means as one velocity, for strategies and models that think in velocities.
import type { Vector3 } from "../../compiler/ir/world.ts";
import type { Trajectory } from "../trajectory/trajectory.ts";
import { TICK_RATE } from "./clock.ts";
import type { RobotState, Setpoint } from "./driver.ts";

/** The time constant, in seconds, with which a robot takes up the velocity that it is asked for. */
export const RESPONSE = 0.2;
/** The share of its distance from a setpoint that a robot makes up in a second: critical damping. */
const GAIN = 1 / (4 * RESPONSE);

/** The velocity to ask for, so as to keep to a setpoint or come back to it. */
export function pursue({ pose, velocity, acceleration }: Setpoint, self: RobotState): Vector3 {
  return [
    velocity[0] + RESPONSE * acceleration[0] + GAIN * (pose[0] - self.pose[0]),
    velocity[1] + RESPONSE * acceleration[1] + GAIN * (pose[1] - self.pose[1]),
    velocity[2] + RESPONSE * acceleration[2] + GAIN * (pose[2] - self.pose[2]),
  ];
}

/** Makes a setpoint ask for this velocity and no place. Its yaw stays. */
export function demand(setpoint: Setpoint, self: RobotState, velocity: Readonly<Vector3>): void {
  for (let axis = 0; axis < 3; axis++) {
    setpoint.pose[axis] = self.pose[axis];
    setpoint.velocity[axis] = velocity[axis];
    setpoint.acceleration[axis] = 0;
  }
}

/** Asks a unicycle for these inputs. They hold unless a later strategy asks for another velocity. */
export function demandTwist(
  setpoint: Setpoint,
  self: RobotState,
  speed: number,
  turnRate: number,
): void {
  const yaw = self.pose[3];
  demand(setpoint, self, [speed * Math.cos(yaw), speed * Math.sin(yaw), 0]);
  [setpoint.pose[3], setpoint.velocity[3], setpoint.twist] = [yaw, turnRate, [speed, turnRate]];
}

/**
 * A trajectory's setpoint, on a clock that runs at some rate. A steered robot holds its command for
 * a whole tick, so the acceleration is the mean over that.
 */
export function sampleAhead(
  trajectory: Pick<Trajectory, "sample">,
  time: number,
  rate: number,
  { pose, velocity, acceleration }: Setpoint,
): void {
  trajectory.sample(time, pose);
  trajectory.sample(time, velocity, 1);
  trajectory.sample(time + rate / TICK_RATE, acceleration, 1);
  for (let axis = 0; axis < 4; axis++) {
    acceleration[axis] = (acceleration[axis] - velocity[axis]) * rate * TICK_RATE;
    velocity[axis] *= rate;
  }
}
