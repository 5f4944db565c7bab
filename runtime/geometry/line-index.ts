import type { Position } from "./vector.ts";

const LEAF_SIZE = 3;
/** Stands in for no movement along an axis, so that its reciprocal is finite. */
const NO_MOVEMENT = 1e-200;

/**
 * A bounding volume hierarchy that finds the boxes along a line, the nearer ones first. A search by
 * rectangle would gather half the map for a long diagonal, where the first box often settles it.
 */
export class LineIndex {
  private readonly extents: readonly number[];
  private readonly items: Int32Array;
  /** Six numbers a node, like `extents`. */
  private readonly boxes: number[] = [];
  /**
   * Two numbers a node. A leaf has the range of its items. A fork, whose lower child comes next, has
   * the complement of the axis that it divides, and its higher child.
   */
  private readonly links: number[] = [];
  private readonly stack: number[] = [];
  private readonly ray = new Float64Array(9);

  /** `extents` has six numbers a box: its lowest x, y and z, then its highest. Only z may be infinite. */
  constructor(extents: readonly number[], items: Int32Array) {
    this.extents = extents;
    this.items = items;
    if (items.length > 0) this.build(0, items.length);
  }

  /** The first box that fails a test, of those that come within `reach` of a line along every axis. */
  findFailing(
    from: Position,
    to: Position,
    reach: number,
    passes: (item: number) => boolean,
  ): number | undefined {
    const { boxes, links, items, extents, stack, ray } = this;
    if (items.length === 0) return undefined;
    for (let axis = 0; axis < 3; axis++) {
      ray[axis] = from[axis] + reach;
      ray[axis + 3] = from[axis] - reach;
      ray[axis + 6] = 1 / (to[axis] - from[axis] || NO_MOVEMENT);
    }
    stack[0] = 0;
    for (let depth = 1; depth > 0;) {
      const node = stack[--depth];
      if (misses(ray, boxes, node * 6)) continue;
      const first = links[node * 2];
      const second = links[node * 2 + 1];
      if (first < 0) {
        const rises = ray[~first + 6] > 0;
        stack[depth++] = rises ? second : node + 1;
        stack[depth++] = rises ? node + 1 : second;
        continue;
      }
      for (let at = first; at < second; at++) {
        if (!misses(ray, extents, items[at] * 6) && !passes(items[at])) return items[at];
      }
    }
    return undefined;
  }

  private build(start: number, end: number): number {
    const { boxes, links, items, extents } = this;
    const node = links.push(start, end) / 2 - 1;
    boxes.push(Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity);
    if (end - start <= LEAF_SIZE) {
      for (let at = start; at < end; at++) this.enclose(node, extents, items[at]);
      return node;
    }
    const { axis, middle } = this.divide(start, end);
    this.enclose(node, boxes, this.build(start, middle));
    const higher = this.build(middle, end);
    this.enclose(node, boxes, higher);
    links[node * 2] = ~axis;
    links[node * 2 + 1] = higher;
    return node;
  }

  private enclose(node: number, source: readonly number[], box: number): void {
    const { boxes } = this;
    for (let low = 0, high = 3; low < 3; low++, high++) {
      boxes[node * 6 + low] = Math.min(boxes[node * 6 + low], source[box * 6 + low]);
      boxes[node * 6 + high] = Math.max(boxes[node * 6 + high], source[box * 6 + high]);
    }
  }

  /** Sorts some items to either side of the middle of the axis on which they are most spread out. */
  private divide(start: number, end: number): { axis: number; middle: number } {
    const { items } = this;
    let [axis, widest, cut] = [0, 0, -Infinity];
    for (let trial = 0; trial < 3; trial++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = start; at < end; at++) {
        const centre = this.centreOf(items[at], trial);
        if (centre < low) low = centre;
        if (centre > high) high = centre;
      }
      if (high - low > widest) [axis, widest, cut] = [trial, high - low, (low + high) / 2];
    }
    let middle = start;
    for (let at = start; at < end; at++) {
      const item = items[at];
      if (this.centreOf(item, axis) >= cut) continue;
      items[at] = items[middle];
      items[middle++] = item;
    }
    return { axis, middle: middle > start && middle < end ? middle : (start + end) >> 1 };
  }

  private centreOf(item: number, axis: number): number {
    const centre = (this.extents[item * 6 + axis] + this.extents[item * 6 + axis + 3]) / 2;
    return Number.isFinite(centre) ? centre : 0;
  }
}

/** The slab test (Kay and Kajiya, 1986). */
function misses(ray: Float64Array, boxes: readonly number[], at: number): boolean {
  let enters = 0;
  let leaves = 1;
  for (let axis = 0; axis < 3; axis++) {
    const rate = ray[axis + 6];
    const low = (boxes[at + axis] - ray[axis]) * rate;
    const high = (boxes[at + axis + 3] - ray[axis + 3]) * rate;
    const near = rate > 0 ? low : high;
    const far = rate > 0 ? high : low;
    if (near > enters) enters = near;
    if (far < leaves) leaves = far;
    if (enters > leaves) return true;
  }
  return false;
}
