import { describeLink } from "./checklist.ts";

/** Seconds between pings: until so many have been sent, and afterwards. */
const [QUICK, SLOW] = [0.05, 0.5];
const SURVEY = 40;
/** Seconds after which a ping that has no answer is lost. */
const LATE = 1;

/** Measures a link by its latest pings. */
export class Pings {
  private readonly sent: { seq: number; time: number; roundTrip?: number }[] = [];
  private count = 0;
  private now = 0;

  /** Enough have been answered, or given up, to judge by. */
  get isMeasured(): boolean {
    return this.settled.length >= SURVEY;
  }

  /** The share of packets that get through one way. */
  get quality(): number {
    return Math.sqrt(this.times.length / this.settled.length) || 0;
  }

  /** Seconds, which nine in ten keep within. */
  get roundTrip(): number {
    const times = this.times.sort((a, b) => a - b);
    return times[Math.floor(0.9 * times.length)] ?? 0;
  }

  get description(): string {
    return describeLink(this.quality, this.roundTrip);
  }

  /** How many have been sent since the last that was answered. */
  get unanswered(): number {
    return (
      this.sent.length - 1 - this.sent.findLastIndex(({ roundTrip }) => roundTrip !== undefined)
    );
  }

  isDue(now: number): boolean {
    this.now = now;
    return now - (this.sent.at(-1)?.time ?? -Infinity) >= (this.count < SURVEY ? QUICK : SLOW);
  }

  /** Gives the ping's number, from 0. */
  send(now: number): number {
    this.now = now;
    if (this.sent.push({ seq: this.count, time: now }) > 2 * SURVEY) this.sent.shift();
    return this.count++;
  }

  /** Gives its round trip, unless it is forgotten. */
  answer(seq: number, now: number): number | undefined {
    const ping = this.sent.findLast((each) => each.seq === seq);
    return ping && (ping.roundTrip ??= now - ping.time);
  }

  private get settled(): unknown[] {
    return this.sent.filter(
      ({ time, roundTrip }) => roundTrip !== undefined || this.now - time > LATE,
    );
  }

  private get times(): number[] {
    return this.sent.flatMap(({ roundTrip }) => roundTrip ?? []);
  }
}
