import type { Vehicle } from "../../../../../compiler/ir/vehicle.ts";
import { createSetpoint, type Setpoint } from "../../../../executor/driver.ts";
import { type Airframe, airframeOf, GRAVITY } from "../../../sim/dynamics/airframe.ts";
import type { Kinematics } from "../../../sim/dynamics/machine.ts";
import { Quadrotor } from "../../../sim/dynamics/quadrotor.ts";
import { magnitudeOf } from "../../../sim/truth.ts";

/** A setpoint, and which parts of it count. Yaw is held with a position, and otherwise is a rate. */
export interface Demand {
  setpoint: Setpoint;
  /** A tilt is given as the acceleration that it makes, forwards and to the left. */
  across: "position" | "velocity" | "body-velocity" | "tilt";
  up: "position" | "velocity" | "thrust";
  /** As a share of the most. */
  thrust?: number;
}

/** `off` says why the motors are stopped. */
export type Order = Demand | { off: string };

export function toFollow(setpoint: Setpoint): Demand {
  return { setpoint, across: "position", up: "position" };
}

/** Metres a second. Landings often end with a drop of a few centimetres: this is one of ten. */
const HARD_TOUCH = Math.sqrt(2 * GRAVITY * 0.1);
const ROUNDING = 1e-6;

/** The simulator's quadrotor, with motors that can stop and a controller that has other modes. */
export class Body implements Kinematics {
  readonly pose: Float64Array;
  readonly velocity: Float64Array;
  /** Roll and pitch, as the motion implies them. */
  readonly tilt = new Float64Array(2);
  readonly agility: number;
  order: Order = { off: "it has not been flown" };
  /** It has hit something, and stays on its back. */
  isTumbled = false;
  private readonly machine: Quadrotor;
  private readonly frame: Airframe;
  private readonly aim = createSetpoint();
  private readonly before = new Float64Array(4);

  constructor(vehicle: Vehicle, pose: ArrayLike<number>) {
    this.machine = new Quadrotor(vehicle);
    this.frame = airframeOf(vehicle);
    this.pose = this.machine.pose;
    this.velocity = this.machine.velocity;
    this.agility = this.machine.agility;
    this.pose.set(pose);
  }

  get hasThrust(): boolean {
    return !("off" in this.order);
  }

  obey(order: Order): void {
    this.order =
      "off" in order || isSound(order) ? order : { off: "its setpoint was not a number" };
  }

  /** How many equal steps its controller takes in some seconds. */
  stepsIn(seconds: number): number {
    return Math.ceil(seconds / this.machine.longestStep - ROUNDING);
  }

  /** Gives the speed at which it crashed on the floor, or 0. */
  step(seconds: number, estimate: Kinematics, wind: Float64Array): number {
    const { machine, aim } = this;
    this.before.set(this.velocity);
    let impact = 0;
    if ("off" in this.order || this.isTumbled) impact = this.fall(seconds, wind);
    else {
      this.translate(this.order, estimate);
      if (!machine.isParked(aim)) {
        machine.step(seconds, aim, estimate, wind);
        impact = machine.impact;
      }
    }
    this.lean(seconds, wind);
    if (impact <= HARD_TOUCH) return 0;
    this.isTumbled = true;
    return impact;
  }

  /** An axis that is not controlled is told to be where it is, and to go on as it does. */
  private translate({ setpoint, across, up, thrust = 0 }: Demand, estimate: Kinematics): void {
    const { pose, velocity, acceleration } = this.aim;
    const { drag, mass } = this.frame;
    const coast = (axis: number): void => {
      velocity[axis] = estimate.velocity[axis];
      acceleration[axis] -= drag * velocity[axis];
    };
    pose.set(setpoint.pose);
    velocity.set(setpoint.velocity);
    acceleration.set(setpoint.acceleration);
    if (across !== "position") for (const axis of [0, 1, 3]) pose[axis] = estimate.pose[axis];
    if (across === "body-velocity") rotate(velocity, estimate.pose[3]);
    if (across === "tilt") {
      rotate(acceleration, estimate.pose[3]);
      [0, 1].forEach(coast);
      this.machine.untrimAcross();
    }
    if (up !== "position") pose[2] = estimate.pose[2];
    if (up === "thrust") {
      acceleration[2] = (4 * this.frame.thrust * thrust) / mass - GRAVITY;
      coast(2);
    }
  }

  /** Gives the speed at which it met the floor, or 0. */
  private fall(seconds: number, wind: Float64Array): number {
    const { pose, velocity } = this;
    if (pose[2] <= 0) return 0;
    for (let axis = 0; axis < 3; axis++) {
      const pull = (axis === 2 ? -GRAVITY : 0) - this.frame.drag * (velocity[axis] - wind[axis]);
      pose[axis] += seconds * (velocity[axis] + (seconds * pull) / 2);
      velocity[axis] += seconds * pull;
    }
    if (pose[2] > 0) return 0;
    const impact = magnitudeOf(velocity);
    pose[2] = 0;
    velocity.fill(0);
    return impact;
  }

  private lean(seconds: number, wind: Float64Array): void {
    const { tilt, velocity, before, pose } = this;
    tilt.fill(0);
    if (this.isTumbled) tilt[0] = Math.PI;
    if (this.isTumbled || !this.hasThrust || pose[2] <= 0) return;
    const push = wind.map(
      (air, axis) =>
        (velocity[axis] - before[axis]) / seconds + this.frame.drag * (velocity[axis] - air),
    );
    rotate(push, -pose[3]);
    tilt[0] = Math.atan2(-push[1], Math.hypot(push[0], GRAVITY + push[2]));
    tilt[1] = Math.atan2(push[0], GRAVITY + push[2]);
  }
}

function isSound({ setpoint: { pose, velocity, acceleration } }: Demand): boolean {
  return [pose, velocity, acceleration].every((part) => part.every(Number.isFinite));
}

/** In place, about the vertical. */
export function rotate(vector: Float64Array, angle: number): void {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  vector.set([cos * vector[0] - sin * vector[1], sin * vector[0] + cos * vector[1]]);
}
