/** Where every robot was over a flight, in the plan's order of robots. */
export interface Trace {
  robots: number;
  /** Seconds since the flight began, rising. */
  times: Float64Array;
  /** x, y, z, yaw for each robot at each time, robot fastest. */
  poses: Float32Array | Float64Array;
  /** How far each robot was from its setpoint at each time, robot fastest. */
  errors?: Float32Array;
}

/** How many numbers a pose takes up: x, y, z and yaw. */
export const POSE_SIZE = 4;
