import type { Graph } from "./graph.ts";
import type { Configuration, Instance } from "./instance.ts";

/** Orders the nodes that a robot may go to next, by some rule. */
export abstract class Ranking {
  /** Each robot's last ranking, `stride` places apart. */
  readonly ranked: Int32Array;
  readonly stride: number;
  /** Where the robots were a step ago. */
  before: Configuration;
  /** Where each robot's guide path leads next, if there are any. */
  guide: Configuration | undefined;
  protected readonly graph: Graph;
  /** Of the choices that are being ranked. */
  protected readonly costs: Float64Array;

  constructor({ roadmap: { graph }, starts }: Instance) {
    this.graph = graph;
    this.stride = graph.mostNeighbours + 1;
    this.ranked = new Int32Array(starts.length * this.stride);
    this.costs = new Float64Array(this.stride);
    this.before = starts;
  }

  /** Ranks the robot's own node and its neighbours, the best first, and gives their number. */
  abstract rank(robot: number, here: number): number;

  /** Ranks them anew, for a robot that is to back out of a corridor. */
  abstract rankBackwards(robot: number, here: number, count: number): void;

  /** Whether it is known, with no ranking, that the robot wants to be where it is. */
  abstract stays(robot: number, here: number): boolean;

  list(robot: number, here: number): number[] {
    const first = robot * this.stride;
    return [...this.ranked.subarray(first, first + this.rank(robot, here))];
  }

  protected sort(first: number, count: number): void {
    const { ranked, costs } = this;
    for (let choice = 1; choice < count; choice++) {
      const cost = costs[choice];
      const node = ranked[first + choice];
      let place = choice;
      for (; place > 0 && costs[place - 1] > cost; place--) {
        costs[place] = costs[place - 1];
        ranked[first + place] = ranked[first + place - 1];
      }
      costs[place] = cost;
      ranked[first + place] = node;
    }
  }
}
