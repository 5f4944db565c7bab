import type { Leg, Plan } from "../../compiler/ir/plan.ts";
import { Trajectory } from "../trajectory/trajectory.ts";
import { type Command, createSetpoint, type Telemetry, type Tick } from "./driver.ts";
import { type Perception, type Steering, strategiesOf, type Strategy } from "./steering.ts";

/** Makes a robot's strategies as it enters a leg. With none, it flies the leg as planned. */
export type SteeringSource = (leg: Leg, robot: number) => Steering | undefined;

/** Works out one robot's command at each tick: reference, then control, avoidance and guard. */
export class Pilot {
  readonly command: Command;
  private readonly trajectory: Trajectory;
  private readonly steeringFor: SteeringSource | undefined;
  /** The robot's legs that have not started, the earliest last. */
  private readonly legs: Leg[];
  private leg: Leg | undefined;
  private strategies: Strategy[] = [];

  constructor(plan: Plan, robot: number, legs: readonly Leg[], steeringFor?: SteeringSource) {
    this.command = { robot, setpoint: createSetpoint(), onPlan: true };
    this.trajectory = new Trajectory(plan.robots[robot].pieces);
    this.steeringFor = steeringFor;
    this.legs = legs.toReversed();
  }

  /** `swarm` holds every robot's telemetry, in the plan's order. */
  update(tick: Tick, swarm: readonly Telemetry[]): void {
    const { command, trajectory } = this;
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
    const perception = perceive(tick.now, swarm[command.robot], swarm);
    for (const strategy of this.strategies) strategy.steer(setpoint, perception);
  }

  /** A leg stays in force until the robot's next one starts, so a guard is never dropped between. */
  private enterLegAt(time: number): void {
    const { legs, leg: before } = this;
    while (legs.length > 0 && legs[legs.length - 1].start <= time) this.leg = legs.pop();
    if (!this.leg || this.leg === before) return;
    this.strategies = strategiesOf(this.steeringFor?.(this.leg, this.command.robot) ?? {});
  }
}

function perceive(now: number, own: Telemetry, swarm: readonly Telemetry[]): Perception {
  const [x, y, z] = own.state.pose;
  return {
    now,
    self: own.state,
    sensed: own.sensed,
    neighbours: (range) =>
      swarm
        .map(({ state }) => state)
        .filter(
          ({ robot, pose }) =>
            robot !== own.state.robot && Math.hypot(pose[0] - x, pose[1] - y, pose[2] - z) <= range,
        ),
  };
}
