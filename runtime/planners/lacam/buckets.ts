import { NONE } from "./instance.ts";

/**
 * The states of a search through space and time, in a queue with small whole keys. Of those with one
 * key the latest comes out first, so a search runs on to its end where nothing hinders it.
 */
export class Buckets {
  readonly nodes: Int32Array;
  readonly times: Int32Array;
  readonly parents: Int32Array;
  /** The key of the state that came out last. */
  key = 0;
  private size = 0;
  private highest = 0;
  private readonly tops: Int32Array;
  private readonly below: Int32Array;

  constructor(states: number, keys: number) {
    this.nodes = new Int32Array(states);
    this.times = new Int32Array(states);
    this.parents = new Int32Array(states);
    this.below = new Int32Array(states);
    this.tops = new Int32Array(keys).fill(NONE);
  }

  /** How many states have been made since it was cleared. */
  get count(): number {
    return this.size;
  }

  clear(): void {
    this.tops.fill(NONE, this.key, this.highest + 1);
    this.size = this.highest = 0;
    this.key = this.tops.length;
  }

  /** Gives the state's number, or `NONE` where there is no room for it or its key. */
  push(key: number, node: number, time: number, parent: number): number {
    if (this.size === this.nodes.length || key >= this.tops.length) return NONE;
    const state = this.size++;
    this.nodes[state] = node;
    this.times[state] = time;
    this.parents[state] = parent;
    this.below[state] = this.tops[key];
    this.tops[key] = state;
    if (key < this.key) this.key = key;
    if (key > this.highest) this.highest = key;
    return state;
  }

  pop(): number {
    for (; this.key <= this.highest; this.key++) {
      const state = this.tops[this.key];
      if (state === NONE) continue;
      this.tops[this.key] = this.below[state];
      return state;
    }
    return NONE;
  }
}
