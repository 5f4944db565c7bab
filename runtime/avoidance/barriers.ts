// The barrier functions of Mohr's table 1, as heights. Her argument is a squared distance that is
// compared with a length. Here it is the distance as a share of the barrier's depth, from 0 to 1.

export type Barrier = (share: number) => number;

export const BARRIERS: Readonly<Record<string, Barrier>> = {
  scaled_log: (share) => -((1 - share) ** 2) * Math.log(share),
  weakly_scaled_log: (share) => -(1 - share) * Math.log(share),
  unscaled_log: (share) => -Math.log(share),
  scaled_inverse: (share) => (1 - share) ** 2 / share,
  weakly_scaled_inverse: (share) => (1 - share) / share,
  unscaled_inverse: (share) => 1 / share,
  strongly_scaled_inverse: (share) => (1 - share) ** 3 / share,
  strongly_scaled_inverse_squared: (share) => (1 - share) ** 4 / share ** 2,
};

/** Nearer than this, and past the box, a barrier rises in a straight line, so that it stays finite. */
const NEAREST = 0.02;

export function heightOf(barrier: Barrier, share: number): number {
  if (share >= 1) return 0;
  return share >= NEAREST ? barrier(share) : barrier(NEAREST) * (1 + NEAREST - share);
}
