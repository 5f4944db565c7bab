import { flies, type Vehicle } from "../../../compiler/ir/vehicle.ts";
import { createSetpoint, type RobotState, type Setpoint } from "../../executor/driver.ts";
import { POSE_SIZE } from "../../executor/trace.ts";
import type { Autopilot } from "./autopilot.ts";
import { blur, type Fixes } from "./chance.ts";
import { Craft } from "./dynamics/craft.ts";

/** How one simulated robot follows its autopilot. */
export interface Motion {
  /** The most acceleration that it can have. */
  readonly agility: number;
  /** The speed at which it met the floor in the last advance, or 0. */
  readonly impact: number;
  /** Moves on to a tick, at which the autopilot aims for `setpoint`. */
  advance(now: number, setpoint: Setpoint): void;
  /** Writes the true x, y, z and yaw at any moment of the last advance. */
  locate(now: number, pose: Float64Array): void;
  /** Writes what the robot says of itself: its raw fix, and its velocity. */
  report(state: RobotState): void;
}

/** A robot with no dynamics, which is exactly where it aims to be. */
export class KinematicMotion implements Motion {
  readonly agility: number;
  readonly impact = 0;
  private readonly autopilot: Autopilot;
  private readonly fixes: Fixes;
  private readonly flies: boolean;
  private now: number | undefined;
  private setpoint = createSetpoint();

  constructor(vehicle: Vehicle, autopilot: Autopilot, fixes: Fixes) {
    // Making up lost ground comes on top of what it is told.
    this.agility = 2 * vehicle.maxAcceleration;
    this.autopilot = autopilot;
    this.fixes = fixes;
    this.flies = flies(vehicle);
  }

  advance(now: number, setpoint: Setpoint): void {
    this.now = now;
    this.setpoint = setpoint;
  }

  locate(now: number, pose: Float64Array): void {
    if (now !== this.now) return this.autopilot.locate(now, pose);
    for (let axis = 0; axis < POSE_SIZE; axis++) pose[axis] = this.setpoint.pose[axis];
  }

  report({ pose, velocity }: RobotState): void {
    for (let axis = 0; axis < POSE_SIZE; axis++) {
      pose[axis] = this.setpoint.pose[axis];
      velocity[axis] = this.setpoint.velocity[axis];
    }
    blur(pose, this.fixes, this.flies);
  }
}

/** A robot with a body, which keeps its pose at each of its controller's steps since the last tick. */
export class DynamicMotion implements Motion {
  readonly agility: number;
  impact = 0;
  private readonly autopilot: Autopilot;
  private readonly craft: Craft;
  private readonly wind: Float64Array;
  private readonly setpoint = createSetpoint();
  private start = 0;
  private end = 0;
  private steps = 1;
  private path = new Float64Array(2 * POSE_SIZE);

  /** `wind` is the air's velocity, which its owner keeps up to date. */
  constructor(vehicle: Vehicle, autopilot: Autopilot, fixes: Fixes, wind: Float64Array) {
    autopilot.aim(0, this.setpoint);
    this.autopilot = autopilot;
    this.craft = new Craft(vehicle, this.setpoint.pose, fixes);
    this.agility = this.craft.machine.agility;
    this.wind = wind;
    this.keep(0);
    this.keep(1);
  }

  advance(now: number): void {
    if (now <= this.end) return;
    const { autopilot, craft, setpoint } = this;
    this.start = this.end;
    this.end = now;
    this.steps = craft.stepsIn(now - this.start);
    this.impact = 0;
    const size = (this.steps + 1) * POSE_SIZE;
    if (this.path.length < size) this.path = new Float64Array(size);
    const seconds = (now - this.start) / this.steps;
    this.keep(0);
    for (let step = 0; step < this.steps; step++) {
      autopilot.aim(this.start + step * seconds, setpoint, craft.machine.lag);
      craft.step(seconds, setpoint, this.wind);
      this.impact = Math.max(this.impact, craft.impact);
      this.keep(step + 1);
    }
  }

  locate(now: number, pose: Float64Array): void {
    const { path, steps, start, end } = this;
    const place = now >= end ? steps : Math.max(0, (steps * (now - start)) / (end - start));
    const step = Math.min(steps - 1, Math.floor(place));
    const share = place - step;
    for (let axis = 0; axis < POSE_SIZE; axis++) {
      const at = step * POSE_SIZE + axis;
      pose[axis] = (1 - share) * path[at] + share * path[at + POSE_SIZE];
    }
  }

  report({ pose, velocity }: RobotState): void {
    this.craft.fix(pose);
    velocity.set(this.craft.estimate.velocity);
  }

  private keep(step: number): void {
    const { pose } = this.craft.machine;
    for (let axis = 0; axis < POSE_SIZE; axis++) this.path[step * POSE_SIZE + axis] = pose[axis];
  }
}
