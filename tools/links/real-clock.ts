import { setTimeout as sleep } from "node:timers/promises";
import type { Clock } from "../../runtime/executor/clock.ts";

/** The machine's monotonic clock, which setting the date does not move. */
export class RealClock implements Clock {
  now(): number {
    return performance.now() / 1000;
  }

  /** It always lets the event loop turn, so that a loop which runs late still hears its sockets. */
  async sleepUntil(reading: number): Promise<void> {
    // A timer may fire up to a millisecond early.
    do await sleep(Math.max(0, Math.ceil((reading - this.now()) * 1000)));
    while (this.now() < reading);
  }
}
