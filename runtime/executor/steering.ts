import type { Obstacle } from "../../compiler/ir/world.ts";
import type { RobotState, Setpoint } from "./driver.ts";

/** All that one robot knows at a tick. A strategy gets nothing else, so it cannot reach the truth. */
export interface Perception {
  /** The clock's reading, against which the age of a state is told. */
  now: number;
  self: RobotState;
  /** The plan's own setpoint, whatever the strategies before have made of it. */
  reference: Setpoint;
  sensed: readonly Obstacle[];
  /** The last messages of the robots that place themselves within `range` of this one. */
  neighbours(range: number): RobotState[];
}

/** Serves one robot over one leg, and may keep state. It changes the setpoint in place. */
export interface Strategy {
  steer(setpoint: Setpoint, perception: Perception): void;
}

/** Turns the plan's reference into what the robot wants to do. */
export type Control = Strategy;

/** Bends what the robot wants around what it perceives. */
export type Avoidance = Strategy;

/** What stands between the reference and the driver over a leg that reacts. */
export interface Steering {
  control?: Control;
  avoidance?: readonly Avoidance[];
  /** Has the last word. */
  guard?: Strategy;
}

/** In the order in which they run. */
export function strategiesOf({ control, avoidance = [], guard }: Steering): Strategy[] {
  return [control, ...avoidance, guard].filter((strategy) => strategy !== undefined);
}
