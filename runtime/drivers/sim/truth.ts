/** Where simulated robots really are, which only the simulator's own judges may ask. */
export interface Truth {
  /** Writes x, y, z and yaw. `now` is any moment since the last commands were sent. */
  locate(robot: number, now: number, pose: Float64Array): void;
}

/** The motion between two ticks. Poses are laid out as in a trace. */
export interface Sweep {
  start: number;
  end: number;
  from: Float64Array;
  to: Float64Array;
  /** How far each robot went. */
  travel: Float64Array;
}

/** The first touch of a robot's body on another's, on an obstacle, or on the bounds. */
export interface Collision {
  kind: "robot" | "obstacle" | "bounds";
  time: number;
  robots: string[];
  /** An index into the world's obstacles. */
  obstacle?: number;
}

/** Bodies that overlap by less than this, in metres, graze: it is within the plan's rounding. */
export const GRAZE = 1e-6;

/** Between the positions that start at two offsets. */
export function distanceBetween(
  first: Float64Array,
  firstOffset: number,
  second: Float64Array,
  secondOffset: number,
): number {
  const dx = first[firstOffset] - second[secondOffset];
  const dy = first[firstOffset + 1] - second[secondOffset + 1];
  const dz = first[firstOffset + 2] - second[secondOffset + 2];
  return Math.sqrt(dx * dx + dy * dy + dz * dz);
}
