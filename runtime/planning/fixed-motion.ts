import { prove } from "../proof/prove.ts";
import { Track } from "../proof/track.ts";
import type { Manoeuvre } from "./manoeuvre.ts";
import { Refusal } from "./refusal.ts";
import { endOf, type Motion } from "./timeline.ts";
import type { Mover, Traffic } from "./traffic.ts";

export function moversOf(motions: readonly Motion[]): Mover[] {
  return motions
    .filter(({ pieces }) => pieces.length > 0)
    .map(({ robot, start, pieces }) => ({ robot, track: new Track(pieces, start) }));
}

/** The same motions, all put off until the traffic lets them through, if it ever does. */
export function delayTogether(motions: readonly Motion[], traffic: Traffic): Motion[] | undefined {
  const delay = traffic.isEmpty ? 0 : traffic.findDelay(moversOf(motions));
  if (delay === undefined) return undefined;
  const delayed = motions.map((motion) => ({ ...motion, start: motion.start + delay }));
  // Those that finish first wait for the rest, where a moving obstacle may find them.
  const end = endOf(delayed);
  if (traffic.stage.quietFrom <= traffic.time || end <= traffic.linger) return delayed;
  const lingering = traffic.fork(end);
  return moversOf(delayed).some((mover) => lingering.findClash(mover)) ? undefined : delayed;
}

/**
 * Commits motion that the mission dictates, such as a landing. All that can be chosen is when it
 * begins. Whether it is safe in itself is left to the prover.
 */
export function flyFixed(manoeuvre: Manoeuvre, motions: readonly Motion[]): void {
  const { timeline } = manoeuvre;
  const moving = motions.filter(({ pieces }) => pieces.length > 0).map(({ robot }) => robot);
  const delayed = delayTogether(motions, manoeuvre.trafficOf(moving, manoeuvre.now, true));
  timeline.commit(delayed ?? motions);
  if (delayed) return;
  const { diagnostics } = prove(timeline.flight(manoeuvre.legs));
  if (diagnostics.length > 0) throw new Refusal(diagnostics);
}
