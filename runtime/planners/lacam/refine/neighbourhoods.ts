// Which robots to plan anew together: one that is late, and those that make it so.
import type { Random } from "../../random.ts";
import { type Instance, NONE } from "../instance.ts";
import type { Path } from "../paths.ts";
import type { Reservations } from "./reservations.ts";

/** Small groups are planned quickly and often succeed. Larger ones undo knots that those cannot. */
const SIZES = [2, 2, 3, 3, 4, 4, 6, 10];
const WALKS = 8;
/** The share of the walks that look at a goal, and not along a way. */
const AT_GOAL = 0.25;

export class Neighbourhoods {
  private readonly instance: Instance;
  private readonly paths: readonly Path[];
  private readonly reservations: Reservations;
  private readonly random: Random;
  /** The steps that each robot would take alone. */
  private readonly least: Int32Array;

  /** The paths and their reservations are kept up to date by their owner. */
  constructor(
    instance: Instance,
    paths: readonly Path[],
    reservations: Reservations,
    least: Int32Array,
    random: Random,
  ) {
    this.instance = instance;
    this.paths = paths;
    this.reservations = reservations;
    this.least = least;
    this.random = random;
  }

  /** In the order to plan them in. `delay` is the sum of all the robots' delays, and not 0. */
  draw(delay: number, forLast: boolean): number[] {
    const group = [forLast ? this.lastToArrive() : this.late(this.below(delay))];
    const size = SIZES[this.below(SIZES.length)];
    for (let walk = 0; walk < WALKS && group.length < size; walk++) {
      const robot = group[walk === 0 ? 0 : this.below(group.length)];
      if (this.random() < AT_GOAL) this.addVisitors(robot, group, size);
      else this.addBlockers(robot, group, size);
    }
    // Half of the time, the late one has the first choice.
    for (let at = this.below(2); at < group.length - 1; at++) {
      const other = at + this.below(group.length - at);
      [group[at], group[other]] = [group[other], group[at]];
    }
    return group;
  }

  private below(count: number): number {
    return Math.floor(this.random() * count);
  }

  /** The robot to which one step of all the delay belongs. */
  private late(step: number): number {
    for (let robot = 0, sum = 0; ; robot++) {
      sum += this.paths[robot].length - 1 - this.least[robot];
      if (sum > step) return robot;
    }
  }

  private lastToArrive(): number {
    const { paths } = this;
    return paths.reduce(
      (last, path, robot) => (path.length > paths[last].length ? robot : last),
      0,
    );
  }

  /** Those that come over a robot's goal when it could be there, the latest first. */
  private addVisitors(robot: number, group: number[], size: number): void {
    const goal = this.instance.goals[robot];
    const arrival = this.paths[robot].length - 1;
    for (let time = arrival - 1; time >= this.least[robot] && group.length < size; time--) {
      join(group, this.reservations.ownerOf(goal, time));
    }
  }

  /** Those that it would meet if it left its path somewhere, and made for its goal. */
  private addBlockers(robot: number, group: number[], size: number): void {
    const { reservations } = this;
    const { hops, roadmap } = this.instance;
    const { offsets, targets } = roadmap.graph;
    const path = this.paths[robot];
    let time = this.below(path.length);
    if (time + hops.from(robot, path[time]) === path.length - 1) time = this.below(time);
    for (let node = path[time], left = hops.from(robot, node); left > 0; left--) {
      const from = node;
      const count = offsets[from + 1] - offsets[from];
      for (let choice = this.below(count); hops.known(robot, node) >= left; choice++) {
        node = targets[offsets[from] + (choice % count)];
      }
      join(group, reservations.ownerOf(node, ++time));
      if (group.length < size) join(group, reservations.oncoming(from, node, time));
      if (group.length >= size) return;
    }
  }
}

function join(group: number[], robot: number): void {
  if (robot !== NONE && !group.includes(robot)) group.push(robot);
}
