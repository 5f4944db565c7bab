import { NONE } from "../instance.ts";
import type { Path } from "../paths.ts";

/** Who is at each node at each step. A robot stays where its path ends. */
export class Reservations {
  /** No step is later than this. */
  readonly horizon: number;
  /** A bit for each node and step, so that a search passes over 32 steps at a time. */
  private readonly taken: Int32Array;
  private readonly words: number;
  /** An entry means something only while its bit is set. */
  private readonly owners: Uint16Array;

  constructor(nodes: number, horizon: number) {
    this.horizon = horizon;
    this.words = (horizon >> 5) + 1;
    this.taken = new Int32Array(nodes * this.words);
    this.owners = new Uint16Array(nodes * (horizon + 1));
  }

  reserve(robot: number, path: Path): void {
    const { owners } = this;
    const steps = this.horizon + 1;
    const arrival = path.length - 1;
    for (let time = 0; time < arrival; time++) owners[path[time] * steps + time] = robot;
    owners.fill(robot, path[arrival] * steps + arrival, (path[arrival] + 1) * steps);
    this.flip(path);
  }

  release(path: Path): void {
    this.flip(path);
  }

  ownerOf(node: number, time: number): number {
    const isTaken = (this.taken[node * this.words + (time >> 5)] >>> time) & 1;
    return isTaken ? this.owners[node * (this.horizon + 1) + time] : NONE;
  }

  /** The robot, if any, that a move which ends at a time would meet head on. */
  oncoming(from: number, to: number, time: number): number {
    const other = this.ownerOf(from, time);
    return other !== NONE && other === this.ownerOf(to, time - 1) ? other : NONE;
  }

  /** The first step from a time on at which a node is free, or else one beyond the horizon. */
  nextFree(node: number, time: number): number {
    return this.nextOf(node, time, -1);
  }

  nextTaken(node: number, time: number): number {
    return this.nextOf(node, time, 0);
  }

  /** The step from which a node is free for good. */
  freeFrom(node: number): number {
    for (let word = this.words - 1; word >= 0; word--) {
      const bits = this.taken[node * this.words + word];
      if (bits !== 0) return 32 * word + 32 - Math.clz32(bits);
    }
    return 0;
  }

  private nextOf(node: number, time: number, inversion: number): number {
    const { taken, words } = this;
    let mask = -1 << time;
    for (let word = time >> 5; word < words; word++) {
      const bits = (taken[node * words + word] ^ inversion) & mask;
      if (bits !== 0) return Math.min(32 * word + 31 - Math.clz32(bits & -bits), this.horizon + 1);
      mask = -1;
    }
    return this.horizon + 1;
  }

  private flip(path: Path): void {
    const { taken, words } = this;
    const arrival = path.length - 1;
    for (let time = 0; time < arrival; time++) taken[path[time] * words + (time >> 5)] ^= 1 << time;
    const goal = path[arrival] * words;
    taken[goal + (arrival >> 5)] ^= -1 << arrival;
    for (let word = (arrival >> 5) + 1; word < words; word++) taken[goal + word] ^= -1;
  }
}
