import type { RobotState, Setpoint } from "../../executor/driver.ts";
import type { Random } from "../../planners/random.ts";
import type { Autopilot } from "./autopilot.ts";
import { fixError } from "./chance.ts";

/** How one simulated robot follows its autopilot. */
export interface Motion {
  /** Moves on to a tick, at which the autopilot aims for `setpoint`. */
  advance(now: number, setpoint: Setpoint): void;
  /** Writes the true x, y, z and yaw at any moment of the last advance. */
  locate(now: number, pose: Float64Array): void;
  /** Writes what the robot says of itself: its raw fix, and its velocity. */
  report(state: RobotState): void;
}

/** A robot with no dynamics, which is exactly where it aims to be. */
export class KinematicMotion implements Motion {
  private readonly autopilot: Autopilot;
  private readonly noise: number;
  private readonly random: Random;
  private setpoint: Setpoint | undefined;

  constructor(autopilot: Autopilot, noise: number, random: Random) {
    this.autopilot = autopilot;
    this.noise = noise;
    this.random = random;
  }

  advance(_now: number, setpoint: Setpoint): void {
    this.setpoint = setpoint;
  }

  locate(now: number, pose: Float64Array): void {
    this.autopilot.locate(now, pose);
  }

  report({ pose, velocity }: RobotState): void {
    pose.set(this.setpoint!.pose);
    velocity.set(this.setpoint!.velocity);
    if (this.noise === 0) return;
    for (let axis = 0; axis < 3; axis++) pose[axis] += this.noise * fixError(this.random);
  }
}
