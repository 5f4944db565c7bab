// Zamzam's (2019) cascade for a quadrotor, equations 4.25 to 4.30: a PID on position gives a virtual
// acceleration, that gives thrust and tilt, and a PD on attitude gives the torques.
import type { Vehicle } from "../../../../compiler/ir/vehicle.ts";
import type { Setpoint } from "../../../executor/driver.ts";
import { clamp, TICK } from "../../../executor/model.ts";
import { wrapAngle } from "../../../geometry/vector.ts";
import { magnitudeOf } from "../truth.ts";
import { type Airframe, airframeOf, GRAVITY } from "./airframe.ts";
import { type Kinematics, type Machine, STILL } from "./machine.ts";
import { PITCH, RigidBody, ROLL, YAW } from "./rigid-body.ts";

/** Gains, with the motor lag as the unit of time, so that they suit a frame of any size. */
const POSITION = { proportional: 0.05, derivative: 0.38, integral: 0.0012 };
const ATTITUDE = { proportional: 0.8, derivative: 1.4 };
const HEADING = { proportional: 0.1, derivative: 0.6 };
/** How many times its shortfall a rotor is asked for, to hurry it. */
const OVERDRIVE = 3;
/** Radians. A greater error in tilt counts as this, so that the rotors can stop what they start. */
const WIDEST_SWING = 0.6;
/** Twice the share of gravity with which it reckons to brake, on its way back to its setpoint. */
const RETURN = 0.2;
const STEPS_PER_LAG = 3;
/** The share of the rotors' spare thrust that yaw may take. Tilt has the first call on it. */
const YAW_SHARE = 0.5;
/** Radians. The limit is PX4's default, unless the vehicle's own limits need more. */
const [USUAL_TILT, STEEPEST_TILT] = [Math.PI / 4, 1.2];
/** Shares of its weight: the least thrust in flight, and that of a robot that waits on the floor. */
const [LEAST_LIFT, IDLE_LIFT] = [0.15, 0.95];
/** Metres a second at which a robot that is told to stand on the floor feels for it. */
const SINK = 0.05;
/** The most that the integral may add, as a share of gravity. */
const MOST_TRIM = 0.5;

export class Quadrotor implements Machine {
  readonly pose: Float64Array;
  readonly velocity: Float64Array;
  readonly longestStep: number;
  readonly lag: number;
  readonly agility: number;
  private readonly frame: Airframe;
  private readonly body: RigidBody;
  /** The tangent of the steepest tilt that it asks for. */
  private readonly slope: number;
  private readonly error = new Float64Array(3);
  /** The integral term, the virtual input with gravity added, and what each rotor is asked for. */
  private readonly trim = new Float64Array(3);
  private readonly virtual = new Float64Array(3);
  private readonly demands = new Float64Array(4);

  constructor(vehicle: Vehicle) {
    const frame = (this.frame = airframeOf(vehicle));
    this.body = new RigidBody(frame);
    this.body.thrusts.fill((IDLE_LIFT * frame.mass * GRAVITY) / 4);
    this.pose = this.body.pose;
    this.velocity = this.body.velocity;
    this.longestStep = Math.min(frame.motorLag / STEPS_PER_LAG, TICK / 2);
    this.lag = (frame.motorLag * ATTITUDE.derivative) / ATTITUDE.proportional;
    this.agility = (4 * frame.thrust) / frame.mass + GRAVITY;
    const needed = (vehicle.maxAcceleration + frame.drag * vehicle.maxSpeed) / GRAVITY;
    this.slope = Math.tan(Math.min(STEEPEST_TILT, Math.max(USUAL_TILT, 1.5 * needed)));
  }

  get impact(): number {
    return this.body.impact;
  }

  isParked(setpoint: Setpoint): boolean {
    return this.pose[2] <= 0 && isGrounded(setpoint);
  }

  step(seconds: number, setpoint: Setpoint, estimate: Kinematics, wind: Float64Array): void {
    this.controlPosition(seconds, setpoint, estimate);
    this.controlAttitude(setpoint);
    this.body.step(seconds, this.demands, wind);
    if (this.isParked(setpoint)) this.idle();
  }

  /** Empties the integral along x and y, for a mode that does not control them. */
  untrimAcross(): void {
    this.trim.fill(0, 0, 2);
  }

  private idle(): void {
    this.trim.fill(0);
    this.body.thrusts.fill((IDLE_LIFT * this.frame.mass * GRAVITY) / 4);
  }

  private controlPosition(seconds: number, setpoint: Setpoint, estimate: Kinematics): void {
    const { trim, virtual, error } = this;
    const { motorLag: unit, drag, thrust, mass } = this.frame;
    const { proportional, derivative, integral } = POSITION;
    for (let axis = 0; axis < 3; axis++) error[axis] = setpoint.pose[axis] - estimate.pose[axis];
    // The estimate may put the floor higher than it is.
    const isSinking = isGrounded(setpoint);
    if (isSinking) error[2] = Math.min(0, error[2]);
    // Far from its setpoint it closes in no faster than it can stop, and does not wind up.
    const stoppable = Math.sqrt((RETURN * GRAVITY) / magnitudeOf(error));
    const closing = Math.min(proportional / (derivative * unit), stoppable);
    const winding =
      closing < stoppable && this.pose[2] > 0 ? (integral * seconds) / (unit * unit * unit) : 0;
    for (let axis = 0; axis < 3; axis++) {
      const velocity = axis === 2 && isSinking ? -SINK : setpoint.velocity[axis];
      const shortfall = velocity + closing * error[axis] - estimate.velocity[axis];
      trim[axis] = clamp(trim[axis] + winding * error[axis], MOST_TRIM * GRAVITY);
      virtual[axis] =
        setpoint.acceleration[axis] +
        drag * velocity +
        (derivative * shortfall) / unit +
        trim[axis];
    }
    // Height comes first, and the way across gets what tilt and thrust are left.
    const most = (4 * thrust) / mass;
    const up = Math.min(most, Math.max(LEAST_LIFT * GRAVITY, virtual[2] + GRAVITY));
    const room = Math.min(this.slope * up, Math.sqrt(most * most - up * up));
    const across = Math.sqrt(virtual[0] * virtual[0] + virtual[1] * virtual[1]);
    const share = across > room ? room / across : 1;
    virtual[0] *= share;
    virtual[1] *= share;
    virtual[2] = up;
  }

  private controlAttitude(setpoint: Setpoint): void {
    const { frame, virtual, demands } = this;
    const { pose, tilt, spin, thrusts } = this.body;
    const unit = frame.motorLag;
    // The yaw that it has stands in for the one that it wants, which may be far off in a turn.
    const sin = Math.sin(pose[3]);
    const cos = Math.cos(pose[3]);
    const lift = magnitudeOf(virtual);
    const roll = Math.asin((sin * virtual[0] - cos * virtual[1]) / lift);
    const pitch = Math.atan((cos * virtual[0] + sin * virtual[1]) / virtual[2]);

    const perTilt = frame.tiltInertia / (4 * frame.arm * Math.SQRT1_2 * unit * unit);
    const perYaw = frame.yawInertia / (4 * frame.torqueRatio * unit * unit);
    const { proportional, derivative } = ATTITUDE;
    const off = Math.sqrt((roll - tilt[0]) ** 2 + (pitch - tilt[1]) ** 2);
    const pull = proportional * Math.min(1, WIDEST_SWING / off);
    const rolling = perTilt * (pull * (roll - tilt[0]) - derivative * unit * spin[0]);
    const pitching = perTilt * (pull * (pitch - tilt[1]) - derivative * unit * spin[1]);
    const turn =
      HEADING.proportional * wrapAngle(setpoint.pose[3] - pose[3]) +
      HEADING.derivative * unit * (setpoint.velocity[3] - spin[2]);

    const tilting = Math.abs(rolling) + Math.abs(pitching);
    const even = (frame.mass * lift) / 4;
    const spare = Math.min(even, frame.thrust - even) - tilting;
    const yawing = clamp(perYaw * turn, YAW_SHARE * Math.max(0, spare));
    for (let rotor = 0; rotor < 4; rotor++) {
      const wanted = even + ROLL[rotor] * rolling + PITCH[rotor] * pitching + YAW[rotor] * yawing;
      demands[rotor] = thrusts[rotor] + OVERDRIVE * (wanted - thrusts[rotor]);
    }
  }
}

function isGrounded({ pose, velocity, acceleration }: Setpoint): boolean {
  return pose[2] <= STILL && velocity[2] <= STILL && acceleration[2] <= STILL;
}
