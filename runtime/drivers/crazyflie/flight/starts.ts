import type { Send } from "../link/radio.ts";
import type { Flyer } from "./flyer.ts";

/** Starts the segments that are due: by broadcast where that can start no other drone, else in turn. */
export function startSegments(flyers: readonly Flyer[], now: number): void {
  const starters = flyers.flatMap((flyer) => {
    const segment = flyer.handling.dueSegment(now);
    const slot = segment && flyer.cues.slotOf(segment);
    return segment && slot !== undefined ? [{ flyer, segment, slot }] : [];
  });
  if (starters.length === 0) return;

  const [{ slot: shared, flyer: first }] = starters;
  const called = new Set(starters.filter(({ slot }) => slot === shared).map(({ flyer }) => flyer));
  const mayBroadcast = flyers.every(
    (flyer) =>
      !flyer.drone.session.link.radio ||
      (flyer.drone.version === first.drone.version &&
        flyer.cues.isInGroup(shared) === called.has(flyer)),
  );
  const broadcasts = new Map<Send, Parameters<Send>>();
  for (const { flyer, segment, slot } of starters) {
    const broadcast =
      mayBroadcast &&
      called.has(flyer) &&
      flyer.handling.takesBroadcast &&
      flyer.drone.session.link.radio?.broadcast;
    const order = flyer.handling.start(now, segment, slot, broadcast ? 1 << slot : undefined);
    if (broadcast) broadcasts.set(broadcast, order);
  }
  for (const [broadcast, order] of broadcasts) broadcast(...order);
}
