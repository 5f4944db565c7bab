// Two robots that must trade places in a corridor would push each other back and forth for ever.
// Instead one backs out to a junction and draws the other after it. See Okumura, "Improving LaCAM
// for scalable eventually optimal multi-agent pathfinding" (2023).
import { type Instance, NONE } from "./instance.ts";
import type { Graph } from "./graph.ts";

/** What lies ahead in a corridor, where that is not a single node. */
const DEAD_END = -1;
const JUNCTION = -2;

export class Corridors {
  private readonly instance: Instance;
  private readonly graph: Graph;
  private readonly standing: Int32Array;

  /** `standing` holds the robot at each node, and is kept up to date by its owner. */
  constructor(instance: Instance, standing: Int32Array) {
    this.instance = instance;
    this.graph = instance.roadmap.graph;
    this.standing = standing;
  }

  /** The robot, if any, for which one at `here` should back away instead of going `ahead`. */
  findPartner(robot: number, here: number, ahead: number, next: Int32Array): number {
    if (ahead === here) return NONE;
    const { standing, graph } = this;
    const facing = standing[ahead];
    if (facing !== NONE && next[facing] === NONE && this.mustTrade(robot, facing, here, ahead)) {
      if (this.canBackOut(ahead, here)) return facing;
    }
    // Going in ahead of one that has further to go would only mean coming out again.
    for (let edge = graph.offsets[here]; edge < graph.offsets[here + 1]; edge++) {
      const behind = standing[graph.targets[edge]];
      if (behind === NONE || behind === facing) continue;
      if (this.mustTrade(behind, robot, here, ahead) && this.canBackOut(ahead, here)) return behind;
    }
    return NONE;
  }

  /** Whether pushing the other along as far as helps would still leave it wanting to come back past. */
  private mustTrade(pusher: number, other: number, from: number, to: number): boolean {
    const { hops, goals } = this.instance;
    // In the open that is settled with no look at a table, which might have to be filled further.
    if (goals[pusher] !== from && this.beyond(from, to) === JUNCTION) return false;
    let back = from;
    let front = to;
    let left = hops.from(pusher, back);
    for (; hops.known(pusher, front) < left; left--) {
      const beyond = this.beyond(back, front);
      if (beyond === JUNCTION) return false;
      if (beyond === DEAD_END) break;
      back = front;
      front = beyond;
    }
    const isPressing = left === 0 || hops.known(pusher, front) < left;
    return isPressing && hops.from(other, back) < hops.known(other, front);
  }

  private canBackOut(from: number, to: number): boolean {
    for (let back = from, front = to; front !== from;) {
      const beyond = this.beyond(back, front);
      if (beyond < 0) return beyond === JUNCTION;
      back = front;
      front = beyond;
    }
    return false;
  }

  /** A niche in which a robot has reached its goal is no way on. */
  private beyond(back: number, front: number): number {
    const { offsets, targets } = this.graph;
    let found = DEAD_END;
    for (let edge = offsets[front]; edge < offsets[front + 1]; edge++) {
      const node = targets[edge];
      const robot = this.standing[node];
      const niche = offsets[node + 1] - offsets[node] === 1;
      if (node === back || (niche && robot !== NONE && this.instance.goals[robot] === node))
        continue;
      if (found !== DEAD_END) return JUNCTION;
      found = node;
    }
    return found;
  }
}
