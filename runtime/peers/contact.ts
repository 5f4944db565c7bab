// What is known of one other process: its last report, its clock, and the link from it.
import type { Report } from "./report.ts";

/** Seconds a second by which two clocks may drift apart. */
const DRIFT = 2e-4;
/** How many reports the link is judged by. */
export const SAMPLE = 40;

export class Contact {
  readonly nonce: number;
  report!: Report;
  /** When it was last heard, by this process's clock. */
  heard = 0;
  /** Of its last signature. Only a later one is news. */
  timestamp = -Infinity;
  /** Added to a reading of its clock, this gives one of ours that is no later than the truth. */
  offset = -Infinity;
  private readonly arrivals: { serial: number; roundTrip: number }[] = [];

  constructor(nonce: number) {
    this.nonce = nonce;
  }

  get isMeasured(): boolean {
    return this.arrivals.length >= SAMPLE;
  }

  /** How many of its latest reports were sent, and how many of those were lost. */
  get tally(): { sent: number; lost: number } {
    const { arrivals } = this;
    const sent = arrivals.at(-1)!.serial - arrivals[0].serial + 1;
    return { sent, lost: sent - arrivals.length };
  }

  get quality(): number {
    return 1 - this.tally.lost / this.tally.sent;
  }

  /** Seconds, which nine in ten keep within. */
  get roundTrip(): number {
    const times = this.arrivals.map(({ roundTrip }) => roundTrip).sort((a, b) => a - b);
    return times[Math.floor(0.9 * times.length)];
  }

  /** It was sent at `time` by its clock, and no earlier than `earliest` by ours. */
  note(serial: number, time: number, earliest: number, now: number): void {
    this.offset = Math.max(this.offset - DRIFT * (now - this.heard), earliest - time);
    this.heard = now;
    if (this.arrivals.push({ serial, roundTrip: now - earliest }) > 2 * SAMPLE)
      this.arrivals.shift();
  }
}
