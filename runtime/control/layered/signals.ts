// All that the robots of a layered formation know of each other.
import type { Message, Perception } from "../../executor/steering.ts";

/** The leader's word to its followers. */
export interface Lead {
  /** The formation's heading, and how fast that turns. */
  heading: number;
  turnRate: number;
  /** From 0, in formation, to 1, in single file. */
  file: number;
  /** The path has ended, and each robot is to go to its goal. */
  over: boolean;
}

/** A follower's word to its leader: how far it is from its point. */
export const LAG = "layered lag";
/** On a timed step: how far the leader is from its reference. */
export const SHIFT = "layered shift";
const LEAD = "layered lead";

/** Seconds after which a silent robot is no longer waited for. */
export const SILENCE = 3;

export function sayLead(perception: Perception, { heading, turnRate, file, over }: Lead): void {
  perception.say(LEAD, [heading, turnRate, file, Number(over)]);
}

export function readLead({ notes }: Message): Lead | undefined {
  if (!Object.hasOwn(notes, LEAD)) return undefined;
  const [heading, turnRate, file, over] = notes[LEAD];
  return { heading, turnRate, file, over: over === 1 };
}

/** The fresh messages of some robots. One from before `since` may speak of another step. */
export function heardFrom(
  perception: Perception,
  robots: ReadonlySet<number>,
  since: number,
): Message[] {
  const oldest = Math.max(since, perception.now - SILENCE);
  return perception
    .neighbours(Infinity)
    .filter(({ robot, measured }) => robots.has(robot) && measured > oldest);
}
