import type { Obstacle, Vector3 } from "../../compiler/ir/world.ts";
import { Solids } from "../geometry/solids.ts";

/** One convex part of an obstacle, as seen from a point. */
export interface Nearby {
  obstacle: Obstacle;
  /** From the point to its surface, negative inside. It is convex in the point. */
  distance: number;
  /** The unit vector that leads away from it. */
  away: Vector3;
  velocity: Readonly<Vector3>;
}

const normal = new Float64Array(3);
const layers = new WeakMap<readonly Obstacle[], Solids>();

/** The obstacles that a robot knows of: those of the map, and those that it has sensed. */
export class Chart {
  /** These are the ones whose `hidden` is set. */
  readonly sensed: readonly Obstacle[];
  private readonly known: readonly Solids[];
  private readonly layers: readonly Solids[];

  constructor(known: readonly Solids[], sensed: readonly Obstacle[] = []) {
    this.known = known;
    this.sensed = sensed;
    if (sensed.length > 0 && !layers.has(sensed)) layers.set(sensed, new Solids(sensed));
    this.layers = sensed.length > 0 ? [...known, layers.get(sensed)!] : known;
  }

  /** The same chart, if nothing has been found since. */
  with(sensed: readonly Obstacle[]): Chart {
    return sensed === this.sensed ? this : new Chart(this.known, sensed);
  }

  /** The parts within a range of a point at a time. The bounds are not among them. */
  near(point: ArrayLike<number>, range: number, time: number): Nearby[] {
    const x = point[0];
    const y = point[1];
    const z = point[2];
    const found: Nearby[] = [];
    for (const solids of this.layers) {
      if (solids.owners.length === 0) continue;
      const parts = solids.near(x - range, y - range, x + range, y + range);
      for (const solid of solids.moving.length > 0 ? [...parts, ...solids.moving] : parts) {
        const velocity = solids.velocityOf(solid);
        const [vx, vy, vz] = velocity;
        const distance = solids.measure(solid, x - vx * time, y - vy * time, z - vz * time, normal);
        if (distance > range) continue;
        const away: Vector3 = [normal[0], normal[1], normal[2]];
        found.push({ obstacle: solids.obstacleOf(solid), distance, away, velocity });
      }
    }
    return found;
  }
}
