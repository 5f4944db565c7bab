// Puts a drone's time stamps on this computer's clock, and tells which of them cannot be true.

/** Seconds after which the 24 bits of a stamp begin again. */
const WRAP = 2 ** 24 / 1000;
/** Seconds by which a sample may be quicker than the quickest so far, or slower. */
const [EARLY, LATE] = [0.5, 5];
/** Seconds over which the quickest is taken, so that the two clocks may drift. */
const MEMORY = 4;
/** The drone's clock is believed, or believed anew, when this many samples in a row agree on it. */
const WITNESSES = 3;
/** Seconds without a believable sample before that can happen anew. */
const DOUBT = 0.5;

interface Arrival {
  /** Seconds on the drone's clock, and on ours. */
  sent: number;
  came: number;
}

export class Stamps {
  /** How often the drone's clock has been set back since it was first read: its restarts. */
  restarts = 0;
  private believed: Arrival[] = [];
  private doubted: Arrival[] = [];

  /** When a sample would have come if it had been as quick as the quickest, if it is believable. */
  place(stamp: number, now: number): number | undefined {
    let arrival = follow(this.believed, stamp, now);
    if (arrival) this.doubted = [];
    else arrival = this.doubt(stamp, now);
    if (!arrival) return undefined;
    this.believed = [...this.believed.filter(({ came }) => came > now - MEMORY), arrival];
    return arrival.sent + offsetOf(this.believed);
  }

  private doubt(stamp: number, now: number): Arrival | undefined {
    const last = this.believed.at(-1);
    const next = follow(this.doubted, stamp, now);
    const agrees = next && next.sent > this.doubted.at(-1)!.sent;
    this.doubted = agrees ? [...this.doubted, next] : [{ sent: stamp / 1000, came: now }];
    if (this.doubted.length < WITNESSES || now - (last?.came ?? -Infinity) < DOUBT)
      return undefined;
    if (last && next!.came - next!.sent > offsetOf(this.believed) + EARLY) this.restarts++;
    this.believed = this.doubted.splice(0);
    return this.believed.pop();
  }
}

function offsetOf(arrivals: readonly Arrival[]): number {
  return arrivals.reduce((least, { sent, came }) => Math.min(least, came - sent), Infinity);
}

/** The arrival, with its stamp unwrapped, if it fits the clock that the others show. */
function follow(arrivals: readonly Arrival[], stamp: number, now: number): Arrival | undefined {
  if (arrivals.length === 0) return undefined;
  const expected = now - offsetOf(arrivals);
  const sent = stamp / 1000 + WRAP * Math.round((expected - stamp / 1000) / WRAP);
  return sent <= expected + EARLY && sent >= expected - LATE ? { sent, came: now } : undefined;
}
