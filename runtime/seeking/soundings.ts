import { mix } from "../geometry/vector.ts";
import type { Reading } from "./gradient.ts";

/** The mean of some readings that were taken close together. */
export interface Sounding extends Reading {
  count: number;
}

/** The most cells that are kept. Those that were visited longest ago go first. */
const MOST = 200;

/** All that a robot has read and heard lately, averaged in cells so that noise dies down. */
export class Soundings {
  private readonly cells = new Map<string, Sounding>();
  private readonly finest: number;
  private side: number;

  constructor(finest: number) {
    this.finest = finest;
    this.side = finest;
  }

  /** Makes new cells about this wide, if that is more than the finest. Wide ones remember longer. */
  coarsen(side: number): void {
    this.side = this.finest * 2 ** Math.max(0, Math.floor(Math.log2(side / this.finest)));
  }

  get all(): Sounding[] {
    return [...this.cells.values()];
  }

  add({ place, value }: Reading): void {
    const { cells, side } = this;
    const key = `${side} ${Math.round(place[0] / side)} ${Math.round(place[1] / side)} ${Math.round(place[2] / side)}`;
    const old = cells.get(key) ?? { place, value, count: 0 };
    const count = old.count + 1;
    cells.delete(key);
    cells.set(key, {
      place: mix(old.place, place, 1 / count),
      value: old.value + (value - old.value) / count,
      count,
    });
    if (cells.size > MOST) cells.delete(cells.keys().next().value!);
  }
}
