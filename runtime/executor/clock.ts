/** Ticks a second. There is one more at each action, and one at the plan's end. */
export const TICK_RATE = 20;

/** Time in seconds, from any origin. It never runs backwards. */
export interface Clock {
  now(): number;
  /** Resolves at that reading, or as soon after it as it can. */
  sleepUntil(reading: number): Promise<void>;
}

/** Starts at 0, and jumps to whatever time is waited for. */
export class VirtualClock implements Clock {
  private reading = 0;

  now(): number {
    return this.reading;
  }

  sleepUntil(reading: number): Promise<void> {
    this.reading = Math.max(this.reading, reading);
    return Promise.resolve();
  }
}
