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

  /** The number of a ping, if one is due. */
  next(now: number): number | undefined {
    const last = this.sent.at(-1)?.time ?? -Infinity;
    this.now = now;
    if (now - last < (this.count < SURVEY ? QUICK : SLOW)) return undefined;
    if (this.sent.push({ seq: this.count, time: now }) > 2 * SURVEY) this.sent.shift();
    return this.count++;
  }

  answer(seq: number, now: number): void {
    const ping = this.sent.findLast((each) => each.seq === seq);
    if (ping) ping.roundTrip ??= now - ping.time;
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
