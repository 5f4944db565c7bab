import { shrug } from "../link/session.ts";
import { deleteBlocks } from "../protocol/queries.ts";
import type { Flyer } from "./flyer.ts";

/** Seconds: that a drone may be silent before it is left, and that its landing may take. */
const [SILENCE, LONGEST] = [3, 120];
/** Seconds for which a parked drone is still told that its stream has ended. */
const AFTERWORD = 0.3;
const GLANCE = 0.05;

/** Lands a drone if it is up and can be reached, then disarms it. One in the air is never disarmed. */
export async function standDown(flyer: Flyer, isHalted: () => boolean): Promise<void> {
  const { drone, handling, arming, cues, ring } = flyer;
  const { session, feed } = drone;
  const began = session.clock.now();
  handling.isAbandoned = true;
  while (!handling.isStopped || !ring.isShown) {
    const now = session.clock.now();
    if (isHalted() || now > Math.max(began, feed.heard) + SILENCE || now > began + LONGEST) break;
    await session.pause(GLANCE);
  }
  if (!handling.isParked || isHalted()) return;
  await session.pause(AFTERWORD);
  try {
    await arming.disarm();
    await cues.join(0);
    await session.ask(deleteBlocks(), 1);
  } catch (error) {
    shrug(error);
  }
}
