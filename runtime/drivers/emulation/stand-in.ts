// What a driver provides, so that `skein emulate` can stand in for its robots.
import type { Mission } from "../../../compiler/ir/mission.ts";
import type { Clock } from "../../executor/clock.ts";
import type { Fixes } from "../sim/chance.ts";

/** Something that would have spoilt a real flight, or that a real robot would not have told of. */
export interface Incident {
  kind: "collision" | "lock" | "assert" | "watchdog" | "ignored";
  /** An index into the mission's robots. */
  robot: number;
  /** Seconds since the first motor started. */
  time: number;
  /** What the robot did, to follow its name. */
  message: string;
}

/** What is really so, whatever the robot says. */
export interface RobotTruth {
  /** x, y, z and yaw. */
  pose: number[];
  motors: boolean;
  crashed: boolean;
  /** The fraction that is left. */
  battery: number;
}

/** One robot's hardware and software. */
export interface StandIn {
  /** Its true x, y, z and yaw, and the most acceleration that it can have. */
  readonly body: { readonly pose: Float64Array; readonly agility: number };
  readonly truth: RobotTruth;
  readonly isRunning: boolean;
  /** With `mayDrop`, a packet that finds no room is only lost. */
  receive(packet: Uint8Array, mayDrop: boolean): void;
  /** Moves on by some seconds, to a reading of the clock. Says how it hit the floor, if it did. */
  step(seconds: number, reading: number, wind: Float64Array): string | undefined;
  /** It has hit a robot or an obstacle. */
  strike(): void;
}

/** What the emulator hands to a robot as it is switched on. */
export interface Berth {
  mission: Mission;
  /** An index into the mission's robots. */
  robot: number;
  clock: Clock;
  /** The clock's reading when it was switched on. */
  booted: number;
  seed: number;
  fixes: Fixes;
  /** The fraction of a full charge. */
  battery: number;
  send: (packet: Uint8Array) => void;
  report: (kind: Incident["kind"], message: string) => void;
}
