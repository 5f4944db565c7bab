import Flatbush from "flatbush";
import { POSE_SIZE } from "../../executor/trace.ts";
import { distanceBetween, type Sweep } from "./truth.ts";

/** A list lasts for about this many ticks of the fastest robot. */
const TICKS_PER_LIST = 8;

/**
 * The pairs of robots that may be near each other, as a Verlet list: it is drawn up with room to
 * spare, and stands until some robot has used that room up.
 */
export class NearPairs {
  private pairs: number[] = [];
  private anchors: Float64Array | undefined;
  private leash = 0;

  /** Two indices for each pair that comes within `reach` over the sweep. `reach` may never grow. */
  during(sweep: Sweep, reach: number): readonly number[] {
    if (this.isStale(sweep.to)) this.rebuild(sweep, reach);
    return this.pairs;
  }

  private isStale(poses: Float64Array): boolean {
    if (!this.anchors) return true;
    for (let offset = 0; offset < poses.length; offset += POSE_SIZE) {
      if (distanceBetween(poses, offset, this.anchors, offset) > this.leash) return true;
    }
    return false;
  }

  private rebuild({ from, travel }: Sweep, reach: number): void {
    const furthest = travel.reduce((most, distance) => Math.max(most, distance), 0);
    this.leash = Math.max(reach / 2, TICKS_PER_LIST * furthest);
    this.anchors = from.slice();
    this.pairs = [];
    const range = reach + 2 * this.leash;
    const index = indexOf(from);
    for (let robot = 0; robot < travel.length; robot++) {
      const [x, y] = [from[robot * POSE_SIZE], from[robot * POSE_SIZE + 1]];
      for (const other of index.search(x - range, y - range, x + range, y + range)) {
        if (other <= robot) continue;
        if (distanceBetween(from, robot * POSE_SIZE, from, other * POSE_SIZE) > range) continue;
        this.pairs.push(robot, other);
      }
    }
  }
}

/** A distance that some two of the robots are apart: the least, if they stand at one height. */
export function nearestSpacing(poses: Float64Array): number {
  const index = indexOf(poses);
  let least = Infinity;
  for (let offset = 0; offset < poses.length; offset += POSE_SIZE) {
    for (const other of index.neighbors(poses[offset], poses[offset + 1], 2)) {
      if (other * POSE_SIZE === offset) continue;
      least = Math.min(least, distanceBetween(poses, offset, poses, other * POSE_SIZE));
    }
  }
  return least;
}

function indexOf(poses: Float64Array): Flatbush {
  const index = new Flatbush(poses.length / POSE_SIZE);
  for (let offset = 0; offset < poses.length; offset += POSE_SIZE) {
    index.add(poses[offset], poses[offset + 1]);
  }
  index.finish();
  return index;
}
