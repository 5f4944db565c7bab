// Where each robot is flown by a process of its own, all run the same routines, and each steers only
// its own robot. Before each decision they meet, so that all decide from the same facts. Safety rests
// on the guard alone: processes that disagree may stall, and cannot collide.
import type { Obstacle } from "../../compiler/ir/world.ts";
import type { Pose } from "../trajectory/pieces.ts";

/** What one process brings to a meeting. */
export interface Pledge {
  /** Of every robot, as it knows them. */
  poses: Pose[];
  /** By its own robot. */
  sensed: readonly Obstacle[];
  /** Robots that are not at the meeting, and are on their way somewhere. */
  busy: number[];
  /** What it has to say on the matter in hand. */
  view: readonly number[];
}

/** How far a process has come with the references that its team is flying. */
export interface Progress {
  clock: number;
  /** Its robot's strategies would end the step. */
  isDone: boolean;
}

export interface Council {
  /** The robot that this process flies. */
  readonly own: number;
  /** False once the robots are landing, which waits for nobody. */
  readonly sits: boolean;
  /** Another process waits at the next meeting. */
  readonly isCalled: boolean;
  /** Robots that are not of the present meetings, and do not wait at one of their own. */
  readonly busy: number[];
  /** Begins the meetings of a step, by its index, among some robots. */
  open(index: number, robots: readonly number[]): void;
  /** Leaves what was being flown, for a handler or for the landing. */
  adjourn(to: "handler" | "landing"): void;
  /** Gives the pledges by robot, in their order, or nothing if the processes are out of step. */
  meet(
    pledge: Pledge,
    lost: ReadonlySet<number>,
  ): Generator<void, Map<number, Pledge> | undefined, void>;
  tell(progress: Progress): void;
  progressOf(robot: number): Progress;
}

/** The index of the meeting at which a mission or a handler ends. */
export const CLOSING = Number.MAX_SAFE_INTEGER;
