// Each kind of disturbance draws on a stream of its own, so that one wind can be tried on many links.
import { normal, type Random, seededRandom } from "../../planners/random.ts";

const STREAMS = ["commands", "telemetry", "radio", "fixes", "wind"] as const;
/** Standard deviations beyond which no position fix errs. */
const TRUNCATION = 3;

/** The position system: the standard deviation of a fix along each axis, and what it draws on. */
export interface Fixes {
  noise: number;
  random: Random;
}

export const PERFECT: Fixes = { noise: 0, random: () => 0 };

export type Stream = (typeof STREAMS)[number];

/** Mixes as MurmurHash3's last step does, so that neighbouring seeds share no stream. */
export function seedOf(seed: number, stream: Stream): number {
  const high = Math.floor(seed / 2 ** 32);
  let mixed = seed + Math.imul(STREAMS.indexOf(stream) + 1 + STREAMS.length * high, 0x9e3779b9);
  mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return (mixed ^ (mixed >>> 16)) >>> 0;
}

export function streamOf(seed: number, stream: Stream): Random {
  return seededRandom(seedOf(seed, stream));
}

/** Makes a fix of a true pose. A ground robot knows its height. */
export function blur(pose: Float64Array, { noise, random }: Fixes, flies: boolean): void {
  if (noise === 0) return;
  for (let axis = 0; axis < (flies ? 3 : 2); axis++) pose[axis] += noise * fixError(random);
}

/** The error of a position fix along one axis, in standard deviations. */
export function fixError(random: Random): number {
  for (;;) {
    const draw = normal(random);
    if (Math.abs(draw) <= TRUNCATION) return draw;
  }
}
