import { boxesMeet, emptyBox, widenBox } from "./boxes.ts";

/** Takes two boxes' numbers, the lower first, and says whether to go on. */
export type PairVisitor = (first: number, second: number) => boolean;

const LEAF_SIZE = 6;

/**
 * A bounding volume hierarchy that finds the pairs that meet among boxes in space. Node n has the
 * children 2n and 2n + 1, which halve its stretch of `order` where it is widest.
 */
export class BoxTree {
  /** To be filled before each `build`. */
  readonly boxes: Float64Array;
  /** The boxes' numbers, with neighbours in space mostly side by side. */
  readonly order: Int32Array;
  private readonly keys: Float64Array;
  private readonly nodes: Float64Array;
  /** Each node's stretch of `order`: its start, then its end. */
  private readonly ranges: Int32Array;
  private readonly firstLeaf: number;

  constructor(count: number) {
    this.boxes = new Float64Array(6 * count);
    this.order = Int32Array.from({ length: count }, (_, index) => index);
    this.keys = new Float64Array(count);
    this.firstLeaf = 2 ** Math.ceil(Math.log2(Math.max(1, count / LEAF_SIZE)));
    this.nodes = new Float64Array(12 * this.firstLeaf);
    this.ranges = new Int32Array(4 * this.firstLeaf);
    this.ranges[3] = count;
  }

  build(): void {
    const { boxes, order, keys, nodes, ranges, firstLeaf } = this;
    for (let node = 1; node < 2 * firstLeaf; node++) {
      const start = ranges[2 * node];
      const end = ranges[2 * node + 1];
      const at = 6 * node;
      emptyBox(nodes, at);
      for (let place = start; place < end; place++) widenBox(nodes, at, boxes, 6 * order[place]);
      if (node >= firstLeaf) continue;

      const axis = this.widestSpread(start, end);
      for (let place = start; place < end; place++) keys[place] = this.centreOf(place, axis);
      const middle = (start + end) >> 1;
      this.select(start, end - 1, middle);
      ranges[4 * node] = start;
      ranges[4 * node + 1] = ranges[4 * node + 2] = middle;
      ranges[4 * node + 3] = end;
    }
  }

  /** Visits each pair of boxes that meet, once, and says whether it came to the end. */
  visitPairs(visit: PairVisitor, a = 1, b = 1): boolean {
    if (a !== b && !boxesMeet(this.nodes, 6 * a, 6 * b)) return true;
    if (a >= this.firstLeaf) return this.visitLeaves(visit, a, b);
    return (
      this.visitPairs(visit, 2 * a, 2 * b) &&
      this.visitPairs(visit, 2 * a + 1, 2 * b + 1) &&
      this.visitPairs(visit, 2 * a, 2 * b + 1) &&
      (a === b || this.visitPairs(visit, 2 * a + 1, 2 * b))
    );
  }

  private visitLeaves(visit: PairVisitor, a: number, b: number): boolean {
    const { boxes, order, ranges } = this;
    for (let i = ranges[2 * a]; i < ranges[2 * a + 1]; i++) {
      const first = order[i];
      for (let j = a === b ? i + 1 : ranges[2 * b]; j < ranges[2 * b + 1]; j++) {
        const second = order[j];
        if (!boxesMeet(boxes, 6 * first, 6 * second)) continue;
        if (!(first < second ? visit(first, second) : visit(second, first))) return false;
      }
    }
    return true;
  }

  /** Twice the centre, and 0 for an endless box. */
  private centreOf(place: number, axis: number): number {
    const at = 6 * this.order[place] + axis;
    return this.boxes[at] + this.boxes[at + 3] || 0;
  }

  /** The axis along which a sample of the centres lies furthest apart. */
  private widestSpread(start: number, end: number): number {
    const stride = 1 + ((end - start) >> 4);
    let widest = 0;
    let most = 0;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let place = start; place < end; place += stride) {
        const centre = this.centreOf(place, axis);
        if (centre < low) low = centre;
        if (centre > high) high = centre;
      }
      if (high - low <= most) continue;
      most = high - low;
      widest = axis;
    }
    return widest;
  }

  /** Hoare's selection: no key before `middle` is left above one from there on. */
  private select(left: number, right: number, middle: number): void {
    const { order, keys } = this;
    while (left < right) {
      const pivot = keys[middle];
      let i = left;
      let j = right;
      while (i <= j) {
        while (keys[i] < pivot) i++;
        while (keys[j] > pivot) j--;
        if (i > j) break;
        const key = keys[i];
        const box = order[i];
        keys[i] = keys[j];
        order[i++] = order[j];
        keys[j] = key;
        order[j--] = box;
      }
      if (j < middle) left = i;
      if (middle < i) right = j;
    }
  }
}
