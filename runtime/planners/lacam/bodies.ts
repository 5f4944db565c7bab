import { type KeepOut, keepOutExtent } from "../../../compiler/ir/vehicle.ts";
import type { Vector3 } from "../../../compiler/ir/world.ts";
import type { Roadmap } from "./roadmap.ts";

/** The square of a share of the keep-out. Two robots exactly at it are apart, rounding aside. */
export const APART = 1 - 2e-8;

/** Tells which moves on a roadmap bring robots of real size too close. */
export class Bodies {
  /** Along each axis, how far apart two nodes may be for moves from them to clash. */
  readonly reach: Vector3;
  /** 1 at each node from which a move clashes only by sharing a node or an edge, as on a grid. */
  readonly plain: Uint8Array;
  /** Whether the lattice's own nodes are plain, unless they are near further ones. */
  readonly areRoomy: boolean;
  private readonly coordinates: Float64Array;
  /** For the ball and for the ellipsoid, what turns each axis into shares of it. */
  private readonly scales: Vector3[];

  constructor(roadmap: Roadmap, keepOut: KeepOut) {
    const { positions, regular, lattice } = roadmap;
    const extent = keepOutExtent(keepOut);
    const { distance, downwash } = keepOut;
    this.reach = extent.map((side, axis) => side + 2 * lattice.pitch[axis]) as Vector3;
    this.coordinates = new Float64Array(3 * positions.length);
    for (let at = 0; at < this.coordinates.length; at += 3) {
      const position = positions[at / 3];
      this.coordinates[at] = position[0];
      this.coordinates[at + 1] = position[1];
      this.coordinates[at + 2] = position[2];
    }
    this.scales = [[distance, distance, distance], ...(downwash ? [downwash] : [])].map(
      (radii) => radii.map((radius) => 1 / radius) as Vector3,
    );
    // One robot following another round a corner comes within 1/√2 of the pitch.
    const roomy = extent.every(
      (side, axis) => lattice.size[axis] === 1 || lattice.pitch[axis] >= Math.SQRT2 * side,
    );
    this.plain = new Uint8Array(positions.length).fill(roomy ? 1 : 0);
    this.areRoomy = roomy;
    for (let node = regular; roomy && node < positions.length; node++) {
      for (const near of roadmap.within(positions[node], this.reach)) this.plain[near] = 0;
    }
  }

  areWithinReach(a: number, b: number): boolean {
    const { coordinates: at, reach } = this;
    return (
      Math.abs(at[3 * a] - at[3 * b]) <= reach[0] &&
      Math.abs(at[3 * a + 1] - at[3 * b + 1]) <= reach[1] &&
      Math.abs(at[3 * a + 2] - at[3 * b + 2]) <= reach[2]
    );
  }

  /** The square of the least share of the keep-out that two simultaneous moves leave between them. */
  gap(from: number, to: number, otherFrom: number, otherTo: number): number {
    const at = this.coordinates;
    let least = Infinity;
    for (const scale of this.scales) {
      let [squared, product, moved] = [0, 0, 0];
      for (let axis = 0; axis < 3; axis++) {
        const before = (at[3 * from + axis] - at[3 * otherFrom + axis]) * scale[axis];
        const change = (at[3 * to + axis] - at[3 * otherTo + axis]) * scale[axis] - before;
        squared += before * before;
        product += before * change;
        moved += change * change;
      }
      const share = product < 0 ? Math.min(1, -product / moved) : 0;
      least = Math.min(least, squared + share * (2 * product + share * moved));
    }
    return least;
  }
}
