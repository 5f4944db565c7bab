// Every disturbance draws on a stream of its own, so that adding one leaves the others as they were.
import { normal, type Random, seededRandom } from "../../planners/random.ts";

const STREAMS = ["commands", "telemetry", "radio", "fixes", "wind"] as const;
/** Standard deviations beyond which no position fix errs. */
export const TRUNCATION = 3;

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

/** The error of a position fix along one axis, in standard deviations. */
export function fixError(random: Random): number {
  for (;;) {
    const draw = normal(random);
    if (Math.abs(draw) <= TRUNCATION) return draw;
  }
}
