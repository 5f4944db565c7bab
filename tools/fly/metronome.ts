import { type Clock, TICK_RATE } from "../../runtime/executor/clock.ts";

/** How well the loop kept time, in seconds. */
export interface Timing {
  ticks: number;
  /** Those that began over half a tick late. */
  late: number;
  meanLateness: number;
  worstLateness: number;
}

const TOLERANCE = 0.5 / TICK_RATE;

/**
 * The executor's clock, for one sleeper. A tick that wakes a little late is given the time at which
 * it was due, so that lateness does not add up and the rate stays fixed.
 */
export class Metronome implements Clock {
  readonly timing: Timing = { ticks: 0, late: 0, meanLateness: 0, worstLateness: 0 };
  private readonly clock: Clock;
  private reading: number | undefined;

  constructor(clock: Clock) {
    this.clock = clock;
  }

  now(): number {
    return (this.reading ??= this.clock.now());
  }

  async sleepUntil(due: number): Promise<void> {
    await this.clock.sleepUntil(due);
    const { timing } = this;
    const woke = this.clock.now();
    const lateness = Math.max(0, woke - due);
    timing.meanLateness += (lateness - timing.meanLateness) / ++timing.ticks;
    timing.worstLateness = Math.max(timing.worstLateness, lateness);
    if (lateness > TOLERANCE) timing.late++;
    this.reading = Math.max(this.now(), lateness > TOLERANCE ? woke : due);
  }
}
