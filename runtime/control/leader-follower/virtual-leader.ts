import type { Piece } from "../../../compiler/ir/piece.ts";
import { createSetpoint, type Setpoint } from "../../executor/driver.ts";
import { clamp, TICK } from "../../executor/model.ts";
import { sampleAhead } from "../../executor/pursuit.ts";
import type { Rates } from "../../proof/rates.ts";
import { Trajectory } from "../../trajectory/trajectory.ts";

/** The most share of their limits that it uses, so that the robots can catch it up. */
export const PACE = 0.85;
/** The most that its clock speeds up or slows down in a second, and how fast that may run. */
const [EASE, HASTE] = [2, 3];
/** Seconds of its course at which it looks for what will be too fast. */
const AHEAD = [0, 0.5, 1, 1.5, 2];

/** Runs along a course. It can be held back, and then makes up the time where the course is slow. */
export class VirtualLeader {
  private readonly trajectory: Trajectory;
  private readonly limits: Rates;
  private readonly setpoint = createSetpoint();
  private readonly velocity = new Float64Array(4);
  private time = 0;
  private rate = 1;
  /** Seconds by which it is late. */
  private delay = 0;

  constructor(course: readonly Piece[], limits: Rates) {
    [this.trajectory, this.limits] = [new Trajectory(course), limits];
  }

  get isOver(): boolean {
    return this.time >= this.trajectory.duration;
  }

  get state(): Setpoint {
    sampleAhead(this.trajectory, this.time, this.rate, this.setpoint);
    return this.setpoint;
  }

  /** Moves on by a tick. `freedom` is the share of its pace that the robots can keep up with. */
  advance(freedom: number): void {
    const { trajectory, velocity, limits } = this;
    let pace = Math.min(HASTE, 1 + Math.max(0, this.delay));
    for (const ahead of AHEAD) {
      trajectory.sample(this.time + ahead, velocity, 1);
      const [speed, turnRate] = [Math.hypot(velocity[0], velocity[1]), Math.abs(velocity[3])];
      pace = Math.min(pace, (PACE * limits.speed) / speed, (PACE * limits.turnRate) / turnRate);
    }
    this.time += this.rate * TICK;
    this.delay += (1 - this.rate) * TICK;
    this.rate += clamp(freedom * pace - this.rate, EASE * Math.max(1, this.rate) * TICK);
  }
}
