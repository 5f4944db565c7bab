/** By how much a limit may be passed, in SI units, so that a plan exactly at a limit is proven. */
export const TOLERANCE = 1e-7;

/** Planners' questions get half of it, so that rounding cannot undo what they were told. */
export const PLANNING_TOLERANCE = TOLERANCE / 2;

/** How fast a unicycle may slide sideways, in metres a second. */
export const MAX_SLIP = 0.01;

/**
 * The most that a polynomial's terms may add up to, signs aside, over its piece. Beyond this, the
 * rounding of doubles is no longer small beside the tolerance.
 */
export const MAX_MAGNITUDE = 1e8;

/** Seconds by which sums of durations may differ through rounding. */
export const TIME_ROUNDING = 1e-6;

/** What rounding may leave of a jump, or of a motion or a height that should be none. */
export interface Slack {
  position: number;
  velocity: number;
  yaw: number;
}

/** Many small faults make a large one. Those that can add up may come to this many slacks. */
export const SLACKS_IN_ALL = 20;

/** For polynomials that were computed in doubles and never printed short. */
export const EXACT: Slack = { position: 5e-7, velocity: 5e-7, yaw: 5e-7 };
