// The linear programmes of van den Berg, Guy, Lin and Manocha, "Reciprocal n-body collision
// avoidance" (2011), solved by adding one half-space at a time. The plane is a case of space.
import type { Vector3 } from "../../compiler/ir/world.ts";
import type { Position } from "./vector.ts";

/** Unit normals that differ by less than this are parallel, and so much violation is rounding. */
const EPSILON = 1e-9;
const LEVEL = Float64Array.of(0, 0, 1, 0);

/** The velocities v with `normal · v >= least`, for each of some rows, and within a top speed. */
export class Programme {
  /** Four numbers a row: the unit normal, and the least. */
  rows = new Float64Array(4 * 32);
  count = 0;
  /** The last solution. */
  readonly velocity: Vector3 = [0, 0, 0];
  private readonly target: Vector3 = [0, 0, 0];
  /** The target is a unit direction to go furthest in, and not a velocity to come nearest to. */
  private furthest = false;
  private speed = 0;
  private planar = false;
  private relaxed: Programme | undefined;

  /** The normal may have any length. With none, the row is left out. */
  add(x: number, y: number, z: number, least: number): void {
    const length = Math.sqrt(x * x + y * y + z * z);
    if (length < EPSILON) return;
    const at = 4 * this.count++;
    if (at === this.rows.length) {
      const longer = new Float64Array(2 * at);
      longer.set(this.rows);
      this.rows = longer;
    }
    const { rows } = this;
    rows[at] = x / length;
    rows[at + 1] = y / length;
    rows[at + 2] = z / length;
    rows[at + 3] = least / length;
  }

  /** How far a velocity is outside a row: negative within. */
  violation(row: number, velocity: Position): number {
    const { rows } = this;
    const at = 4 * row;
    const along = rows[at] * velocity[0] + rows[at + 1] * velocity[1] + rows[at + 2] * velocity[2];
    return rows[at + 3] - along;
  }

  /**
   * The permitted velocity nearest to the one wanted, level if `planar`. If there is none, it is the
   * one that keeps the first `hard` rows, which must permit zero, and least breaks the worst other.
   */
  solve(wanted: Position, speed: number, planar: boolean, hard: number): Position {
    this.aim(wanted[0], wanted[1], wanted[2], speed, planar);
    const kept = this.optimise();
    if (kept < this.count) this.relax(hard, kept);
    return this.velocity;
  }

  private aim(x: number, y: number, z: number, speed: number, planar: boolean): void {
    this.target[0] = x;
    this.target[1] = y;
    this.target[2] = z;
    this.speed = speed;
    this.planar = planar;
  }

  /** Gives the number of rows that could be kept, and leaves the best velocity that keeps those. */
  private optimise(): number {
    if (this.planar) return this.onPlane(LEVEL, 0, this.count);
    const { target, velocity, speed } = this;
    const length = Math.sqrt(target[0] ** 2 + target[1] ** 2 + target[2] ** 2);
    const share = this.furthest || length > speed ? speed / length : 1;
    this.set(share * target[0], share * target[1], share * target[2]);
    for (let row = 0; row < this.count; row++) {
      if (this.violation(row, velocity) <= EPSILON) continue;
      const [x, y, z] = velocity;
      const reaches = this.rows[4 * row + 3] <= speed;
      if (reaches && this.onPlane(this.rows, 4 * row, row) === row) continue;
      this.set(x, y, z);
      return row;
    }
    return this.count;
  }

  /** Likewise, on a plane that meets the ball of speeds, and of the first `count` rows. */
  private onPlane(planes: Float64Array, at: number, count: number): number {
    const { target, velocity } = this;
    const nx = planes[at];
    const ny = planes[at + 1];
    const nz = planes[at + 2];
    const offset = planes[at + 3];
    const radius = Math.sqrt(Math.max(0, this.speed ** 2 - offset ** 2));
    const height = nx * target[0] + ny * target[1] + nz * target[2];
    const x = target[0] - height * nx;
    const y = target[1] - height * ny;
    const z = target[2] - height * nz;
    const length = Math.sqrt(x * x + y * y + z * z);
    const share = length > (this.furthest ? EPSILON : radius) ? radius / length : 1;
    this.set(offset * nx + share * x, offset * ny + share * y, offset * nz + share * z);
    for (let row = 0; row < count; row++) {
      if (this.violation(row, velocity) > EPSILON && !this.onLine(planes, at, row)) return row;
    }
    return count;
  }

  /** Finds the best velocity where a row's edge crosses a plane, if the rows before leave any. */
  private onLine(planes: Float64Array, at: number, row: number): boolean {
    const { rows, target } = this;
    const nx = planes[at];
    const ny = planes[at + 1];
    const nz = planes[at + 2];
    const offset = planes[at + 3];
    const edge = 4 * row;
    // The part of the row's normal that lies in the plane leads to the line's slowest point.
    const cosine = nx * rows[edge] + ny * rows[edge + 1] + nz * rows[edge + 2];
    const ax = rows[edge] - cosine * nx;
    const ay = rows[edge + 1] - cosine * ny;
    const az = rows[edge + 2] - cosine * nz;
    const sine = Math.sqrt(ax * ax + ay * ay + az * az);
    if (sine < EPSILON) return false;
    const shift = (rows[edge + 3] - cosine * offset) / (sine * sine);
    const px = offset * nx + shift * ax;
    const py = offset * ny + shift * ay;
    const pz = offset * nz + shift * az;
    const room = this.speed ** 2 - px * px - py * py - pz * pz;
    if (room < 0) return false;
    const dx = (ny * az - nz * ay) / sine;
    const dy = (nz * ax - nx * az) / sine;
    const dz = (nx * ay - ny * ax) / sine;

    let high = Math.sqrt(room);
    let low = -high;
    for (let other = 0; other < edge; other += 4) {
      const slope = rows[other] * dx + rows[other + 1] * dy + rows[other + 2] * dz;
      const lack = rows[other + 3] - rows[other] * px - rows[other + 1] * py - rows[other + 2] * pz;
      if (slope > EPSILON) low = Math.max(low, lack / slope);
      else if (slope < -EPSILON) high = Math.min(high, lack / slope);
      else if (lack > EPSILON) return false;
      if (low > high + EPSILON) return false;
    }
    const along = target[0] * dx + target[1] * dy + target[2] * dz;
    const best = this.furthest && Math.abs(along) > EPSILON ? along * Infinity : along;
    const step = Math.min(high, Math.max(low, best));
    this.set(px + step * dx, py + step * dy, pz + step * dz);
    return true;
  }

  /**
   * Moves the soft rows out together until they leave a velocity. When a row is the worst so far,
   * the new best is furthest along its normal among those that break no earlier row by more.
   */
  private relax(hard: number, from: number): void {
    const { rows, velocity } = this;
    const relaxed = (this.relaxed ??= new Programme());
    relaxed.furthest = true;
    let worst = 0;
    for (let row = from; row < this.count; row++) {
      if (this.violation(row, velocity) <= worst + EPSILON) continue;
      const at = 4 * row;
      relaxed.count = 0;
      for (let other = 0; other < at; other += 4) {
        const share = other < 4 * hard ? 0 : 1;
        relaxed.add(
          rows[other] - share * rows[at],
          rows[other + 1] - share * rows[at + 1],
          rows[other + 2] - share * rows[at + 2],
          rows[other + 3] - share * rows[at + 3],
        );
      }
      relaxed.aim(rows[at], rows[at + 1], rows[at + 2], this.speed, this.planar);
      // The last velocity keeps all of these rows, so only rounding can make this fail.
      if (relaxed.optimise() === relaxed.count) this.set(...relaxed.velocity);
      worst = this.violation(row, velocity);
    }
  }

  private set(x: number, y: number, z: number): void {
    this.velocity[0] = x;
    this.velocity[1] = y;
    this.velocity[2] = z;
  }
}
