import type { Vehicle } from "../../../../../compiler/ir/vehicle.ts";
import { Battery } from "../../../sim/battery.ts";
import type { Body } from "./body.ts";

/** Volts at rest, at each tenth of a charge: the firmware's table, and a full cell. */
const RESTING = [3, 3.78, 3.83, 3.87, 3.89, 3.92, 3.96, 4, 4.04, 4.1, 4.2];
/** Volts that a hover costs, and the seconds over which that comes and goes. All are estimates. */
const [HOVER_SAG, BRUSHLESS_SAG, SAG_TIME] = [0.55, 0.4, 0.3];
const NO_ACCELERATION = new Float64Array(4);

/** A lithium polymer cell. Its charge goes as the simulator's does. */
export class Cell {
  readonly charge: Battery;
  private readonly hoverSag: number;
  private sag = 0;

  constructor(vehicle: Vehicle, level: number, isBrushless: boolean) {
    this.hoverSag = isBrushless ? BRUSHLESS_SAG : HOVER_SAG;
    this.charge = new Battery(vehicle, level);
  }

  get voltage(): number {
    const place = 10 * this.charge.level;
    const below = Math.min(9, Math.floor(place));
    return RESTING[below] + (place - below) * (RESTING[below + 1] - RESTING[below]) - this.sag;
  }

  /** `pm.batteryLevel`: a percentage that goes by the voltage alone, and so is far too low in flight. */
  get gauge(): number {
    const { voltage } = this;
    return 10 * RESTING.slice(1, -1).filter((step) => voltage > step).length;
  }

  /** `wind` is a speed. */
  step(seconds: number, { pose, velocity, hasThrust }: Body, wind: number): void {
    this.charge.drain(seconds, { pose, velocity, acceleration: NO_ACCELERATION }, wind);
    this.sag += (1 - Math.exp(-seconds / SAG_TIME)) * ((hasThrust ? this.hoverSag : 0) - this.sag);
  }
}
