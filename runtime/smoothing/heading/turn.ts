import type { Piece } from "../../../compiler/ir/piece.ts";
import { wrapAngle } from "../../geometry/vector.ts";
import { type Pose, standing } from "../../trajectory/pieces.ts";
import { affine } from "../../trajectory/polynomial.ts";
import { PEAK_TO_MEAN, unitProfile } from "../profile.ts";

/** Motion with its yaw filled in, and the turn on the spot that must come before it. */
export interface Headed {
  turn: Piece[];
  pieces: Piece[];
}

/** Seconds that a turn takes to reach its top rate. Vehicles state no limit on that. */
const SPIN_UP = 0.3;
/** Radians. A turn this small is rounding. */
export const ALIGNED = 1e-8;

/** The angle that means `heading` and is nearest to `yaw`, which is not wrapped. */
export function unwrap(heading: number, yaw: number): number {
  return yaw + wrapAngle(heading - yaw);
}

export function turnOnTheSpot({ position, yaw }: Pose, to: number, turnRate: number): Piece[] {
  const angle = to - yaw;
  if (Math.abs(angle) <= ALIGNED) return [];
  const top = turnRate / Math.abs(angle);
  return unitProfile(top, (PEAK_TO_MEAN * top) / SPIN_UP).map(({ duration, distance }) => ({
    ...standing(position, yaw, duration),
    yaw: affine(distance, angle, yaw),
  }));
}

export function withYaw(pieces: readonly Piece[], yaw: number): Piece[] {
  return pieces.map((piece) => ({ ...piece, yaw: [yaw] }));
}
