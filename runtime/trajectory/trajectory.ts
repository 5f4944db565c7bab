import type { Piece } from "../../compiler/ir/piece.ts";
import { evaluate } from "./polynomial.ts";

/** One robot's pieces, to be read at any time. It stands still before them and after. */
export class Trajectory {
  readonly duration: number;
  private readonly pieces: readonly Piece[];
  private readonly starts: Float64Array;
  /** The piece read last, which is most often the one wanted next. */
  private current = 0;

  /** There is at least one piece. */
  constructor(pieces: readonly Piece[]) {
    this.pieces = pieces;
    this.starts = new Float64Array(pieces.length + 1);
    pieces.forEach(({ duration }, at) => (this.starts[at + 1] = this.starts[at] + duration));
    this.duration = this.starts[pieces.length];
  }

  /** Writes x, y, z and yaw, or a derivative of them. */
  sample(time: number, out: Float64Array, derivative = 0): void {
    const within = Math.min(Math.max(time, 0), this.duration);
    if (within !== time && derivative > 0) {
      out.fill(0, 0, 4);
      return;
    }
    const at = this.pieceAt(within);
    const { x, y, z, yaw } = this.pieces[at];
    const local = within - this.starts[at];
    out[0] = evaluate(x, local, derivative);
    out[1] = evaluate(y, local, derivative);
    out[2] = evaluate(z, local, derivative);
    out[3] = evaluate(yaw, local, derivative);
  }

  private pieceAt(time: number): number {
    const { starts, current } = this;
    if (starts[current] <= time && time < starts[current + 1]) return current;
    let [low, high] = [0, this.pieces.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= time) low = middle;
      else high = middle - 1;
    }
    return (this.current = low);
  }
}
