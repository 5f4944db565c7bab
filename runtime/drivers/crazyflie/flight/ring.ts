import type { Drone } from "../drone.ts";
import { shrug } from "../link/session.ts";

const SOLID_COLOUR = 7;
const PARAMS = ["ring.solidRed", "ring.solidGreen", "ring.solidBlue", "ring.effect"] as const;

/** The LED ring deck. A colour that is overtaken by the next is not sent. */
export class Ring {
  private readonly drone: Drone;
  private wanted: readonly number[] = [];
  private readonly shown: (number | undefined)[] = [];
  private isBusy = false;

  constructor(drone: Drone) {
    this.drone = drone;
  }

  /** Red, green and blue, from 0 to 255. */
  show(colour: readonly number[]): void {
    this.wanted = [...colour, SOLID_COLOUR];
  }

  get isShown(): boolean {
    return this.wanted.every((value, at) => value === this.shown[at]);
  }

  maintain(): void {
    if (this.isBusy || this.isShown) return;
    this.isBusy = true;
    void this.write(this.wanted)
      .catch(shrug)
      .then(() => (this.isBusy = false));
  }

  private async write(values: readonly number[]): Promise<void> {
    for (const [at, value] of values.entries()) {
      if (value === this.shown[at]) continue;
      this.shown[at] = undefined;
      await this.drone.set(PARAMS[at], value);
      this.shown[at] = value;
    }
  }
}
