// The rule of a mission's second attempt. It minds neither guides nor robots that have arrived, and
// so finds other schedules. Released missions meet their deadlines by these very schedules: a change
// to its costs, or to the order of its draws, would refuse some of them.
import { dot, subtract } from "../../geometry/vector.ts";
import type { Random } from "../random.ts";
import { type Instance, NONE } from "./instance.ts";
import { Ranking } from "./ranking.ts";

const [HOP, HINDRANCE, TURN] = [64, 2, 0.7];
const DRAWS = 4093;

export class PlainPreferences extends Ranking {
  private readonly instance: Instance;
  private readonly standing: Int32Array;
  private readonly noise: Float64Array;
  private drawn = 0;

  constructor(instance: Instance, standing: Int32Array, random: Random) {
    super(instance);
    this.instance = instance;
    this.standing = standing;
    this.noise = Float64Array.from({ length: DRAWS }, random);
  }

  rank(robot: number, here: number): number {
    const { offsets, targets } = this.graph;
    const [first, count] = [robot * this.stride, offsets[here + 1] - offsets[here] + 1];
    for (let choice = 0; choice < count; choice++) {
      const node = choice === 0 ? here : targets[offsets[here] + choice - 1];
      this.ranked[first + choice] = node;
      this.costs[choice] = this.costOf(robot, here, node);
    }
    this.sort(first, count);
    return count;
  }

  rankBackwards(robot: number, _here: number, count: number): void {
    this.ranked.subarray(robot * this.stride, robot * this.stride + count).reverse();
  }

  stays(): boolean {
    return false;
  }

  private costOf(robot: number, here: number, node: number): number {
    const { hops, roadmap } = this.instance;
    const { offsets, targets } = this.graph;
    const { positions } = roadmap;
    let cost = HOP * hops.from(robot, node) + this.noise[(this.drawn = (this.drawn + 1) % DRAWS)];
    const behind = subtract(positions[here], positions[this.before[robot]]);
    if (dot(behind, subtract(positions[node], positions[here])) <= 1e-12) cost += TURN;
    for (let edge = offsets[here]; edge < offsets[here + 1]; edge++) {
      const other = this.standing[targets[edge]];
      if (other === NONE || targets[edge] === node) continue;
      if (hops.from(other, node) < hops.from(other, here)) cost += HINDRANCE;
    }
    return cost;
  }
}
