import type { Action, Plan } from "../../compiler/ir/plan.ts";
import type { Obstacle } from "../../compiler/ir/world.ts";

/** Where a robot should be and how it should move. Each part is x, y, z and yaw, in the map's frame. */
export interface Setpoint {
  pose: Float64Array;
  velocity: Float64Array;
  acceleration: Float64Array;
}

/** What a robot says of itself. It may be late, and is an estimate. */
export interface RobotState {
  /** An index into the plan's robots. */
  robot: number;
  /** The clock's reading when it was measured. */
  measured: number;
  pose: Float64Array;
  velocity: Float64Array;
}

/** The latest that a driver has heard from one robot. */
export interface Telemetry {
  /** `lost`: silent for longer than its link allows. `failed`: heard, but not obeying. */
  status: "active" | "lost" | "failed";
  state: RobotState;
  sensed: readonly Obstacle[];
}

/** One robot's order for one tick. The executor reuses it, so a driver copies what it keeps. */
export interface Command {
  robot: number;
  setpoint: Setpoint;
  /** The setpoint is the plan's own, so a robot that holds its pieces on board need not be sent it. */
  onPlan: boolean;
}

export interface Tick {
  /** The clock's reading. */
  now: number;
  /** The place in the plan, in seconds. */
  time: number;
  /** The plan's time stands still until the next tick. */
  waiting: boolean;
}

/**
 * The way to some of a plan's robots, real or simulated. Only `prepare` and `release` may wait: in
 * flight a driver answers from what it has heard, and deals with loss and retries between ticks.
 */
export interface Driver {
  /** Indices into the plan's robots. `read` and `send` keep this order. */
  readonly robots: readonly number[];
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
