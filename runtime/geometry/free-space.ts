import Flatbush from "flatbush";
import { type KeepOut, keepOutExtent } from "../../compiler/ir/vehicle.ts";
import type { Bounds, Vector3 } from "../../compiler/ir/world.ts";
import { LineIndex } from "./line-index.ts";
import { normalise, type Solids } from "./solids.ts";
import { add, type Position, subtract } from "./vector.ts";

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

const solidIndexes = new WeakMap<Solids, LineIndex>();

function indexSolids(solids: Solids): LineIndex {
  let index = solidIndexes.get(solids);
  if (!index) {
    const moving = new Set(solids.moving);
    const standing = Int32Array.from(solids.owners.keys()).filter((solid) => !moving.has(solid));
    solidIndexes.set(solids, (index = new LineIndex(solids.extents, standing)));
  }
  return index;
}

/** The barriers of parked robots. Robot n has item 2n for its ball and 2n + 1 for its downwash. */
interface Crowd {
  lines: LineIndex;
  /** The most that a distance exceeds its slack by, as a factor. */
  stretch: number;
}

function indexParked(parked: readonly Parked[]): Crowd {
  const extents: number[] = [];
  const items: number[] = [];
  let stretch = 1;
  parked.forEach(({ position: [x, y, z], keepOut: { distance, downwash } }, place) => {
    const ball = [distance, distance, distance];
    for (const [east, north, up] of [ball, downwash ?? ball]) {
      extents.push(x - east, y - north, z - up, x + east, y + north, z + up);
    }
    items.push(2 * place);
    if (!downwash) return;
    items.push(2 * place + 1);
    stretch = Math.max(stretch, Math.max(...downwash) / Math.min(...downwash));
  });
  return { lines: new LineIndex(extents, Int32Array.from(items)), stretch };
}

function indexFootprints(parked: readonly Parked[]): Flatbush {
  const footprints = new Flatbush(parked.length);
  for (const { position, keepOut } of parked) {
    const [[x, y], [reachX, reachY]] = [position, keepOutExtent(keepOut)];
    footprints.add(x - reachX, y - reachY, x + reachX, y + reachY);
  }
  footprints.finish();
  return footprints;
}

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
  // Each index is built when it is first needed: many spaces are asked only one question.
  private solidLines: LineIndex | undefined;
  private crowd: Crowd | undefined;
  private footprints: Flatbush | undefined;
  private readonly normal = new Float64Array(3);
  private share = 0;

  constructor({ region, solids, clearance, parked }: Surroundings) {
    this.region = region;
    this.solids = solids;
    this.clearance = clearance;
    this.parked = parked;
  }

  get planar(): boolean {
    return this.region.min[2] === this.region.max[2];
  }

  with(changes: Partial<Surroundings>): FreeSpace {
    const { region, solids, clearance, parked } = this;
    const space = new FreeSpace({ region, solids, clearance, parked, ...changes });
    if (space.parked === parked) [space.crowd, space.footprints] = [this.crowd, this.footprints];
    return space;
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
    if (this.parked.length === 0) return barriers;
    const footprints = (this.footprints ??= indexFootprints(this.parked));
    for (const place of footprints.search(minX - reach, minY - reach, maxX + reach, maxY + reach)) {
      barriers.push(~(2 * place));
      if (this.parked[place].keepOut.downwash) barriers.push(~(2 * place + 1));
    }
    return barriers;
  }

  /** A box that holds all that a barrier forbids. */
  extentOf(barrier: number): Bounds {
    const parked = this.parkedOf(barrier);
    if (parked) {
      const reach = keepOutExtent(parked.keepOut);
      return { min: subtract(parked.position, reach), max: add(parked.position, reach) };
    }
    const [{ extents }, at, out] = [this.solids, 6 * barrier, this.clearance];
    return {
      min: [extents[at] - out, extents[at + 1] - out, extents[at + 2] - out],
      max: [extents[at + 3] + out, extents[at + 4] + out, extents[at + 5] + out],
    };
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

  /** The nearest point of the region. */
  clamp([x, y, z]: Position): Vector3 {
    const { min, max } = this.region;
    return [
      Math.min(max[0], Math.max(min[0], x)),
      Math.min(max[1], Math.max(min[1], y)),
      Math.min(max[2], Math.max(min[2], z)),
    ];
  }

  /** Whether a centre may go straight between two points, with `spare` slack all the way. */
  isClear(from: Position, to: Position, spare = 0): boolean {
    return (
      this.inRegion(from) && this.inRegion(to) && this.blockerOn(from, to, spare) === undefined
    );
  }

  /** Whether a centre may go straight from each of some points to the next. */
  isRouteClear(points: readonly Position[]): boolean {
    return points.every((point, at) => at === 0 || this.isClear(points[at - 1], point));
  }

  /** A barrier, early on a line, that leaves it less slack than `spare`. The region is left aside. */
  blockerOn(from: Position, to: Position, spare = 0): number | undefined {
    return this.findFailing(from, to, spare - ROUNDING, (barrier) =>
      this.passes(barrier, from, to, spare),
    );
  }

  /** Whether one barrier leaves a line `spare` slack all the way. */
  passes(barrier: number, from: Position, to: Position, spare = 0): boolean {
    const needed = spare - ROUNDING;
    return this.leastSlack(barrier, from, to, needed, needed) >= needed;
  }

  /** The tightest place on a line, if it has less slack than `reach`. The region is left aside. */
  pinchOn(from: Position, to: Position, reach: number): Pinch | undefined {
    let pinch: Pinch | undefined;
    this.findFailing(from, to, reach, (barrier) => {
      const least = pinch?.slack ?? reach;
      const slack = this.leastSlack(barrier, from, to, least, -Infinity);
      const { share, normal } = this;
      if (slack < least)
        pinch = { slack, barrier, share, normal: [normal[0], normal[1], normal[2]] };
      return true;
    });
    return pinch;
  }

  /** The first barrier to fail a test, of those that may leave a line less slack than `reach`. */
  private findFailing(
    from: Position,
    to: Position,
    reach: number,
    test: (barrier: number) => boolean,
  ): number | undefined {
    this.solidLines ??= indexSolids(this.solids);
    const solid = this.solidLines.findFailing(from, to, Math.max(0, reach + this.clearance), test);
    if (solid !== undefined || this.parked.length === 0) return solid;
    const { lines, stretch } = (this.crowd ??= indexParked(this.parked));
    const item = lines.findFailing(from, to, Math.max(0, reach * stretch), (each) => test(~each));
    return item === undefined ? undefined : ~item;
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
    const dx = to[0] - from[0];
    const dy = to[1] - from[1];
    const dz = to[2] - from[2];
    let low = 0;
    let lowSlack = this.slack(barrier, from[0], from[1], from[2], normal);
    let lowSlope = normal[0] * dx + normal[1] * dy + normal[2] * dz;
    this.share = 0;
    if (lowSlope >= 0 || lowSlack + lowSlope >= enough) return lowSlack;
    let high = 1;
    let highSlack = this.slack(barrier, to[0], to[1], to[2], normal);
    let highSlope = normal[0] * dx + normal[1] * dy + normal[2] * dz;
    this.share = 1;
    if (highSlope <= 0) return highSlack;

    let bound = -Infinity;
    for (let round = 0; round < MOST_BISECTIONS; round++) {
      const crossing =
        (highSlack - lowSlack + lowSlope * low - highSlope * high) / (lowSlope - highSlope);
      bound = lowSlack + lowSlope * (crossing - low);
      if (bound >= enough) break;
      const share = Math.min(high, Math.max(low, crossing));
      const x = from[0] + share * dx;
      const y = from[1] + share * dy;
      const slack = this.slack(barrier, x, y, from[2] + share * dz, normal);
      const slope = normal[0] * dx + normal[1] * dy + normal[2] * dz;
      this.share = share;
      if (slack < tooLittle || slope === 0 || slack - bound < ROUNDING / 10) return slack;
      if (slope < 0) {
        low = share;
        lowSlack = slack;
        lowSlope = slope;
      } else {
        high = share;
        highSlack = slack;
        highSlope = slope;
      }
    }
    return bound;
  }
}
