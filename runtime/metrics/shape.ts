import type { Vector3 } from "../../compiler/ir/world.ts";

/** The size of a group at a moment. `FormationMeasures` says what each figure is. */
export interface Shape {
  centroid: Vector3;
  area: number;
  radius: number;
  separation: number;
  spread: number;
}

/** A level direction along which no row, column or diagonal of a formation lines up. */
const [EAST, NORTH] = [Math.cos(0.5), Math.sin(0.5)];

/**
 * Measures a group again and again. The points stay sorted along one direction, which serves both
 * Andrew's monotone chain and a sweep for the closest pair, and costs little as they move little.
 */
export class ShapeGauge {
  private readonly order: Uint32Array;
  /** By point, from the centroid. */
  private readonly along: Float64Array;
  private readonly across: Float64Array;
  private readonly chain: Uint32Array;
  private isSorted = false;

  constructor(count: number) {
    this.order = Uint32Array.from({ length: count }, (_, point) => point);
    this.along = new Float64Array(count);
    this.across = new Float64Array(count);
    this.chain = new Uint32Array(count);
  }

  /** `points` holds x, y and z of each. */
  measure(points: Float64Array): Shape {
    const { along, across } = this;
    const count = along.length;
    const centroid: Vector3 = [0, 0, 0];
    for (let at = 0; at < points.length; at += 3) {
      for (let axis = 0; axis < 3; axis++) centroid[axis] += points[at + axis];
    }
    for (let axis = 0; axis < 3; axis++) centroid[axis] /= count;
    if (count < 2) return { centroid, area: 0, radius: 0, separation: 0, spread: 0 };

    let [furthest, total] = [0, 0];
    for (let point = 0; point < count; point++) {
      const x = points[3 * point] - centroid[0];
      const y = points[3 * point + 1] - centroid[1];
      const z = points[3 * point + 2] - centroid[2];
      const squared = x * x + y * y + z * z;
      if (squared > furthest) furthest = squared;
      total += squared;
      along[point] = EAST * x + NORTH * y;
      across[point] = EAST * y - NORTH * x;
    }
    this.sort();
    return {
      centroid,
      area: Math.max(0, this.halfArea(1) + this.halfArea(-1)),
      radius: Math.sqrt(furthest),
      separation: this.closest(points),
      // The squared distances between all pairs add up to `count` times those from the centroid.
      spread: Math.sqrt((2 * total) / (count - 1)),
    };
  }

  private sort(): void {
    const { order, along, across } = this;
    const compare = (a: number, b: number): number => along[a] - along[b] || across[a] - across[b];
    if (!this.isSorted) order.sort(compare);
    this.isSorted = true;
    for (let index = 1; index < order.length; index++) {
      const point = order[index];
      let place = index;
      for (; place > 0 && compare(order[place - 1], point) > 0; place--) {
        order[place] = order[place - 1];
      }
      order[place] = point;
    }
  }

  /** The shoelace sum over the hull's lower chain, or backwards over its upper one. */
  private halfArea(direction: 1 | -1): number {
    const { order, along, across, chain } = this;
    let size = 0;
    for (let index = 0; index < order.length; index++) {
      const point = order[direction > 0 ? index : order.length - 1 - index];
      for (; size >= 2; size--) {
        const a = chain[size - 2];
        const b = chain[size - 1];
        const turn =
          (along[b] - along[a]) * (across[point] - across[a]) -
          (across[b] - across[a]) * (along[point] - along[a]);
        if (turn > 0) break;
      }
      chain[size++] = point;
    }
    let sum = 0;
    for (let at = 1; at < size; at++) {
      sum += along[chain[at - 1]] * across[chain[at]] - along[chain[at]] * across[chain[at - 1]];
    }
    return sum / 2;
  }

  private closest(points: Float64Array): number {
    const { order, along, across } = this;
    let least = Infinity;
    for (let low = 0; low < order.length; low++) {
      const a = order[low];
      for (let high = low + 1; high < order.length; high++) {
        const b = order[high];
        const x = along[b] - along[a];
        if (x * x >= least) break;
        const y = across[b] - across[a];
        const z = points[3 * b + 2] - points[3 * a + 2];
        const squared = x * x + y * y + z * z;
        if (squared < least) least = squared;
      }
    }
    return Math.sqrt(least);
  }
}
