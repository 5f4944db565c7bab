import type { Random } from "../random.ts";
import { type Configuration, type Instance, NONE } from "./instance.ts";
import type { Graph } from "./roadmap.ts";

/** A hop outweighs every way of breaking a tie. */
const HOP = 64;
const HINDRANCE = 2;
/** Less than the noise's range of 1, so that a robot mostly keeps its direction, but not always. */
const TURN = 0.7;
/** Drawing a number costs more than all the rest of a move, so a table of them is used in turn. */
const NOISE = 4093;

/** Orders the nodes that a robot may go to next. */
export class Preferences {
  /** Where the robots were a step ago. */
  before: Configuration;
  private readonly instance: Instance;
  private readonly graph: Graph;
  private readonly standing: Int32Array;
  private readonly noise: Float64Array;
  private drawn = 0;
  private readonly costs: number[] = [];

  constructor(instance: Instance, standing: Int32Array, random: Random) {
    this.before = instance.starts;
    this.instance = instance;
    this.graph = instance.roadmap.graph;
    this.standing = standing;
    this.noise = Float64Array.from({ length: NOISE }, random);
  }

  /** The robot's own node and its neighbours, the best first. */
  rank(robot: number, here: number): number[] {
    const { offsets, targets } = this.graph;
    const { costs } = this;
    const nodes = [here];
    costs[0] = this.costOf(robot, here, here);
    for (let edge = offsets[here]; edge < offsets[here + 1]; edge++) {
      const cost = this.costOf(robot, here, targets[edge]);
      let place = nodes.length;
      for (; place > 0 && costs[place - 1] > cost; place--) {
        costs[place] = costs[place - 1];
        nodes[place] = nodes[place - 1];
      }
      costs[place] = cost;
      nodes[place] = targets[edge];
    }
    return nodes;
  }

  private costOf(robot: number, here: number, node: number): number {
    const { hops, bodies } = this.instance;
    const { offsets, targets } = this.graph;
    let cost = HOP * hops[robot][node] + this.noise[(this.drawn = (this.drawn + 1) % NOISE)];
    if (!bodies.goesOn(this.before[robot], here, node)) cost += TURN;
    // Stepping aside beats being pushed along a neighbour's way (Okumura and Nagai, 2025).
    for (let edge = offsets[here]; edge < offsets[here + 1]; edge++) {
      const other = this.standing[targets[edge]];
      if (other === NONE || targets[edge] === node) continue;
      if (hops[other][node] < hops[other][here]) cost += HINDRANCE;
    }
    return cost;
  }
}
