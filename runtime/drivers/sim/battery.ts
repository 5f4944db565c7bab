import { flies, type Vehicle } from "../../../compiler/ir/vehicle.ts";
import type { Setpoint } from "../../executor/driver.ts";
import { EXACT } from "../../proof/tolerance.ts";
import { airframeOf, GRAVITY } from "./dynamics/airframe.ts";

/** Watts for each kilogram that a small quadrotor takes to hover. */
const HOVER_POWER = 100;

/** Drains as the prover reckons: evenly over the endurance, while a robot is aloft or driving. */
export class Battery {
  /** The fraction that is left. */
  level: number;
  private readonly vehicle: Vehicle;
  private readonly drag: number;
  private wasWorking = false;

  constructor(vehicle: Vehicle, level: number) {
    this.vehicle = vehicle;
    this.drag = flies(vehicle) ? airframeOf(vehicle).drag : 0;
    this.level = level;
  }

  /** `setpoint` is the robot's at the end of those seconds, and `wind` is a speed. */
  drain(seconds: number, { pose, velocity }: Setpoint, wind: number): void {
    const isWorking = flies(this.vehicle)
      ? pose[2] > EXACT.position
      : velocity.some((rate) => Math.abs(rate) > EXACT.velocity);
    if (isWorking && this.wasWorking) {
      this.level = Math.max(0, this.level - (this.loadIn(wind) * seconds) / this.vehicle.endurance);
    }
    this.wasWorking = isWorking;
  }

  /** Power goes with thrust to the power of 1.5, and the work against the drag comes on top. */
  private loadIn(wind: number): number {
    if (wind === 0) return 1;
    const push = this.drag * wind;
    return (1 + (push / GRAVITY) ** 2) ** 0.75 + (push * wind) / HOVER_POWER;
  }
}
