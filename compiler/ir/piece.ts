import type { Positive } from "./world.ts";

/**
 * Coefficients in ascending powers of the seconds since the piece began.
 * @minItems 1
 * @maxItems 8
 */
export type Polynomial = number[];

/** A stretch of one robot's motion. Yaw is in radians, anticlockwise from east, and not wrapped. */
export interface Piece {
  duration: Positive;
  x: Polynomial;
  y: Polynomial;
  z: Polynomial;
  yaw: Polynomial;
}
