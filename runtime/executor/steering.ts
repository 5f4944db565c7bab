import type { Position } from "../geometry/vector.ts";
import type { Chart } from "./chart.ts";
import type { RobotState, Setpoint } from "./driver.ts";

/** What a robot tells the others besides its state: lists of numbers, by topic. */
export type Notes = Record<string, readonly number[]>;

/** One robot's broadcast: its commanded state at the time `measured`, and its notes. */
export interface Message extends RobotState {
  notes: Readonly<Notes>;
  /** What to add to a time in its notes, if its sender has a clock of its own. */
  skew?: number;
}

/** Spreading a state would give each message a hidden class of its own, and make all readers slow. */
export function messageFrom(
  { robot, measured, pose, velocity }: RobotState,
  notes: Notes,
): Message {
  return { robot, measured, pose, velocity, notes };
}

/** All that one robot knows at a tick. A strategy gets nothing else, so it cannot reach the truth. */
export interface Perception {
  /** Seconds since the flight began. */
  now: number;
  /** The state that the robot is commanded to be in. It has no delay and no noise. */
  self: RobotState;
  /** What the robot last reported of itself, which has both. The readings were taken there. */
  measured: RobotState;
  /** Where the step wants the robot now, whatever the strategies before have made of it. */
  reference: Setpoint;
  /** The map's obstacles, and those that this robot has sensed. */
  chart: Chart;
  /** Of its range finders, in the vehicle's order, from its centre. Infinity is no echo. */
  ranges: readonly number[];
  /** The strength of the signal that the step seeks. */
  signal: number | undefined;
  /** The last message heard from each robot that places itself within `range`, in their order. */
  neighbours(range: number): Message[];
  /** The radius that the guard keeps clear about another process's robot, once that is silent. */
  berthOf?(robot: number): number;
  /** Goes out with the robot's next message, and only that. The list must not change afterwards. */
  say(topic: string, values: readonly number[]): void;
  /** Puts an instant in the flight's journal. */
  record(kind: string, values?: readonly number[]): void;
  /** Puts this tick in the journal, as one stretch with the last if that was marked alike. */
  mark(kind: string, other?: number): void;
}

/** Serves one robot over one leg, and may keep state. It changes the setpoint in place. */
export interface Strategy {
  steer(setpoint: Setpoint, perception: Perception): void;
  /**
   * For a strategy that decides where its step ends. The step is over, wherever the robots are,
   * once this is true of all that are still heard.
   */
  isDone?(): boolean;
  /** It is on a way that is known to end, so the robot is not astray however far it gets from its goal. */
  isOnItsWay?(): boolean;
  /** Where a strategy that seeks a source takes it to be. */
  estimate?(): Position;
}
