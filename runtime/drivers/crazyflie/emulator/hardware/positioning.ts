import { wrapAngle } from "../../../../geometry/vector.ts";
import { normal, type Random } from "../../../../planners/random.ts";
import type { Fixes } from "../../../sim/chance.ts";
import { Estimator } from "../../../sim/dynamics/estimator.ts";
import type { Kinematics } from "../../../sim/dynamics/machine.ts";

/** Square metres: straight after a reset, and once it has settled with perfect fixes. */
const [FIRST_VARIANCE, LEAST_VARIANCE] = [100, 2e-5];
/** The share of a fix's variance that is left in the settled estimate. */
const FILTERED = 0.05;
/** Seconds: the time constant of settling, and how long an external position counts. */
const [SETTLING, FRESH] = [0.1, 0.5];
/** Metres a second, for each root second, by which dead reckoning goes astray. */
const DRIFT = 0.05;
/** Seconds: the time constant with which an unmeasured yaw returns to its first, on the floor. */
const REVERSION = 10;

/**
 * Where the drone believes that it is: the simulator's filter, and an offset that a reset, wrong
 * external positions or a lack of fixes brings about.
 */
export class Positioning implements Kinematics {
  readonly pose = new Float64Array(4);
  readonly velocity = new Float64Array(4);
  /** The last position that the host sent. */
  readonly external = new Float64Array(3);
  /** Of the position along each axis. */
  variance: number;
  /** Only a Kalman filter takes in positions. */
  heedsFixes = true;
  isFlying = false;
  private readonly truth: Kinematics;
  private readonly filter: Estimator;
  private readonly hasDeck: boolean;
  private readonly random: Random;
  private readonly settled: number;
  private readonly offset = new Float64Array(3);
  private readonly drift = new Float64Array(3);
  /** How wrong the last external position was, and its age in seconds. */
  private readonly bias = new Float64Array(3);
  private age = Infinity;
  /** Seconds for which it has had no fix. */
  private blind = 0;
  /** The last external position came with an orientation. */
  private isOriented = false;
  /** The yaw that it was last reset to, and how wrong its yaw is. */
  private firstYaw = 0;
  private yawOffset = 0;

  constructor(truth: Kinematics, fixes: Fixes, hasDeck: boolean) {
    this.truth = truth;
    this.filter = new Estimator(fixes, true);
    this.hasDeck = hasDeck;
    this.random = fixes.random;
    this.variance = this.settled = LEAST_VARIANCE + FILTERED * fixes.noise ** 2;
    if (!hasDeck) this.reset([0, 0, 0, 0]);
    this.follow();
  }

  reset(pose: readonly number[]): void {
    if (pose.every(Number.isFinite)) {
      for (let axis = 0; axis < 3; axis++) this.offset[axis] = pose[axis] - this.truth.pose[axis];
      [this.firstYaw, this.yawOffset] = [pose[3], wrapAngle(pose[3] - this.truth.pose[3])];
    }
    this.variance = FIRST_VARIANCE;
    this.follow();
  }

  hear(position: readonly number[], isOriented: boolean): void {
    if (!position.every(Number.isFinite)) return;
    this.external.set(position);
    position.forEach((value, axis) => (this.bias[axis] = value - this.truth.pose[axis]));
    [this.age, this.isOriented] = [0, isOriented];
  }

  step(seconds: number): void {
    const { offset, drift, bias } = this;
    this.filter.filter(seconds);
    const isExternal = (this.age += seconds) <= FRESH;
    if (this.heedsFixes && (isExternal || this.hasDeck)) {
      const gain = 1 - Math.exp(-seconds / SETTLING);
      for (let axis = 0; axis < 3; axis++) {
        offset[axis] += gain * ((isExternal ? bias[axis] : 0) - offset[axis]);
        drift[axis] -= gain * drift[axis];
      }
      this.variance += gain * (this.settled - this.variance);
      this.blind = 0;
    } else {
      for (let axis = 0; axis < 3; axis++) {
        drift[axis] += DRIFT * Math.sqrt(seconds) * normal(this.random);
        offset[axis] += seconds * drift[axis];
      }
      this.variance += seconds * (DRIFT * (this.blind += seconds)) ** 2;
    }
    if (this.hasDeck || (isExternal && this.isOriented)) {
      this.yawOffset *= Math.exp(-seconds / SETTLING);
    } else if (!this.isFlying) {
      this.yawOffset += (wrapAngle(this.firstYaw - this.pose[3]) * seconds) / REVERSION;
    }
    this.follow();
  }

  private follow(): void {
    const { filter, pose, velocity } = this;
    filter.follow(this.truth);
    pose.set(filter.pose);
    pose[3] += this.yawOffset;
    velocity.set(filter.velocity);
    for (let axis = 0; axis < 3; axis++) {
      pose[axis] += this.offset[axis];
      velocity[axis] += this.drift[axis];
    }
  }
}
