import { flies, type Vehicle } from "../../../compiler/ir/vehicle.ts";
import type { Setpoint } from "../../executor/driver.ts";
import { EXACT } from "../../proof/tolerance.ts";

/** Drains as the prover reckons: evenly over the endurance, while a robot is aloft or driving. */
export class Battery {
  /** The fraction that is left. */
  level: number;
  private readonly vehicle: Vehicle;
  private wasWorking = false;

  constructor(vehicle: Vehicle, level: number) {
    this.vehicle = vehicle;
    this.level = level;
  }

  /** `setpoint` is the robot's at the end of those seconds. `load` is 1 in calm air. */
  drain(seconds: number, { pose, velocity }: Setpoint, load = 1): void {
    const isWorking = flies(this.vehicle)
      ? pose[2] > EXACT.position
      : velocity.some((rate) => Math.abs(rate) > EXACT.velocity);
    if (isWorking && this.wasWorking) {
      this.level = Math.max(0, this.level - (load * seconds) / this.vehicle.endurance);
    }
    this.wasWorking = isWorking;
  }
}
