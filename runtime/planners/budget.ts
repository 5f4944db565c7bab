/** Bounds a search by counting its work, so that the result does not depend on the machine. */
export class Budget {
  left: number;

  constructor(work: number) {
    this.left = work;
  }

  get spent(): boolean {
    return this.left <= 0;
  }

  spend(work: number): void {
    this.left -= work;
  }
}

/** Seconds, from any origin. */
export type Stopwatch = () => number;

/** The work between two readings of the clock: well under a millisecond. */
const READING = 10_000;

/** Bounds a search by the time that it takes, for a user who has asked for that. */
export class Deadline extends Budget {
  private readonly clock: Stopwatch;
  private readonly end: number;

  constructor(clock: Stopwatch, end: number) {
    super(0);
    this.clock = clock;
    this.end = end;
  }

  override get spent(): boolean {
    if (this.left <= 0 && this.clock() < this.end) this.left = READING;
    return this.left <= 0;
  }
}
