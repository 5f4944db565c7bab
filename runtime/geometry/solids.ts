import Flatbush from "flatbush";
import type { Obstacle, Vector3 } from "../../compiler/ir/world.ts";
import { type ConvexKind, splitConvex } from "./convex.ts";

/** Obstacles as numbered convex solids, with an index over the footprints of those that stand. */
export class Solids {
  /** For each solid, the place of its obstacle in the list that was given. */
  readonly owners: number[] = [];
  /** Six numbers a solid: its lowest x, y and z at time 0, then its highest. */
  readonly extents: number[] = [];
  /** The solids that move. `near` leaves them out. */
  readonly moving: number[] = [];
  /** The side of the square that each standing solid would have if they were spread evenly. */
  readonly spacing: number = Infinity;
  readonly obstacles: readonly Obstacle[];
  private readonly kinds: ConvexKind[] = [];
  private readonly corners = new Map<number, Float64Array>();
  private readonly standing: number[] = [];
  private readonly index: Flatbush | undefined;
  private readonly scratch = new Float64Array(3);

  constructor(obstacles: readonly Obstacle[]) {
    this.obstacles = obstacles;
    obstacles.forEach((obstacle, owner) => {
      const list = moves(obstacle) ? this.moving : this.standing;
      splitConvex(obstacle.shape, (kind, extent, corners) => {
        const solid = this.owners.push(owner) - 1;
        this.kinds.push(kind);
        this.extents.push(extent[0], extent[1], extent[2], extent[3], extent[4], extent[5]);
        if (corners) this.corners.set(solid, corners);
        list.push(solid);
      });
    });
    if (this.standing.length === 0) return;
    const { extents } = this;
    this.index = new Flatbush(this.standing.length);
    for (const solid of this.standing) {
      const at = solid * 6;
      this.index.add(extents[at], extents[at + 1], extents[at + 3], extents[at + 4]);
    }
    this.index.finish();
    const { minX, minY, maxX, maxY } = this.index;
    this.spacing = Math.max(maxX - minX, maxY - minY) / Math.sqrt(this.standing.length);
  }

  obstacleOf(solid: number): Obstacle {
    return this.obstacles[this.owners[solid]];
  }

  velocityOf(solid: number): Readonly<Vector3> {
    return this.obstacleOf(solid).velocity ?? STILL;
  }

  /** The standing solids whose footprints' boxes meet a rectangle, in a new array. */
  near(minX: number, minY: number, maxX: number, maxY: number): number[] {
    const found = this.index?.search(minX, minY, maxX, maxY) ?? [];
    if (this.moving.length === 0) return found;
    return found.map((place) => this.standing[place]);
  }

  /**
   * The signed distance from a point to a solid as it stands at time 0, negative inside. It is
   * convex in the point, and `normal` gets its gradient: the unit vector that leads away.
   */
  measure(solid: number, x: number, y: number, z: number, normal: Float64Array): number {
    const { extents } = this;
    const at = solid * 6;
    const kind = this.kinds[solid];
    let across: number;
    if (kind === "box") {
      const dx = beyond(x, extents[at], extents[at + 3]);
      const dy = beyond(y, extents[at + 1], extents[at + 4]);
      normal[0] = extents[at] - x > x - extents[at + 3] ? -1 : 1;
      normal[1] = 0;
      normal[2] = 0;
      across = extrude(dx, dy, 1, extents[at + 1] - y > y - extents[at + 4] ? -1 : 1, normal);
    } else if (kind === "polygon") {
      across = measurePolygon(this.corners.get(solid)!, x, y, normal);
    } else {
      const radius = (extents[at + 3] - extents[at]) / 2;
      const up = kind === "sphere" ? z - extents[at + 2] - radius : 0;
      across = normalise(x - extents[at] - radius, y - extents[at + 1] - radius, up, normal);
      across -= radius;
      if (kind === "sphere") return across;
    }
    const dz = beyond(z, extents[at + 2], extents[at + 5]);
    return extrude(across, dz, 2, extents[at + 2] - z > z - extents[at + 5] ? -1 : 1, normal);
  }

  /** The distance to the nearest solid at a time: 0 inside one, and `reach` at the most. */
  distance(x: number, y: number, z: number, time: number, reach: number): number {
    let least = reach;
    for (const solid of this.near(x - reach, y - reach, x + reach, y + reach)) {
      least = Math.min(least, this.measure(solid, x, y, z, this.scratch));
    }
    for (const solid of this.moving) {
      const [vx, vy, vz] = this.velocityOf(solid);
      const found = this.measure(solid, x - vx * time, y - vy * time, z - vz * time, this.scratch);
      least = Math.min(least, found);
    }
    return Math.max(0, least);
  }
}

export function moves({ velocity }: Obstacle): boolean {
  return velocity?.some((part) => part !== 0) ?? false;
}

const STILL: Readonly<Vector3> = [0, 0, 0];

/** How far a value lies outside an interval, negative inside it. */
function beyond(value: number, low: number, high: number): number {
  return Math.max(low - value, value - high);
}

/** Joins the signed distance to a cross-section with that along the axis that it is drawn out on. */
function extrude(
  across: number,
  along: number,
  axis: number,
  sign: number,
  normal: Float64Array,
): number {
  if (along <= 0 && along <= across) return across;
  const outside = Math.max(across, 0);
  const distance = along > 0 ? Math.sqrt(outside * outside + along * along) : along;
  const share = outside > 0 ? outside / distance : 0;
  normal[0] *= share;
  normal[1] *= share;
  normal[axis] = outside > 0 ? (sign * along) / distance : sign;
  return distance;
}

/** Gives a vector's length, and writes its direction: east, if it has none. */
export function normalise(x: number, y: number, z: number, direction: Float64Array): number {
  const length = Math.sqrt(x * x + y * y + z * z);
  direction[0] = length > 0 ? x / length : 1;
  direction[1] = length > 0 ? y / length : 0;
  direction[2] = length > 0 ? z / length : 0;
  return length;
}

function measurePolygon(corners: Float64Array, x: number, y: number, normal: Float64Array): number {
  let [nearest, awayX, awayY] = [Infinity, 0, 0];
  let [shallowest, outX, outY] = [-Infinity, 1, 0];
  for (let at = 0, last = corners.length - 2; at < corners.length; last = at, at += 2) {
    const edgeX = corners[at] - corners[last];
    const edgeY = corners[at + 1] - corners[last + 1];
    const length = Math.sqrt(edgeX * edgeX + edgeY * edgeY);
    if (length === 0) continue;
    const px = x - corners[last];
    const py = y - corners[last + 1];
    const side = (px * edgeY - py * edgeX) / length;
    if (side > shallowest) {
      shallowest = side;
      outX = edgeY / length;
      outY = -edgeX / length;
    }
    const share = Math.min(1, Math.max(0, (px * edgeX + py * edgeY) / (length * length)));
    const dx = px - share * edgeX;
    const dy = py - share * edgeY;
    if (dx * dx + dy * dy < nearest) {
      nearest = dx * dx + dy * dy;
      awayX = dx;
      awayY = dy;
    }
  }
  if (shallowest >= 0 && nearest > 0) return normalise(awayX, awayY, 0, normal);
  normalise(outX, outY, 0, normal);
  return shallowest;
}
