// The velocity obstacle of one body for another, and the half-space that leads out of it.
import type { Vector3 } from "../../../compiler/ir/world.ts";
import type { Programme } from "../../geometry/linear-programme.ts";

/** A relative velocity within this angle of the line between two bodies is head on. */
const HEAD_ON = 1e-9;

/** Another body, as a robot meets it. One of these is filled in again for each. */
export class Encounter {
  /** From the robot to the other. */
  readonly offset: Vector3 = [0, 0, 0];
  /** The robot's velocity less the other's. */
  readonly closing: Vector3 = [0, 0, 0];
  /** Of the keep-out, across; and that over its radius upwards. */
  radius = 0;
  squash = 1;
  /** The part of the change of velocity that falls to the robot. */
  share = 1;

  /**
   * Adds the velocities that keep the two apart for `horizon` seconds, or part them in `recovery` if
   * they overlap. Heights are scaled so that the keep-out is a ball.
   */
  constrain(programme: Programme, own: ArrayLike<number>, horizon: number, recovery: number): void {
    const { offset, closing, radius, squash } = this;
    const px = offset[0];
    const py = offset[1];
    const pz = offset[2] * squash;
    const vx = closing[0];
    const vy = closing[1];
    const vz = closing[2] * squash;
    const apart = px * px + py * py + pz * pz;
    const overlaps = apart <= radius * radius;

    // The obstacle is a cone, cut off by a ball. This leads from that ball's centre.
    const time = overlaps ? recovery : horizon;
    let nx = vx - px / time;
    let ny = vy - py / time;
    let nz = vz - pz / time;
    const squared = nx * nx + ny * ny + nz * nz;
    const towards = nx * px + ny * py + nz * pz;
    let depth: number;
    if (overlaps || (towards < 0 && towards * towards > radius * radius * squared)) {
      const length = Math.sqrt(squared);
      if (length === 0) return;
      nx /= length;
      ny /= length;
      nz /= length;
      depth = radius / time - length;
    } else {
      const along = (vx * px + vy * py + vz * pz) / apart;
      nx = vx - along * px;
      ny = vy - along * py;
      nz = vz - along * pz;
      if (nx * nx + ny * ny + nz * nz <= HEAD_ON * HEAD_ON * along * along * apart) {
        // Each takes its own right, so that the two choices agree.
        const isUpright = Math.abs(px) + Math.abs(py) <= HEAD_ON * Math.abs(pz);
        nx = isUpright ? -pz : py;
        ny = isUpright ? 0 : -px;
        nz = 0;
      }
      const aside = Math.sqrt((1 - (radius * radius) / apart) / (nx * nx + ny * ny + nz * nz));
      const back = radius / apart;
      nx = aside * nx - back * px;
      ny = aside * ny - back * py;
      nz = aside * nz - back * pz;
      depth = -(nx * vx + ny * vy + nz * vz);
    }
    nz *= squash;
    programme.add(nx, ny, nz, nx * own[0] + ny * own[1] + nz * own[2] + this.share * depth);
  }
}
