import type { RobotState } from "../executor/driver.ts";

/** The most ticks that a rehearsal may take, summed over its robots. */
export const MOST_TICKS = 4_000_000;

/** What one robot did, tick by tick. */
export class Recording {
  private readonly values: number[] = [];

  get length(): number {
    return this.values.length / 8;
  }

  add({ pose, velocity }: RobotState): void {
    for (const value of pose) this.values.push(value);
    for (const value of velocity) this.values.push(value);
  }

  /** Of x, y, z or yaw, or of its rate. */
  value(tick: number, axis: number, derivative: 0 | 1 = 0): number {
    return this.values[8 * tick + 4 * derivative + axis];
  }
}
