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
