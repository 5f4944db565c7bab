// What ground robots share: wheels that lag and grip only so well, and Zamzam's (2019) outer loop,
// equation 4.4, which asks for a velocity as if the robot could go any way.
import type { Vehicle } from "../../../../compiler/ir/vehicle.ts";
import type { Setpoint } from "../../../executor/driver.ts";
import { TICK } from "../../../executor/model.ts";
import { isAtRest, type Kinematics, type Machine } from "./machine.ts";

/** The time constant of a wheel's speed, in seconds, on a robot of some radius, in metres. */
const [SMALL_LAG, SMALL_RADIUS] = [0.04, 0.1];
const STEPS_PER_LAG = 3;
/** Gains, with the wheels' lag as the unit of time. */
const POSITION_GAIN = 0.2;
export const HEADING_GAIN = 0.6;
/** How many times its declared speed and acceleration the wheels can give. */
const [SPEED_RESERVE, GRIP_RESERVE] = [1.5, 2.5];
/** Metres or radians a second. Slower than this, a robot that is told to stand puts its brakes on. */
const CRAWL = 1e-5;

export abstract class GroundRobot implements Machine {
  readonly pose = new Float64Array(4);
  readonly velocity = new Float64Array(4);
  readonly longestStep: number;
  readonly lag = 0;
  readonly impact = 0;
  readonly agility: number;
  protected readonly vehicle: Vehicle;
  protected readonly wheelLag: number;
  protected readonly topSpeed: number;
  /** The most acceleration that the wheels can give. */
  protected readonly grip: number;
  /** The velocity that the outer loop asks for. */
  protected readonly virtual = new Float64Array(2);
  /** Where it was told to stand when it came to rest. */
  private readonly berth = new Float64Array(4).fill(NaN);

  constructor(vehicle: Vehicle) {
    this.vehicle = vehicle;
    this.wheelLag = SMALL_LAG * Math.sqrt(Math.max(1, vehicle.radius / SMALL_RADIUS));
    this.longestStep = Math.min(this.wheelLag / STEPS_PER_LAG, TICK / 2);
    this.topSpeed = SPEED_RESERVE * vehicle.maxSpeed;
    this.grip = GRIP_RESERVE * vehicle.maxAcceleration;
    this.agility = 2 * this.grip + this.topSpeed * vehicle.maxTurnRate;
  }

  isParked(setpoint: Setpoint): boolean {
    for (let axis = 0; axis < 4; axis++) if (setpoint.pose[axis] !== this.berth[axis]) return false;
    return isAtRest(setpoint);
  }

  step(seconds: number, setpoint: Setpoint, estimate: Kinematics): void {
    const { velocity } = this;
    for (let axis = 0; axis < 2; axis++) {
      const error = setpoint.pose[axis] - estimate.pose[axis];
      this.virtual[axis] = setpoint.velocity[axis] + (POSITION_GAIN * error) / this.wheelLag;
    }
    this.drive(seconds, setpoint, estimate);

    const motion = Math.abs(velocity[0]) + Math.abs(velocity[1]) + Math.abs(velocity[3]);
    this.berth[0] = NaN;
    if (motion > CRAWL || !isAtRest(setpoint)) return;
    velocity.fill(0);
    this.berth.set(setpoint.pose);
  }

  /** The share of the way to its demand that a wheel's speed goes in a step. */
  protected responseIn(seconds: number): number {
    return 1 - Math.exp(-seconds / this.wheelLag);
  }

  protected abstract drive(seconds: number, setpoint: Setpoint, estimate: Kinematics): void;
}
