import type { Message, Perception } from "../../executor/steering.ts";

/** The next search reaches this much further than the last needed to. */
const SLACK = 1.25;

/** Finds the few robots that are nearest to one, without listening to the whole of a crowd. */
export class Neighbours {
  /** The first `count` are those that were last found, the nearest first. */
  readonly messages: Message[] = [];
  count = 0;
  private readonly squares: Float64Array;
  private readonly most: number;
  private readonly reach: number;
  private range: number;

  constructor(most: number, reach: number) {
    this.squares = new Float64Array(most);
    this.most = most;
    this.reach = reach;
    this.range = reach;
  }

  find(perception: Perception): void {
    const { most, reach } = this;
    this.keepNearest(perception, this.range);
    if (this.count < most && this.range < reach) this.keepNearest(perception, reach);
    const enough = this.count < most ? reach : SLACK * Math.sqrt(this.squares[most - 1]);
    this.range = Math.min(reach, enough);
  }

  private keepNearest(perception: Perception, range: number): void {
    const { messages, squares, most } = this;
    const { self, now } = perception;
    let count = 0;
    for (const message of perception.neighbours(range)) {
      const x = offsetTo(message, self.pose, now, 0);
      const y = offsetTo(message, self.pose, now, 1);
      const z = offsetTo(message, self.pose, now, 2);
      const square = x * x + y * y + z * z;
      if (count === most && square >= squares[most - 1]) continue;
      let at = count < most ? count++ : most - 1;
      for (; at > 0 && squares[at - 1] > square; at--) {
        squares[at] = squares[at - 1];
        messages[at] = messages[at - 1];
      }
      squares[at] = square;
      messages[at] = message;
    }
    this.count = count;
  }
}

/** Along one axis, from a place to where a robot is now if it has gone on as it said. */
export function offsetTo(other: Message, from: Float64Array, now: number, axis: number): number {
  return other.pose[axis] + (now - other.measured) * other.velocity[axis] - from[axis];
}
