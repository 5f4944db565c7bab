import Flatbush from "flatbush";
import { type KeepOut, keepOutExtent } from "../../compiler/ir/vehicle.ts";
import type { Bounds, Vector3 } from "../../compiler/ir/world.ts";
import { normalise, type Solids } from "./solids.ts";
import { dot, type Position } from "./vector.ts";

/** A robot that stands in the way. */
export interface Parked {
  /** An index into the mission's robots. Absent where it only marks a place to keep away from. */
  robot?: number;
  position: Position;
  keepOut: KeepOut;
}

export interface Surroundings {
  /** Where the centre may be, obstacles aside. With no height, the space is a plane. */
  region: Bounds;
  solids: Solids;
  /** From the centre to a solid. */
  clearance: number;
  parked: readonly Parked[];
}

/** The place along a line that has the least slack. */
export interface Pinch {
  slack: number;
  barrier: number;
  /** How far along the line it is, from 0 to 1. */
  share: number;
  /** Leads away from the barrier. */
  normal: Vector3;
}

/** Slack may be this far below zero, in metres, through rounding. It is well within the prover's. */
export const ROUNDING = 1e-8;
const MOST_BISECTIONS = 60;

/**
 * Where one robot's centre may be, among things that stand still. Each of those is a numbered
 * barrier with a slack: a convex function of position that is negative where the barrier forbids
 * the centre, and changes by no more than the distance moved.
 */
export class FreeSpace implements Surroundings {
  readonly region: Bounds;
  readonly solids: Solids;
  readonly clearance: number;
  readonly parked: readonly Parked[];
  private readonly parkedIndex: Flatbush | undefined;
  /** A line is looked at in parts this long, so that a diagonal does not gather the whole map. */
  private readonly stride: number;
  private readonly normal = new Float64Array(3);
  private share = 0;

  constructor({ region, solids, clearance, parked }: Surroundings) {
    this.region = region;
    this.solids = solids;
    this.clearance = clearance;
    this.parked = parked;
    const area = (region.max[0] - region.min[0]) * (region.max[1] - region.min[1]);
    const spacing = Math.sqrt(Math.abs(area) / (solids.owners.length + parked.length + 1));
    this.stride = 4 * Math.max(clearance, spacing, 0.01);
    if (parked.length === 0) return;
    this.parkedIndex = new Flatbush(parked.length);
    for (const { position, keepOut } of parked) {
      const [[x, y], [reachX, reachY]] = [position, keepOutExtent(keepOut)];
      this.parkedIndex.add(x - reachX, y - reachY, x + reachX, y + reachY);
    }
    this.parkedIndex.finish();
  }

  get planar(): boolean {
    return this.region.min[2] === this.region.max[2];
  }

  with(changes: Partial<Surroundings>): FreeSpace {
    const { region, solids, clearance, parked } = this;
    return new FreeSpace({ region, solids, clearance, parked, ...changes });
  }

  /** The plane at one height. */
  level(z: number): FreeSpace {
    const { min, max } = this.region;
    return this.with({ region: { min: [min[0], min[1], z], max: [max[0], max[1], z] } });
  }

  /** The robot that a barrier stands for, unless it is a solid. */
  parkedOf(barrier: number): Parked | undefined {
    return barrier < 0 ? this.parked[~barrier >> 1] : undefined;
  }

  /** Every barrier that may have less slack than `reach` somewhere over a rectangle. */
  near(minX: number, minY: number, maxX: number, maxY: number, reach: number): number[] {
    const out = reach + this.clearance;
    const barriers = this.solids.near(minX - out, minY - out, maxX + out, maxY + out);
    const robots = this.parkedIndex?.search(minX - reach, minY - reach, maxX + reach, maxY + reach);
    for (const place of robots ?? []) {
      barriers.push(~(2 * place));
      if (this.parked[place].keepOut.downwash) barriers.push(~(2 * place + 1));
    }
    return barriers;
  }

  /** One barrier's slack at a point. `normal` gets its gradient. */
  slack(barrier: number, x: number, y: number, z: number, normal: Float64Array): number {
    if (barrier >= 0) return this.solids.measure(barrier, x, y, z, normal) - this.clearance;
    const { position, keepOut } = this.parked[~barrier >> 1];
    const dx = x - position[0];
    const dy = y - position[1];
    const dz = z - position[2];
    if ((~barrier & 1) === 0) return normalise(dx, dy, dz, normal) - keepOut.distance;
    const radii = keepOut.downwash!;
    const least = Math.min(radii[0], radii[1], radii[2]);
    const ratio = normalise(dx / radii[0], dy / radii[1], dz / radii[2], normal);
    for (let axis = 0; axis < 3; axis++) normal[axis] *= least / radii[axis];
    return (ratio - 1) * least;
  }

  inRegion(point: ArrayLike<number>): boolean {
    const { min, max } = this.region;
    for (let axis = 0; axis < 3; axis++) {
      if (!(point[axis] >= min[axis] - ROUNDING && point[axis] <= max[axis] + ROUNDING)) {
        return false;
      }
    }
    return true;
  }

  /** Whether a centre may go straight between two points, with `spare` slack all the way. */
  isClear(from: Position, to: Position, spare = 0): boolean {
    if (!this.inRegion(from) || !this.inRegion(to)) return false;
    const needed = spare - ROUNDING;
    return this.everyNear(
      from,
      to,
      spare,
      (barrier) => this.leastSlack(barrier, from, to, needed, needed) >= needed,
    );
  }

  /** The tightest place on a line, if it has less slack than `reach`. The region is left aside. */
  pinchOn(from: Position, to: Position, reach: number): Pinch | undefined {
    let pinch: Pinch | undefined;
    this.everyNear(from, to, reach, (barrier) => {
      const least = pinch?.slack ?? reach;
      const slack = this.leastSlack(barrier, from, to, least, -Infinity);
      const { share, normal } = this;
      if (slack < least)
        pinch = { slack, barrier, share, normal: [normal[0], normal[1], normal[2]] };
      return true;
    });
    return pinch;
  }

  private everyNear(
    from: Position,
    to: Position,
    reach: number,
    test: (barrier: number) => boolean,
  ): boolean {
    const dx = to[0] - from[0];
    const dy = to[1] - from[1];
    const parts = Math.ceil(Math.max(Math.abs(dx), Math.abs(dy)) / this.stride) || 1;
    const halfX = Math.abs(dx) / parts / 2;
    const halfY = Math.abs(dy) / parts / 2;
    for (let part = 0.5; part < parts; part++) {
      const x = from[0] + (dx * part) / parts;
      const y = from[1] + (dy * part) / parts;
      if (!this.near(x - halfX, y - halfY, x + halfX, y + halfY, reach).every(test)) return false;
    }
    return true;
  }

  /**
   * A barrier's least slack along a line. Being convex, it lies above its tangents, so the search
   * ends as soon as it is known to be at least `enough`, or is seen to be below `tooLittle`.
   */
  private leastSlack(
    barrier: number,
    from: Position,
    to: Position,
    enough: number,
    tooLittle: number,
  ): number {
    const { normal } = this;
    const step: Vector3 = [to[0] - from[0], to[1] - from[1], to[2] - from[2]];
    let low = 0;
    let lowSlack = this.slack(barrier, from[0], from[1], from[2], normal);
    let lowSlope = dot(normal, step);
    this.share = 0;
    if (lowSlope >= 0 || lowSlack + lowSlope >= enough) return lowSlack;
    let high = 1;
    let highSlack = this.slack(barrier, to[0], to[1], to[2], normal);
    let highSlope = dot(normal, step);
    this.share = 1;
    if (highSlope <= 0) return highSlack;

    let bound = -Infinity;
    for (let round = 0; round < MOST_BISECTIONS; round++) {
      const crossing =
        (highSlack - lowSlack + lowSlope * low - highSlope * high) / (lowSlope - highSlope);
      bound = lowSlack + lowSlope * (crossing - low);
      if (bound >= enough) break;
      const share = Math.min(high, Math.max(low, crossing));
      const x = from[0] + share * step[0];
      const y = from[1] + share * step[1];
      const slack = this.slack(barrier, x, y, from[2] + share * step[2], normal);
      const slope = dot(normal, step);
      this.share = share;
      if (slack < tooLittle || slope === 0 || slack - bound < ROUNDING / 10) return slack;
      if (slope < 0) [low, lowSlack, lowSlope] = [share, slack, slope];
      else [high, highSlack, highSlope] = [share, slack, slope];
    }
    return bound;
  }
}
