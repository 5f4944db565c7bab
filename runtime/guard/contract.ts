import type { Position } from "../geometry/vector.ts";
import type { Fleet } from "../executor/brief.ts";
import type { RobotState } from "../executor/driver.ts";
import type { Body } from "../executor/model.ts";
import type { Perception } from "../executor/steering.ts";

/** The worst conditions under which the guard's guarantee holds. */
export interface Allowances {
  /** Seconds from a measurement to the effect of a command, and from a robot to another. */
  latency: number;
  /** The standard deviation of a position fix along each axis, in metres. */
  noise: number;
  /** Seconds that a robot may go without a message. Without a command for longer, it brakes. */
  outage: number;
}

/** Of a rehearsal. */
export const IDEAL: Allowances = { latency: 0, noise: 0, outage: 0 };

export function worstOf(all: readonly Allowances[]): Allowances {
  const worst = (name: keyof Allowances): number => Math.max(0, ...all.map((each) => each[name]));
  return { latency: worst("latency"), noise: worst("noise"), outage: worst("outage") };
}

/** All the guards of a flight begin at one tick, with every robot at rest where all know it is. */
export interface Post {
  robot: number;
  fleet: Fleet;
  allowances: Allowances;
  starts: readonly Position[];
  /** There may be obstacles that the map lacks, and the robot has only range finders to find them. */
  scouts?: boolean;
}

/** How a robot may move in this tick. */
export interface Gait {
  body: Body;
  /** Straight up or down, to or from the floor. It may be slowed, but not turned aside. */
  vertical?: boolean;
  /** The velocity that it is trying for. If this is given, it may be led round robots in its way. */
  wish?: Position;
}

/** `stopped`: the conditions are worse than allowed for, and the robot brakes. */
export type Verdict = "passed" | "changed" | "stopped";

/** One robot's last word on its own motion. It is asked at every tick, at rest too. */
export interface Guard {
  /**
   * `next` is the state that the robot wants one tick after `perception.self`, within its limits.
   * Where that is unsafe, this puts the nearest safe one in its place.
   */
  protect(next: RobotState, gait: Gait, perception: Perception): Verdict;
}
