// Zamzam's altitude (3.9, 3.10): a quintic in time, apart from what the springs do in the plane.
import type { Setpoint } from "../../executor/driver.ts";
import type { Rates } from "../../proof/rates.ts";

/** The peak rate and acceleration of a quintic that goes from rest to rest by 1 in a time of 1. */
const PEAK_RATE = 15 / 8;
const PEAK_ACCELERATION = 10 / Math.sqrt(3);
/** The share of each limit that the climb may use. The rest is for the springs. */
const SHARE = 0.6;

export class Altitude {
  private readonly from: number;
  private readonly rise: number;
  private readonly start: number;
  private readonly duration: number;

  /** It takes `leisure` seconds, or longer if the limits need that. */
  constructor(from: number, to: number, start: number, leisure: number, limits: Rates) {
    const height = Math.abs(to - from);
    const rate = Math.min(limits.speed, to > from ? limits.climb : limits.descent);
    this.from = from;
    this.rise = to - from;
    this.start = start;
    this.duration = Math.max(
      leisure,
      (PEAK_RATE * height) / (SHARE * rate),
      Math.sqrt((PEAK_ACCELERATION * height) / (SHARE * limits.acceleration)),
    );
  }

  /** Sets the z of a setpoint. */
  sample(now: number, { pose, velocity, acceleration }: Setpoint): void {
    const { from, rise, start, duration } = this;
    const isOver = now >= start + duration;
    const [u, pace] = isOver ? [1, 0] : [(now - start) / duration, 1 / duration];
    pose[2] = from + rise * u ** 3 * (10 - 15 * u + 6 * u * u);
    velocity[2] = rise * pace * 30 * (u * (1 - u)) ** 2;
    acceleration[2] = rise * pace ** 2 * 60 * u * (1 - u) * (1 - 2 * u);
  }
}
