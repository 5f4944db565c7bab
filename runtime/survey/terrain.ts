import type { Vector2, Vector3 } from "../../compiler/ir/world.ts";
import type { FreeSpace } from "../geometry/free-space.ts";
import { advance, boxAround, type Position } from "../geometry/vector.ts";
import type { Raster } from "./raster.ts";

/** The side, in cells, of the squares for which barriers are gathered together. */
const TILE = 12;
const normal = new Float64Array(3);

/** Free cells that are joined to each other within the raster. */
export interface Pocket {
  size: number;
  /** Its cell with the most slack. */
  heart: number;
}

/** A free space, drawn on a raster. */
export class Terrain {
  readonly raster: Raster;
  readonly space: FreeSpace;
  /**
   * At each cell's centre, the region's edges included. Any more than `horizon` is not told apart.
   */
  readonly slacks: Float32Array;
  /** 1 for each cell whose centre is inside an obstacle. */
  readonly solid: Uint8Array;
  /** The place in `pockets` of each cell's own, or -1. */
  readonly labels: Int32Array;
  readonly pockets: Pocket[] = [];
  private readonly horizon: number;

  constructor(raster: Raster, space: FreeSpace) {
    const { columns, rows } = raster;
    [this.raster, this.space, this.horizon] = [raster, space, 3 * raster.cell];
    this.slacks = new Float32Array(columns * rows);
    this.solid = new Uint8Array(columns * rows);
    this.labels = new Int32Array(columns * rows).fill(-1);
    for (let row = 0; row < rows; row += TILE) {
      for (let column = 0; column < columns; column += TILE) this.measureTile(row, column);
    }
    const queue = new Int32Array(columns * rows);
    for (let index = 0; index < queue.length; index++) {
      if (this.slacks[index] >= 0 && this.labels[index] < 0) this.flood(index, queue);
    }
  }

  place(point: Vector2): Vector3 {
    return this.raster.frame.toWorld(point, this.space.region.min[2]);
  }

  placeOf(index: number): Vector3 {
    return this.place(this.raster.centreOf(index));
  }

  /** Whether a robot can go straight between two cells that touch. */
  joins(first: number, second: number): boolean {
    const { slacks } = this;
    if (slacks[first] < 0 || slacks[second] < 0) return false;
    if (slacks[first] + slacks[second] > 1.5 * this.raster.cell) return true;
    return this.space.isClear(this.placeOf(first), this.placeOf(second));
  }

  /**
   * A free cell's centre, moved straight to or from what is nearest until its slack is in a range.
   */
  ease(index: number, least: number, most: number): Vector2 {
    const centre = this.placeOf(index);
    const slack = this.slacks[index];
    const wanted = Math.min(most, Math.max(least, slack));
    if (wanted === slack || slack > 0.99 * this.horizon) return this.raster.centreOf(index);
    const away = this.awayFrom(centre);
    const moved = advance(centre, away, wanted - slack);
    const isRoomy = this.space.isClear(moved, moved, Math.min(wanted, slack) / 2);
    return this.raster.frame.fromWorld(
      isRoomy && this.space.isClear(centre, moved) ? moved : centre,
    );
  }

  private awayFrom(point: Position): Position {
    const { min, max } = this.space.region;
    const inside = this.insideBy(point);
    const pinch = this.space.pinchOn(point, point, Math.min(inside, this.horizon));
    if (pinch) return [pinch.normal[0], pinch.normal[1], 0];
    const push = (axis: number): number =>
      Number(point[axis] - min[axis] === inside) - Number(max[axis] - point[axis] === inside);
    return [push(0), push(1), 0];
  }

  private insideBy(point: Position): number {
    const { min, max } = this.space.region;
    return Math.min(point[0] - min[0], max[0] - point[0], point[1] - min[1], max[1] - point[1]);
  }

  private measureTile(firstRow: number, firstColumn: number): void {
    const { space, horizon } = this;
    const { columns, rows } = this.raster;
    const lastRow = Math.min(rows, firstRow + TILE) - 1;
    const lastColumn = Math.min(columns, firstColumn + TILE) - 1;
    const corners = [firstRow, lastRow].flatMap((row) =>
      [firstColumn, lastColumn].map((column) => this.placeOf(row * columns + column)),
    );
    const { min, max } = boxAround(corners);
    const barriers = space.near(min[0], min[1], max[0], max[1], horizon);
    const isOpen =
      barriers.length === 0 && corners.every((corner) => this.insideBy(corner) > horizon);
    for (let row = firstRow; row <= lastRow; row++) {
      for (let index = row * columns + firstColumn; index <= row * columns + lastColumn; index++) {
        this.slacks[index] = isOpen ? horizon : this.measure(index, barriers);
      }
    }
  }

  private measure(index: number, barriers: readonly number[]): number {
    const { space } = this;
    const point = this.placeOf(index);
    let least = Math.min(this.horizon, this.insideBy(point));
    for (const barrier of barriers) {
      const slack = space.slack(barrier, point[0], point[1], point[2], normal);
      if (slack <= -space.clearance && !space.parkedOf(barrier)) this.solid[index] = 1;
      least = Math.min(least, slack);
    }
    return least;
  }

  private flood(start: number, queue: Int32Array): void {
    const { labels, slacks } = this;
    const pocket = { size: 1, heart: start };
    const label = this.pockets.push(pocket) - 1;
    let index = start;
    const enter = (next: number): void => {
      if (labels[next] >= 0 || !this.joins(index, next)) return;
      labels[next] = label;
      queue[pocket.size++] = next;
      if (slacks[next] > slacks[pocket.heart]) pocket.heart = next;
    };
    [labels[start], queue[0]] = [label, start];
    for (let head = 0; head < pocket.size; head++)
      this.raster.around((index = queue[head]), true, enter);
  }
}
