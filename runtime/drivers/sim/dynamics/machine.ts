import type { Setpoint } from "../../../executor/driver.ts";

/** x, y, z and yaw, and their rates, in the map's frame. */
export interface Kinematics {
  readonly pose: Float64Array;
  readonly velocity: Float64Array;
}

/** A body with its motors and its controller. Its own pose and velocity are the true ones. */
export interface Machine extends Kinematics {
  /** Seconds. Its controller runs at least this often. */
  readonly longestStep: number;
  /** Seconds by which its acceleration across the floor comes late. */
  readonly lag: number;
  /** The most acceleration that its motors and gravity can give it. */
  readonly agility: number;
  /** The speed at which it met the floor in the last step, or 0. */
  readonly impact: number;
  /** Whether it stands on the floor, and this setpoint leaves it there. */
  isParked(setpoint: Setpoint): boolean;
  /** `estimate` is all that the controller knows of its place. */
  step(seconds: number, setpoint: Setpoint, estimate: Kinematics, wind: Float64Array): void;
}

/** Metres, radians, or either a second, that count as none. */
export const STILL = 1e-6;

export function isAtRest({ velocity, acceleration }: Setpoint): boolean {
  for (let axis = 0; axis < 4; axis++) {
    if (Math.abs(velocity[axis]) > STILL || Math.abs(acceleration[axis]) > STILL) return false;
  }
  return true;
}
