import type { Position } from "../geometry/vector.ts";

/** A range finder's ray at one reading. */
export interface Beam {
  from: Position;
  bearing: number;
  length: number;
}

/** Cells along a tile's side, as a power of two. */
const SHIFT = 5;
const MASK = (1 << SHIFT) - 1;
/** More than the tiles that any map has in a row. */
const ROW = 2 ** 26;

/** The squares of the floor that one robot has found to be empty. */
export class SeenGround {
  readonly cell: number;
  private readonly tiles = new Map<number, Uint8Array>();
  private last: { key: number; tile: Uint8Array } = { key: NaN, tile: new Uint8Array(0) };

  constructor(cell: number) {
    this.cell = cell;
  }

  /** Takes the ground between two beams to be empty, as far as the shorter goes. */
  sweep(first: Beam, second: Beam): void {
    const length = Math.min(first.length, second.length);
    const [dx, dy] = [second.from[0] - first.from[0], second.from[1] - first.from[1]];
    const turn = second.bearing - first.bearing;
    const stride = this.cell / Math.SQRT2;
    const count = Math.ceil((Math.hypot(dx, dy) + Math.abs(turn) * length) / stride);
    for (let ray = 1; ray <= count; ray++) {
      const share = ray / count;
      const [x, y] = [first.from[0] + share * dx, first.from[1] + share * dy];
      const bearing = first.bearing + share * turn;
      const [east, north] = [Math.cos(bearing), Math.sin(bearing)];
      for (let along = length - stride; along > 0; along -= stride) {
        const [column, row] = [this.indexOf(x + along * east), this.indexOf(y + along * north)];
        this.tileOf(column, row)[offsetOf(column, row)] = 1;
      }
    }
  }

  /**
   * Whether every square whose centre is in a disc is empty. One that has not been seen is put to
   * `isEmpty`, and remembered if it is.
   */
  covers(centre: Position, radius: number, isEmpty: (place: Position) => boolean): boolean {
    const { cell } = this;
    const [x, y, z] = centre;
    let isWhole = true;
    for (let row = Math.ceil((y - radius) / cell); row * cell <= y + radius; row++) {
      const half = Math.sqrt(Math.max(0, radius ** 2 - (row * cell - y) ** 2));
      for (let column = Math.ceil((x - half) / cell); column * cell <= x + half; column++) {
        const [tile, offset] = [this.tileOf(column, row), offsetOf(column, row)];
        if (tile[offset] === 0 && isEmpty([column * cell, row * cell, z])) tile[offset] = 1;
        isWhole &&= tile[offset] === 1;
      }
    }
    return isWhole;
  }

  private indexOf(coordinate: number): number {
    return Math.round(coordinate / this.cell);
  }

  private tileOf(column: number, row: number): Uint8Array {
    const key = (row >> SHIFT) * ROW + (column >> SHIFT);
    if (key !== this.last.key) {
      if (!this.tiles.has(key)) this.tiles.set(key, new Uint8Array(1 << (2 * SHIFT)));
      this.last = { key, tile: this.tiles.get(key)! };
    }
    return this.last.tile;
  }
}

function offsetOf(column: number, row: number): number {
  return ((row & MASK) << SHIFT) | (column & MASK);
}
