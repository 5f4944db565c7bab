import Flatbush from "flatbush";

/** A list of the senders near a listener is made this much wider than was asked for, so that it lasts. */
const SKIN = 1.3;

interface Shortlist {
  senders: Int32Array;
  x: number;
  y: number;
  radius: number;
  /** `drift`, when it was made. */
  since: number;
  /** The longest range that it has been asked for. */
  widest: number;
}

/** Finds the senders that may be near a listener, among many that move little between two looks. */
export class Earshot {
  /** Each sender's x and y in turn. */
  private readonly places: Float64Array;
  private readonly lists: (Shortlist | undefined)[];
  /** No sender has gone further, in all, than this and `stride` together. */
  private drift = 0;
  private stride = 0;
  private index: Flatbush | undefined;

  constructor(count: number) {
    this.places = new Float64Array(2 * count);
    this.lists = Array.from({ length: count }, () => undefined);
  }

  /** Call it at most once for each sender, and then `settle`. */
  move(sender: number, x: number, y: number): void {
    const { places } = this;
    const east = x - places[2 * sender];
    const north = y - places[2 * sender + 1];
    this.stride = Math.max(this.stride, Math.sqrt(east * east + north * north));
    places[2 * sender] = x;
    places[2 * sender + 1] = y;
  }

  settle(): void {
    this.drift += this.stride;
    this.stride = 0;
    this.index = undefined;
  }

  /** In order: all that are within a range of a point, seen from above, and some that are not. */
  near(listener: number, x: number, y: number, range: number): Int32Array {
    const known = this.lists[listener];
    if (known) {
      const moved = Math.sqrt((x - known.x) ** 2 + (y - known.y) ** 2) + this.drift - known.since;
      known.widest = Math.max(known.widest, range);
      // A list that is wider than is now needed wears out like any other.
      if (moved + range <= known.radius && moved <= SKIN * known.widest) return known.senders;
    }
    const radius = SKIN * (known?.widest ?? range);
    const senders = this.search(x, y, radius);
    this.lists[listener] = { senders, x, y, radius, since: this.drift, widest: range };
    return senders;
  }

  private search(x: number, y: number, radius: number): Int32Array {
    const { places } = this;
    if (!this.index) {
      this.index = new Flatbush(this.lists.length);
      for (let at = 0; at < places.length; at += 2) this.index.add(places[at], places[at + 1]);
      this.index.finish();
    }
    const isWithin = (sender: number): boolean =>
      (places[2 * sender] - x) ** 2 + (places[2 * sender + 1] - y) ** 2 <= radius * radius;
    return new Int32Array(
      this.index.search(x - radius, y - radius, x + radius, y + radius, isWithin),
    ).sort();
  }
}
