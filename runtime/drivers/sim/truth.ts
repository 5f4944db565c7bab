import { dot } from "../../geometry/vector.ts";

/** Where simulated robots really are, which only the simulator's own judges may ask. */
export interface Truth {
  /** Writes x, y, z and yaw. `now` is any moment of the last sweep. */
  locate(robot: number, now: number, pose: Float64Array): void;
  /** The most acceleration that any robot can have. */
  readonly agility: number;
}

/** The motion between two ticks. Poses are laid out as in a trace. */
export interface Sweep {
  start: number;
  end: number;
  from: Float64Array;
  to: Float64Array;
  /** How far each robot went. */
  travel: Float64Array;
  /** No robot was further than this from where an even pace along a straight line would have it. */
  bow: number;
}

/** The first touch of a robot's body on another's, on an obstacle or on the bounds, or a crash. */
export interface Collision {
  kind: "robot" | "obstacle" | "bounds" | "floor";
  time: number;
  robots: string[];
  /** An index into the world's obstacles. */
  obstacle?: number;
}

/** Bodies that overlap by less than this, in metres, graze: it is within the plan's rounding. */
export const GRAZE = 1e-6;

/** Where two bodies may touch between ticks, the sweep is looked at in this many parts. */
export const LOOKS = 10;

/** Of x, y and z. */
export function magnitudeOf(vector: Float64Array): number {
  return Math.sqrt(dot(vector, vector));
}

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
