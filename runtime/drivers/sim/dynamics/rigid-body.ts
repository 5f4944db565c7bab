// A quadrotor in six degrees of freedom: Zamzam (2019), equations 4.12 to 4.18, with drag, motor lag
// and a floor. The propellers' gyroscopic term is left out: they turn in opposite pairs.
import { type Airframe, GRAVITY } from "./airframe.ts";

/** Each rotor's part in the torque about the forward, the leftward and the upward axis. */
export const ROLL = [1, 1, -1, -1];
export const PITCH = [-1, 1, 1, -1];
export const YAW = [1, -1, 1, -1];

export class RigidBody {
  /** x, y, z and yaw, and their rates. */
  readonly pose = new Float64Array(4);
  readonly velocity = new Float64Array(4);
  /** Roll and pitch. */
  readonly tilt = new Float64Array(2);
  /** About the body's own axes. */
  readonly spin = new Float64Array(3);
  /** Of each rotor, in newtons. */
  readonly thrusts = new Float64Array(4);
  /** The speed at which it met the floor in the last step, or 0. */
  impact = 0;
  private readonly frame: Airframe;
  private readonly tiltRate = new Float64Array(2);

  constructor(frame: Airframe) {
    this.frame = frame;
  }

  /** A step of the midpoint rule. Each rotor makes for its demand, as far as it can. */
  step(seconds: number, demands: Float64Array, wind: Float64Array): void {
    const { frame, pose, velocity, tilt, tiltRate, spin, thrusts } = this;
    const decay = Math.exp(-seconds / frame.motorLag);
    const meanDecay = ((1 - decay) * frame.motorLag) / seconds;
    let lift = 0;
    let rolling = 0;
    let pitching = 0;
    let yawing = 0;
    for (let rotor = 0; rotor < 4; rotor++) {
      const demand = Math.min(frame.thrust, Math.max(0, demands[rotor]));
      const mean = demand + (thrusts[rotor] - demand) * meanDecay;
      thrusts[rotor] = demand + (thrusts[rotor] - demand) * decay;
      lift += mean / frame.mass;
      rolling += ROLL[rotor] * mean;
      pitching += PITCH[rotor] * mean;
      yawing += YAW[rotor] * mean;
    }
    this.impact = 0;
    if (pose[2] <= 0 && lift <= GRAVITY) return this.rest();

    const half = seconds / 2;
    const leverage = (frame.arm * Math.SQRT1_2) / frame.tiltInertia;
    const coupling = 1 - frame.yawInertia / frame.tiltInertia;
    const r = spin[2] + (half * yawing * frame.torqueRatio) / frame.yawInertia;
    const roughP = spin[0] + half * (leverage * rolling + coupling * spin[1] * r);
    const roughQ = spin[1] + half * (leverage * pitching - coupling * spin[0] * r);
    const p = spin[0] + half * (leverage * rolling + coupling * roughQ * r);
    const q = spin[1] + half * (leverage * pitching - coupling * roughP * r);
    spin[0] = 2 * p - spin[0];
    spin[1] = 2 * q - spin[1];
    spin[2] = 2 * r - spin[2];

    const roll = tilt[0] + half * tiltRate[0];
    const pitch = tilt[1] + half * tiltRate[1];
    const yaw = pose[3] + half * velocity[3];
    const sinRoll = Math.sin(roll);
    const cosRoll = Math.cos(roll);
    const sinPitch = Math.sin(pitch);
    const cosPitch = Math.cos(pitch);
    const sinYaw = Math.sin(yaw);
    const cosYaw = Math.cos(yaw);
    velocity[3] = (sinRoll * q + cosRoll * r) / cosPitch;
    tiltRate[0] = p + sinPitch * velocity[3];
    tiltRate[1] = cosRoll * q - sinRoll * r;
    tilt[0] += seconds * tiltRate[0];
    tilt[1] += seconds * tiltRate[1];
    pose[3] += seconds * velocity[3];

    this.push(0, seconds, lift * (sinYaw * sinRoll + cosYaw * sinPitch * cosRoll), wind);
    this.push(1, seconds, lift * (sinYaw * sinPitch * cosRoll - cosYaw * sinRoll), wind);
    this.push(2, seconds, lift * cosPitch * cosRoll - GRAVITY, wind);
    if (pose[2] >= 0) return;
    this.impact = Math.hypot(velocity[0], velocity[1], velocity[2]);
    this.rest();
  }

  private push(axis: number, seconds: number, acceleration: number, wind: Float64Array): void {
    const { pose, velocity } = this;
    const { drag } = this.frame;
    const before = velocity[axis];
    velocity[axis] +=
      (seconds * (acceleration - drag * (before - wind[axis]))) / (1 + (drag * seconds) / 2);
    pose[axis] += (seconds * (before + velocity[axis])) / 2;
  }

  /** The floor neither gives nor lets it slide. */
  private rest(): void {
    this.pose[2] = 0;
    this.velocity.fill(0);
    this.tilt.fill(0);
    this.tiltRate.fill(0);
    this.spin.fill(0);
  }
}
