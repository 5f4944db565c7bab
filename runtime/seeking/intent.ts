import type { Brief } from "../executor/brief.ts";
import type { Perception } from "../executor/steering.ts";
import type { Position } from "../geometry/vector.ts";

/** What one robot's search, control and avoidance tell each other. No other robot sees it. */
export interface Intent {
  /** What the search steers by: the gradient, its estimate of the source, or a planned way there. */
  guide?: "gradient" | "estimate" | "route";
  /** The signal's own gradient, which no barrier has bent. */
  gradient?: Position;
  /** The robot was within an obstacle's barrier at the last tick, and its formation lets it go. */
  isAvoiding: boolean;
  /** Where its control would have it be. */
  aim?: Position;
  /** The height of the barriers where the robot took its reading, if they are to lower that. */
  barrier?(perception: Perception): number;
}

const intents = new WeakMap<Brief, Intent>();

export function intentOf(brief: Brief): Intent {
  if (!intents.has(brief)) intents.set(brief, { isAvoiding: false });
  return intents.get(brief)!;
}
