// Newton's divided differences. k! times the k-th, over any k + 1 times, is a weighted mean of the
// k-th derivative between them (the Hermite-Genocchi formula). It needs no even spacing, and unlike
// a fitted polynomial it never overshoots where the motion has a kink.

/** Speed, acceleration, jerk and snap are the orders 1 to 4. */
export const ORDERS = 4;

/** Differentiates the motion of some points as their samples come. */
export class Differences {
  /** For each order, less one: the size of each point's latest derivative. */
  readonly sizes: Float64Array[];
  /** For each order below the highest: each point's latest x, y and z. */
  private readonly table: Float64Array[];
  private readonly carried: Float64Array;
  private readonly times: number[] = [];

  constructor(count: number) {
    this.sizes = Array.from({ length: ORDERS }, () => new Float64Array(count));
    this.table = Array.from({ length: ORDERS }, () => new Float64Array(3 * count));
    this.carried = new Float64Array(3 * count);
  }

  /** Gives the highest order that there are now enough samples for. */
  add(time: number, points: Float64Array): number {
    const { carried, times } = this;
    if (times.unshift(time) > ORDERS + 1) times.pop();
    carried.set(points);
    for (let order = 1; order < times.length; order++) {
      const [before, sizes] = [this.table[order - 1], this.sizes[order - 1]];
      const rate = 1 / this.weightOf(order);
      for (let point = 0; point < sizes.length; point++) {
        let squared = 0;
        for (let at = 3 * point; at < 3 * point + 3; at++) {
          const derivative = (carried[at] - before[at]) * rate;
          before[at] = carried[at];
          carried[at] = derivative;
          squared += derivative * derivative;
        }
        sizes[point] = Math.sqrt(squared);
      }
    }
    this.table[times.length - 1]?.set(carried);
    return times.length - 1;
  }

  /** The moment on which the latest derivative of an order is centred. */
  timeOf(order: number): number {
    return this.times.slice(0, order + 1).reduce((sum, time) => sum + time) / (order + 1);
  }

  /** The share of the flight's time, in seconds, that it stands for. */
  weightOf(order: number): number {
    return (this.times[0] - this.times[order]) / order;
  }
}
