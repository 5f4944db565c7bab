import type { Plan } from "../../../compiler/ir/plan.ts";
import type { Command, Driver, Setpoint, Telemetry, Tick } from "../../executor/driver.ts";
import { POSE_SIZE } from "../../executor/trace.ts";
import { Trajectory } from "../../trajectory/trajectory.ts";
import type { Truth } from "./truth.ts";

/**
 * Robots with no dynamics and a perfect link. On the plan they fly its pieces exactly; off it they
 * carry on from their last setpoint with its velocity and acceleration.
 */
export class KinematicDriver implements Driver, Truth {
  readonly robots: readonly number[];
  private readonly telemetry: Telemetry[];
  private readonly streamed: (Setpoint | undefined)[];
  private trajectories: Trajectory[] = [];
  private lastTick: Tick = { now: 0, time: 0, waiting: true, until: 0 };

  /** Drives all of a plan's `count` robots. */
  constructor(count: number) {
    this.robots = Array.from({ length: count }, (_, robot) => robot);
    this.streamed = this.robots.map(() => undefined);
    this.telemetry = this.robots.map((robot) => ({
      status: "active",
      state: {
        robot,
        measured: 0,
        pose: new Float64Array(POSE_SIZE),
        velocity: new Float64Array(POSE_SIZE),
      },
      sensed: [],
    }));
  }

  prepare(plan: Plan): Promise<void> {
    this.trajectories = plan.robots.map(({ pieces }) => new Trajectory(pieces));
    return Promise.resolve();
  }

  read(now: number): readonly Telemetry[] {
    for (const { state } of this.telemetry) {
      state.measured = now;
      this.locate(state.robot, now, state.pose);
      this.measureVelocity(state.robot, now, state.velocity);
    }
    return this.telemetry;
  }

  send(tick: Tick, commands: readonly Command[]): void {
    this.lastTick = tick;
    for (const { robot, setpoint, onPlan } of commands) {
      this.streamed[robot] = onPlan
        ? undefined
        : {
            pose: setpoint.pose.slice(),
            velocity: setpoint.velocity.slice(),
            acceleration: setpoint.acceleration.slice(),
          };
    }
  }

  /** Lights and cameras change nothing that is simulated. */
  act(): void {}

  release(): Promise<void> {
    return Promise.resolve();
  }

  locate(robot: number, now: number, pose: Float64Array): void {
    const { time, waiting } = this.lastTick;
    const elapsed = now - this.lastTick.now;
    const setpoint = this.streamed[robot];
    if (!setpoint) {
      this.trajectories[robot].sample(waiting ? time : time + elapsed, pose);
      return;
    }
    for (let axis = 0; axis < POSE_SIZE; axis++) {
      const meanVelocity = setpoint.velocity[axis] + (setpoint.acceleration[axis] * elapsed) / 2;
      pose[axis] = setpoint.pose[axis] + meanVelocity * elapsed;
    }
  }

  private measureVelocity(robot: number, now: number, velocity: Float64Array): void {
    const { time, waiting } = this.lastTick;
    const elapsed = now - this.lastTick.now;
    const setpoint = this.streamed[robot];
    if (setpoint) {
      for (let axis = 0; axis < POSE_SIZE; axis++) {
        velocity[axis] = setpoint.velocity[axis] + setpoint.acceleration[axis] * elapsed;
      }
    } else if (waiting) {
      velocity.fill(0);
    } else {
      this.trajectories[robot].sample(time + elapsed, velocity, 1);
    }
  }
}
