// In a plane, every barrier is a disc or a polygon with rounded corners. A shortest route bends only
// along those round parts, and runs on tangents between them.
import type { Vector2, Vector3 } from "../../../compiler/ir/world.ts";
import { splitConvex } from "../../geometry/convex.ts";
import { type FreeSpace, ROUNDING } from "../../geometry/free-space.ts";
import type { Position } from "../../geometry/vector.ts";

/** A round part of a barrier's edge. An end of a route is one with no radius. */
export interface Disc {
  x: number;
  y: number;
  radius: number;
  /** The unit vector to the middle of the part that is exposed. Bearings are measured from it. */
  facingX: number;
  facingY: number;
  /** The greatest bearing that is exposed: half a turn, where the disc is whole. */
  spread: number;
  /** The least cosine of a bearing that counts as exposed. */
  leastCosine: number;
}

/** Going round a disc anticlockwise is 1. */
export type Sense = 1 | -1;

/** A straight line that leaves one disc and meets another without a kink. */
export interface Tangent {
  fromX: number;
  fromY: number;
  toX: number;
  toY: number;
  length: number;
  /** The bearing at which it leaves its first disc. */
  leaves: number;
  disc: Disc;
  sense: Sense;
  /** The bearing at which it meets `disc`. */
  meets: number;
}

/** A line along a flat side meets its corners at the very edge of their spread. */
const COSINE_ROUNDING = 1e-6;
/** Chords are not refined once they stand less than this off their arc, in metres. */
const CLOSEST_FIT = 0.002;

export function discAt(x: number, y: number, radius: number, facing = 0, spread = Math.PI): Disc {
  const leastCosine = Math.cos(spread) - COSINE_ROUNDING;
  return {
    x,
    y,
    radius,
    facingX: Math.cos(facing),
    facingY: Math.sin(facing),
    spread,
    leastCosine,
  };
}

/** The discs of a planar space's solids, less those that lie within another solid's clearance. */
export function discsOfSolids(space: FreeSpace): Disc[] {
  const { solids, clearance, region } = space;
  const z = region.min[2];
  const discs: Disc[] = [];
  solids.owners.forEach((owner, solid) => {
    if (solids.velocityOf(solid).some((part) => part !== 0)) return;
    const { shape } = solids.obstacles[owner];
    const [west, south, bottom, east, north, top] = solids.extents.slice(solid * 6, solid * 6 + 6);
    const reach =
      shape.kind === "sphere"
        ? sectionOf(shape.radius + clearance, z - shape.centre[2])
        : sectionOf(clearance, Math.max(0, bottom - z, z - top));
    if (reach === 0) return;
    const addRing = (ring: readonly Vector2[], solidInside: boolean): void => {
      for (const disc of cornersOf(ring, solidInside, reach)) discs.push(disc);
    };
    const addBox = (): void =>
      addRing(
        [
          [west, south],
          [east, south],
          [east, north],
          [west, north],
        ],
        true,
      );

    if (shape.kind === "sphere") discs.push(discAt(shape.centre[0], shape.centre[1], reach));
    else if (shape.kind === "cylinder") discs.push(discAt(...shape.centre, shape.radius + reach));
    else if (shape.kind !== "prism") addBox();
    else if (solids.owners[solid - 1] !== owner) {
      // A prism whose rings cross is covered by a box instead of by triangles.
      splitConvex(shape, (kind) => kind === "box" && addBox());
      addRing(shape.outline, true);
      for (const hole of shape.holes ?? []) addRing(hole, false);
    }
  });
  return discs.filter((disc) => !isBuried(disc, space));
}

/** A disc for each parked robot that reaches a planar space. An oval one gets the disc around it. */
export function discsOfParked({ parked, region }: FreeSpace): Disc[] {
  const discs: Disc[] = [];
  for (const { position, keepOut } of parked) {
    const rise = position[2] - region.min[2];
    const [east, north, up] = keepOut.downwash ?? [0, 0, 1];
    const downwash = (Math.max(east, north) * sectionOf(up, rise)) / up;
    const radius = Math.max(sectionOf(keepOut.distance, rise), downwash);
    if (radius > 0) discs.push(discAt(position[0], position[1], radius));
  }
  return discs;
}

/** The radius of a ball's section, some way from its centre. */
function sectionOf(radius: number, offset: number): number {
  return Math.abs(offset) < radius - ROUNDING / 2 ? Math.sqrt(radius ** 2 - offset ** 2) : 0;
}

/** The corners of a ring at which the solid juts out. */
function cornersOf(ring: readonly Vector2[], solidInside: boolean, radius: number): Disc[] {
  const corners = ring.filter(
    ([x, y], at) => x !== ring.at(at - 1)![0] || y !== ring.at(at - 1)![1],
  );
  let area = 0;
  corners.forEach(([x, y], at) => {
    const before = corners.at(at - 1)!;
    area += (before[0] - x) * (before[1] + y);
  });
  if (area > 0 !== solidInside) corners.reverse();
  return corners.flatMap(([x, y], at) => {
    const [before, after] = [corners.at(at - 1)!, corners[(at + 1) % corners.length]];
    const [ax, ay, bx, by] = [x - before[0], y - before[1], after[0] - x, after[1] - y];
    const turn = Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
    return turn > 0 ? [discAt(x, y, radius, Math.atan2(-ax, ay) + turn / 2, turn / 2)] : [];
  });
}

/** Whether one barrier covers the triangle around a corner's arc, as where two boxes make one wall. */
function isBuried(disc: Disc, space: FreeSpace): boolean {
  const { spread } = disc;
  if (spread > Math.PI / 3) return false;
  const z = space.region.min[2];
  const middle = pointOn(disc, 0, z);
  const cover = space.blockerOn(middle, middle);
  if (cover === undefined) return false;
  const triangle = [
    pointOn(disc, -spread, z),
    pointOn(disc, spread, z),
    pointOn(disc, 0, z, spread),
  ];
  return triangle.every((corner) => !space.passes(cover, corner, corner, 1.1 * ROUNDING));
}

/** The point at a bearing, or that where the tangents from `halfAngle` either side of it cross. */
function pointOn(disc: Disc, bearing: number, z: number, halfAngle = 0): Vector3 {
  const { x, y, facingX, facingY } = disc;
  const radius = disc.radius / Math.cos(halfAngle);
  const along = radius * Math.cos(bearing);
  const across = radius * Math.sin(bearing);
  return [x + along * facingX - across * facingY, y + along * facingY + across * facingX, z];
}

/** The tangent between two discs, if there is one and both are exposed to it. */
export function tangentBetween(
  first: Disc,
  firstSense: Sense,
  disc: Disc,
  sense: Sense,
): Tangent | undefined {
  const dx = disc.x - first.x;
  const dy = disc.y - first.y;
  const squared = dx * dx + dy * dy;
  const offset = sense * disc.radius - firstSense * first.radius;
  const lengthSquared = squared - offset * offset;
  // An end that touches a disc may be inside it through rounding.
  if (squared === 0 || lengthSquared < -4 * ROUNDING * Math.abs(offset)) return undefined;
  const length = Math.sqrt(Math.max(0, lengthSquared));
  const rightX = (length * dy - offset * dx) / squared;
  const rightY = -(length * dx + offset * dy) / squared;
  const leavingCosine = firstSense * (first.facingX * rightX + first.facingY * rightY);
  if (leavingCosine < first.leastCosine) return undefined;
  const meetingCosine = sense * (disc.facingX * rightX + disc.facingY * rightY);
  if (meetingCosine < disc.leastCosine) return undefined;
  const firstOut = firstSense * first.radius;
  const out = sense * disc.radius;
  return {
    fromX: first.x + firstOut * rightX,
    fromY: first.y + firstOut * rightY,
    toX: disc.x + out * rightX,
    toY: disc.y + out * rightY,
    length,
    leaves: Math.atan2(
      firstSense * (first.facingX * rightY - first.facingY * rightX),
      leavingCosine,
    ),
    disc,
    sense,
    meets: Math.atan2(sense * (disc.facingX * rightY - disc.facingY * rightX), meetingCosine),
  };
}

export function endsOf({ fromX, fromY, toX, toY }: Tangent, z: number): [Position, Position] {
  return [
    [fromX, fromY, z],
    [toX, toY, z],
  ];
}

/**
 * The corners of clear chords around an arc, which runs from a bearing through a signed angle. Each
 * turns by at most `widest`, and by less where the room is tight. None, if the arc is blocked.
 */
export function cornersAround(
  space: FreeSpace,
  disc: Disc,
  bearing: number,
  sweep: number,
  widest: number,
): Position[] | undefined {
  const z = space.region.min[2];
  const corners: Position[] = [];
  const cover = (start: number, angle: number): boolean => {
    const half = angle / 2;
    const corner = pointOn(disc, start + half, z, half);
    const [first, last] = [pointOn(disc, start, z), pointOn(disc, start + angle, z)];
    if (space.isClear(first, corner) && space.isClear(corner, last))
      return corners.push(corner) > 0;
    if (disc.radius * (1 / Math.cos(half) - 1) < CLOSEST_FIT) return false;
    const middle = pointOn(disc, start + half, z);
    return space.isClear(middle, middle) && cover(start, half) && cover(start + half, half);
  };
  const parts = Math.ceil(Math.abs(sweep) / widest);
  for (let part = 0; part < parts; part++) {
    if (!cover(bearing + (sweep * part) / parts, sweep / parts)) return undefined;
  }
  return corners;
}
