import { flies, type Vehicle } from "../../../../compiler/ir/vehicle.ts";
import type { Setpoint } from "../../../executor/driver.ts";
import { blur, type Fixes, PERFECT } from "../chance.ts";
import { Estimator } from "./estimator.ts";
import { Holonomic } from "./holonomic.ts";
import { isAtRest, type Kinematics, type Machine } from "./machine.ts";
import { Quadrotor } from "./quadrotor.ts";
import { Unicycle } from "./unicycle.ts";

const MACHINES = { quadrotor: Quadrotor, unicycle: Unicycle, holonomic: Holonomic };
const CALM = new Float64Array(3);
/** Steps by which a count may be off through rounding. */
const ROUNDING = 1e-6;

/** One robot's body, controller and estimator. It knows nothing of plans, links or other robots. */
export class Craft {
  /** The truth. */
  readonly machine: Machine;
  /** What the controller goes by. */
  readonly estimate: Kinematics;
  /** The speed at which it met the floor in the last call of `step`, or 0. */
  impact = 0;
  private readonly estimator: Estimator;
  private readonly fixes: Fixes;
  private readonly flies: boolean;

  /** It begins at rest, at a pose of x, y, z and yaw. */
  constructor(vehicle: Vehicle, pose: ArrayLike<number>, fixes = PERFECT) {
    this.fixes = fixes;
    this.flies = flies(vehicle);
    this.machine = new MACHINES[vehicle.model](vehicle);
    this.machine.pose.set(pose);
    this.estimator = new Estimator(fixes, this.flies);
    this.estimate = this.estimator;
    this.estimator.follow(this.machine);
  }

  /** Writes a raw fix of its pose, with all of the position system's noise. */
  fix(pose: Float64Array): void {
    pose.set(this.machine.pose);
    blur(pose, this.fixes, this.flies);
  }

  /** How many equal steps its controller takes in some seconds. */
  stepsIn(seconds: number): number {
    return Math.max(1, Math.ceil(seconds / this.machine.longestStep - ROUNDING));
  }

  /** Moves on by some seconds, more than none, under one setpoint. `wind` is the air's velocity. */
  step(seconds: number, setpoint: Setpoint, wind: Float64Array = CALM): void {
    const { machine, estimator } = this;
    const steps = this.stepsIn(seconds);
    // A ground robot that is told to stand would otherwise fidget after its fixes.
    const heedsFixes = this.flies || !isAtRest(setpoint);
    this.impact = 0;
    for (let step = 0; step < steps && !machine.isParked(setpoint); step++) {
      machine.step(seconds / steps, setpoint, estimator, wind);
      this.impact = Math.max(this.impact, machine.impact);
      if (heedsFixes) estimator.filter(seconds / steps);
      estimator.follow(machine);
    }
  }
}
