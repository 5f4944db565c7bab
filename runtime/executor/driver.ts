import type { Action, Plan } from "../../compiler/ir/plan.ts";
import type { Obstacle, Vector3 } from "../../compiler/ir/world.ts";
import type { Pose } from "../trajectory/pieces.ts";

/** Where a robot should be and how it should move. Each part is x, y, z and yaw, in the map's frame. */
export interface Setpoint {
  pose: Float64Array;
  velocity: Float64Array;
  acceleration: Float64Array;
  /** A unicycle's speed and rate of turn, as a control has asked for them. See `demandTwist`. */
  twist?: readonly [number, number];
}

/** What a robot says of itself. It may be late, and is an estimate. */
export interface RobotState {
  /** An index into the plan's robots. */
  robot: number;
  /** When it was measured, in seconds since the flight began. */
  measured: number;
  pose: Float64Array;
  velocity: Float64Array;
}

/** What a robot's sensors give. */
export interface Readings {
  /** The hidden obstacles that it has found so far. The array is replaced, never changed. */
  sensed: readonly Obstacle[];
  /** Of its range finders, in the vehicle's order, from its centre. Infinity is no echo. */
  ranges?: readonly number[];
  /** The strength of each source's signal, by the source's name. */
  signals?: ReadonlyMap<string, number>;
}

/** The latest that a driver has heard from one robot. */
export interface Telemetry extends Readings {
  /** `lost`: silent for longer than its link allows. `failed`: heard, but not obeying. */
  status: "active" | "lost" | "failed";
  state: RobotState;
  /** Why it is not active, in the robot's or the driver's words. */
  reason?: string;
  /** The fraction that is left. */
  battery?: number;
  /** Hearing no more, it would keep to the plan until the last tick's `until`. See `holdsPlan`. */
  keepsToPlan?: boolean;
  /** It is to take off, and its motors are not up yet. The whole swarm waits for it. */
  isStarting?: boolean;
}

/** One robot's order for one tick. The executor reuses it, so a driver copies what it keeps. */
export interface Command {
  robot: number;
  setpoint: Setpoint;
  /** The setpoint is the plan's own, so a robot that holds its pieces on board need not be sent it. */
  onPlan: boolean;
  /** The robot is out of the mission. If it can still be reached, it is to land where it is. */
  abandoned?: boolean;
}

export interface Tick {
  /** Seconds since the flight began. */
  now: number;
  /** The place in the plan, in seconds. It stands still while the flight is off the plan. */
  time: number;
  /** The plan's time stands still until the next tick. */
  waiting: boolean;
  /** The place in the plan, with all at rest, past which a robot that hears no more must not go. */
  until: number;
}

/**
 * The way to some of a plan's robots, real or simulated. Only `prepare` and `release` may wait: in
 * flight a driver answers from what it has heard, and deals with loss and retries between ticks.
 */
export interface Driver {
  /** Indices into the plan's robots. `read` and `send` keep this order. */
  readonly robots: readonly number[];
  /** For a driver that cannot tell `keepsToPlan`: that is true of any robot heard since it set off. */
  readonly holdsPlan?: boolean;
  /** Connects, and uploads what the robots can fly on board. Rejects if they are not fit to fly. */
  prepare(plan: Plan): Promise<void>;
  read(now: number): readonly Telemetry[];
  send(tick: Tick, commands: readonly Command[]): void;
  /** The action names this driver's robots only. */
  act(action: Action): void;
  /** Leaves the robots safe and lets go of them. Called however the flight or `prepare` ended. */
  release(): Promise<void>;
}

export function createSetpoint(): Setpoint {
  return {
    pose: new Float64Array(4),
    velocity: new Float64Array(4),
    acceleration: new Float64Array(4),
  };
}

export function createState(robot: number, { position, yaw }: Pose, measured: number): RobotState {
  return {
    robot,
    measured,
    pose: Float64Array.of(...position, yaw),
    velocity: new Float64Array(4),
  };
}

export function copyState({ robot, measured, pose, velocity }: RobotState): RobotState {
  return { robot, measured, pose: pose.slice(), velocity: velocity.slice() };
}

export function positionOf({ pose }: Pick<RobotState, "pose">): Vector3 {
  return [pose[0], pose[1], pose[2]];
}

export function velocityOf({ velocity }: Pick<RobotState, "velocity">): Vector3 {
  return [velocity[0], velocity[1], velocity[2]];
}
