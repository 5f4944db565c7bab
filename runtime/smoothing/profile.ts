import type { Piece, Polynomial } from "../../compiler/ir/piece.ts";
import type { Position } from "../geometry/vector.ts";
import type { Rates } from "../proof/rates.ts";
import { affine, trim } from "../trajectory/polynomial.ts";

/** A stretch of a speed profile: the distance come since the profile began, as time goes by. */
export interface Phase {
  duration: number;
  distance: Polynomial;
}

export interface Run {
  length: number;
  /** The speeds at the two ends, each of which can be reached from the other. */
  entry: number;
  exit: number;
  top: number;
  acceleration: number;
}

/** Speed changes along a smoothstep, so acceleration is continuous and peaks this far above its mean. */
export const PEAK_TO_MEAN = 1.5;
/** Seconds. A phase shorter than this is not worth a piece of a robot's trajectory memory. */
const BRIEF = 0.05;
/** Speeds closer than this, as a share, differ by rounding, and a ramp between them would be all rounding. */
const SAME = 1e-8;

/** The speed that can be reached from another over a distance. */
export function reachableSpeed(from: number, length: number, acceleration: number): number {
  return Math.sqrt(from * from + (2 * acceleration * length) / PEAK_TO_MEAN);
}

/** Speeds up, cruises and slows down, as far as the length allows. */
export function profileOf({ length, entry, exit, top, acceleration }: Run): Phase[] {
  const mean = acceleration / PEAK_TO_MEAN;
  const faster = Math.max(entry, exit);
  let peak = Math.min(top, Math.sqrt(mean * length + (entry * entry + exit * exit) / 2));
  if (peak - faster < Math.min(BRIEF * mean, 0.1 * faster)) peak = faster;

  const rampOf = (speed: number): number =>
    peak - speed > SAME * peak ? (peak * peak - speed * speed) / (2 * mean) : 0;
  let [up, down] = [rampOf(entry), rampOf(exit)];
  let cruise = length - up - down;
  if (up + down > 0 && cruise < BRIEF * peak) {
    [up, down, cruise] = [(up * length) / (up + down), (down * length) / (up + down), 0];
  }
  const phases: Phase[] = [];
  let come = 0;
  for (const [from, to, distance] of [
    [entry, peak, up],
    [peak, peak, cruise],
    [peak, exit, down],
  ]) {
    if (distance <= 0) continue;
    const duration = (2 * distance) / (from + to);
    phases.push({ duration, distance: ramp(come, from, to, duration) });
    come += distance;
  }
  return phases;
}

/** A position whose speed goes from one value to another along a smoothstep. */
export function ramp(start: number, from: number, to: number, duration: number): Polynomial {
  const change = to - from;
  return trim([start, from, 0, change / duration ** 2, -change / (2 * duration ** 3)]);
}

/** From rest to rest over a distance of 1, within a top speed and an acceleration. */
export type Profile = (top: number, acceleration: number) => Phase[];

export function unitProfile(top: number, acceleration: number): Phase[] {
  return profileOf({ length: 1, entry: 0, exit: 0, top, acceleration });
}

/** A profile laid along a line. A unit of its distance is one `direction`. */
export function along(phases: readonly Phase[], from: Position, direction: Position): Piece[] {
  return phases.map(({ duration, distance }) => ({
    duration,
    x: affine(distance, direction[0], from[0]),
    y: affine(distance, direction[1], from[1]),
    z: affine(distance, direction[2], from[2]),
    yaw: [0],
  }));
}

/** How many times a second the limits allow an offset to be covered. */
export function topRate([x, y, z]: Position, { speed, climb, descent }: Rates): number {
  const vertical = (z > 0 ? climb : descent) / Math.abs(z);
  return Math.min(speed / Math.sqrt(x * x + y * y + z * z), vertical);
}
