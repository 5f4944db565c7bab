// A commanded path is a quadratic spline. Its control points, the pivots, lie half a tick ahead of
// each state, and a robot that brakes from a pivot stays on one straight stretch.
import type { Vehicle } from "../../compiler/ir/vehicle.ts";
import type { RobotState } from "../executor/driver.ts";
import { EFFORT, TICK } from "../executor/model.ts";
import { advance, norm, type Position } from "../geometry/vector.ts";

/** The share of its effort with which a robot plans to stop. The rest lets it steer as it does. */
const PLANNED = 0.9;

/** How far a vehicle goes if it stops as soon as it can, or hears no more and stops by itself. */
export class Brakes {
  /** How far it goes from its top speed. */
  readonly longest: number;
  /** How far the path cuts a corner between pivots, at the most. */
  readonly sag: number;
  /** The speed that it sheds in a tick. */
  private readonly step: number;
  private readonly coast: number;
  private readonly vehicle: Vehicle;

  /** `coast` is the seconds for which it may go on before it brakes. */
  constructor(vehicle: Vehicle, coast: number) {
    const { maxAcceleration, maxSpeed } = vehicle;
    this.vehicle = vehicle;
    this.step = PLANNED * EFFORT * maxAcceleration * TICK;
    this.coast = coast;
    this.longest = maxSpeed * this.timeAt(maxSpeed);
    this.sag = (maxAcceleration * TICK * TICK) / 8;
  }

  /** The way from the pivot to rest, over the speed with which the tick ends. */
  timeAt(speed: number): number {
    const ticks = Math.ceil(speed / this.step);
    if (ticks <= 1) return this.coast + TICK;
    return this.coast + TICK * ticks * (1 - (this.step * (ticks - 1)) / (2 * speed));
  }

  /** How fast that way grows with the speed. */
  slopeAt(speed: number): number {
    return this.coast + TICK * Math.max(1, Math.ceil(speed / this.step));
  }

  /** How far off it may come to rest, if from a speed it is flown on for some seconds. */
  reachAfter(speed: number, seconds: number): number {
    const { maxSpeed, maxAcceleration } = this.vehicle;
    const top = Math.max(speed, Math.min(maxSpeed, speed + maxAcceleration * seconds));
    return top * seconds - (top - speed) ** 2 / (2 * maxAcceleration) + top * this.timeAt(top);
  }

  stopFrom(pivot: Position, velocity: Position): Position {
    return advance(pivot, velocity, this.timeAt(norm(velocity)));
  }
}

export function pivotOf({ pose, velocity }: RobotState): Position {
  return advance([pose[0], pose[1], pose[2]], velocity, TICK / 2);
}
