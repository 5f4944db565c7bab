import { type KeepOut, keepOutRatio } from "../../../compiler/ir/vehicle.ts";
import { type Position, scale, subtract } from "../../geometry/vector.ts";

/** Robots keep this many keep-outs apart where they can, which leaves room to round their motion. */
export const AMPLE = 1.15;

export function enlarged({ distance, downwash }: KeepOut, factor: number): KeepOut {
  return { distance: factor * distance, downwash: downwash && scale(downwash, factor) };
}

export function keepOutsBetween(keepOut: KeepOut, a: Position, b: Position): number {
  return keepOutRatio(keepOut, ...subtract(a, b));
}

/** The factor, `AMPLE` at most, by which a keep-out can grow and still fit easily between places. */
export function roomBetween(keepOut: KeepOut, a: Position, b: Position): number {
  return Math.min(AMPLE, (1 + keepOutsBetween(keepOut, a, b)) / 2);
}
