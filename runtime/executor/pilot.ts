import type { Piece } from "../../compiler/ir/piece.ts";
import type { Leg } from "../../compiler/ir/plan.ts";
import { Trajectory } from "../trajectory/trajectory.ts";
import { TICK_RATE } from "./clock.ts";
import {
  type Command,
  createSetpoint,
  type RobotState,
  type Setpoint,
  type Telemetry,
  type Tick,
} from "./driver.ts";
import { type Perception, type Steering, strategiesOf, type Strategy } from "./steering.ts";

/** Makes a robot's strategies as it enters a leg. With none, it flies the leg as planned. */
export type SteeringSource<Stint = Leg> = (leg: Stint, robot: number) => Steering | undefined;

/** Works out one robot's command at each tick: reference, then control, avoidance and guard. */
export class Pilot<Stint extends Pick<Leg, "start"> = Leg> {
  readonly command: Command;
  private readonly trajectory: Trajectory;
  private readonly reference = createSetpoint();
  private readonly steeringFor: SteeringSource<Stint> | undefined;
  /** The robot's legs that have not started, the earliest last. */
  private readonly legs: Stint[];
  private leg: Stint | undefined;
  private strategies: Strategy[] = [];

  constructor(
    robot: number,
    pieces: readonly Piece[],
    legs: readonly Stint[],
    steeringFor?: SteeringSource<Stint>,
  ) {
    this.command = { robot, setpoint: createSetpoint(), onPlan: true };
    this.trajectory = new Trajectory(pieces);
    this.steeringFor = steeringFor;
    this.legs = legs.toReversed();
  }

  /** `swarm` holds every robot's telemetry, in the plan's order. */
  update(tick: Tick, swarm: readonly Telemetry[]): void {
    const { command, trajectory, reference } = this;
    const { setpoint } = command;
    trajectory.sample(tick.time, setpoint.pose);
    if (tick.waiting) {
      setpoint.velocity.fill(0);
      setpoint.acceleration.fill(0);
    } else {
      trajectory.sample(tick.time, setpoint.velocity, 1);
      trajectory.sample(tick.time, setpoint.acceleration, 2);
    }

    this.enterLegAt(tick.time);
    command.onPlan = this.strategies.length === 0;
    if (command.onPlan) return;
    if (!tick.waiting) this.averageAcceleration(tick.time);
    reference.pose.set(setpoint.pose);
    reference.velocity.set(setpoint.velocity);
    reference.acceleration.set(setpoint.acceleration);
    const perception = perceive(tick.now, reference, swarm[command.robot], swarm);
    for (const strategy of this.strategies) strategy.steer(setpoint, perception);
  }

  /** A steered robot holds its command for a whole tick, and would lag behind one for an instant. */
  private averageAcceleration(time: number): void {
    const { velocity, acceleration } = this.command.setpoint;
    this.trajectory.sample(time + 1 / TICK_RATE, acceleration, 1);
    acceleration.forEach(
      (later, axis) => (acceleration[axis] = (later - velocity[axis]) * TICK_RATE),
    );
  }

  /** A leg stays in force until the robot's next one starts, so a guard is never dropped between. */
  private enterLegAt(time: number): void {
    const { legs, leg: before } = this;
    while (legs.length > 0 && legs[legs.length - 1].start <= time) this.leg = legs.pop();
    if (!this.leg || this.leg === before) return;
    this.strategies = strategiesOf(this.steeringFor?.(this.leg, this.command.robot) ?? {});
  }
}

function perceive(
  now: number,
  reference: Setpoint,
  own: Telemetry,
  swarm: readonly Telemetry[],
): Perception {
  const { state: self, sensed } = own;
  const neighbours = (range: number): RobotState[] => {
    const found: RobotState[] = [];
    for (const { state } of swarm) {
      const x = state.pose[0] - self.pose[0];
      const y = state.pose[1] - self.pose[1];
      const z = state.pose[2] - self.pose[2];
      if (state !== self && x * x + y * y + z * z <= range * range) found.push(state);
    }
    return found;
  };
  return { now, self, reference, sensed, neighbours };
}
