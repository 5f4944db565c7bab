import type { RobotState } from "../executor/driver.ts";

/** Summed over the robots: what any rehearsal may take, and what a large swarm's may, which is 800 MB. */
const [LEAST_LIMIT, GREATEST_LIMIT] = [4_000_000, 12_000_000];
/** Ten minutes. */
const SWARM_TICKS = 12_000;

/** The most ticks that a rehearsal may take. */
export function mostTicksFor(robots: number): number {
  return Math.min(GREATEST_LIMIT, Math.max(LEAST_LIMIT, SWARM_TICKS * robots)) / robots;
}

/** A pose and a velocity. */
const TICK_SIZE = 8;
const BLOCK_TICKS = 128;

/** What one robot did, tick by tick. It is kept in blocks, which lie outside the heap and are never copied. */
export class Recording {
  length = 0;
  private readonly blocks: Float64Array[] = [];

  add({ pose, velocity }: RobotState): void {
    const at = TICK_SIZE * (this.length++ % BLOCK_TICKS);
    if (at === 0) this.blocks.push(new Float64Array(TICK_SIZE * BLOCK_TICKS));
    const block = this.blocks[this.blocks.length - 1];
    block.set(pose, at);
    block.set(velocity, at + 4);
  }

  /** Of x, y, z or yaw, or of its rate. */
  value(tick: number, axis: number, derivative: 0 | 1 = 0): number {
    const block = this.blocks[Math.floor(tick / BLOCK_TICKS)];
    return block[TICK_SIZE * (tick % BLOCK_TICKS) + 4 * derivative + axis];
  }
}
