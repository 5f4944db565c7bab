import { distance, type Position } from "../geometry/vector.ts";

export interface Patience {
  /** Seconds for which no robot need move. */
  still: number;
  /** Seconds for which they may move and come no nearer the end. */
  astray: number;
}

/** Tells when some robots have stopped getting anywhere. */
export class StallWatch {
  private readonly patience: Patience;
  /** Metres that count as a move. */
  private readonly stride: number;
  private anchors: readonly Position[] = [];
  private moved: number;
  private least = Infinity;
  private gained: number;
  private isExcused = false;

  constructor(patience: Patience, stride: number, now: number) {
    this.patience = patience;
    this.stride = stride;
    this.moved = now;
    this.gained = now;
  }

  /** What is gained counts from now on. They must still keep moving. */
  excuse(now: number): void {
    this.gained = now;
    this.isExcused = true;
  }

  /** `left` is any measure, in metres, of the way still to go. */
  isStalled(now: number, places: readonly Position[], left: number): boolean {
    const { anchors, stride, patience } = this;
    const hasMoved =
      anchors.length !== places.length ||
      places.some((place, at) => distance(place, anchors[at]) > stride);
    if (hasMoved) [this.anchors, this.moved] = [places, now];
    if (this.isExcused) [this.least, this.isExcused] = [left, false];
    if (left < this.least - stride) [this.least, this.gained, this.moved] = [left, now, now];
    return now - this.moved > patience.still || now - this.gained > patience.astray;
  }
}
