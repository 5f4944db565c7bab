// A steady-state Kalman filter of position fixes. A flier carries its estimate from fix to fix by its
// accelerometers, and a ground robot by its wheels. The filter is linear, so it is run on its own
// error, which is the same as running it on the readings and leaves no error where there is no noise.
import { normal, type Random } from "../../../planners/random.ts";
import { fixError, type Fixes } from "../chance.ts";
import type { Kinematics } from "./machine.ts";

/** Fixes a second, as motion capture gives them. */
const FIX_RATE = 100;
/** Random walks, for each root second: of velocity by accelerometers, and of position by wheels. */
const [INERTIAL_WALK, ODOMETRY_WALK] = [0.004, 0.002];

export class Estimator implements Kinematics {
  readonly pose = new Float64Array(4);
  readonly velocity = new Float64Array(4);
  private readonly noise: number;
  private readonly isInertial: boolean;
  private readonly random: Random;
  /** Per second: how fast the fixes pull the estimate. */
  private readonly bandwidth: number;
  private readonly positionError = new Float64Array(3);
  private readonly velocityError = new Float64Array(3);

  constructor({ noise, random }: Fixes, isInertial: boolean) {
    this.noise = noise;
    this.isInertial = isInertial;
    this.random = random;
    const density = noise / Math.sqrt(FIX_RATE);
    this.bandwidth = isInertial ? Math.sqrt(INERTIAL_WALK / density) : ODOMETRY_WALK / density;
  }

  /** Takes in the readings of some seconds, its fixes as their mean. */
  filter(seconds: number): void {
    if (this.noise === 0) return;
    const { positionError, velocityError, random, isInertial } = this;
    const spread = this.noise / Math.sqrt(FIX_RATE * seconds);
    const walk = (isInertial ? INERTIAL_WALK : ODOMETRY_WALK) * Math.sqrt(seconds);
    // With gains in this form the filter is stable however good the fixes are.
    const gain = 1 - Math.exp(-(isInertial ? Math.SQRT2 : 1) * this.bandwidth * seconds);
    for (let axis = 0; axis < (isInertial ? 3 : 2); axis++) {
      (isInertial ? velocityError : positionError)[axis] += walk * normal(random);
      positionError[axis] += seconds * velocityError[axis];
      const innovation = spread * fixError(random) - positionError[axis];
      positionError[axis] += gain * innovation;
      if (isInertial) velocityError[axis] += (gain * gain * innovation) / ((2 - gain) * seconds);
    }
  }

  /** Brings the estimate up to the body's present state. */
  follow({ pose, velocity }: Kinematics): void {
    for (let axis = 0; axis < 3; axis++) {
      this.pose[axis] = pose[axis] + this.positionError[axis];
      this.velocity[axis] = velocity[axis] + this.velocityError[axis];
    }
    this.pose[3] = pose[3];
    this.velocity[3] = velocity[3];
  }
}
