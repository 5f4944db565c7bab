// What `skein emulate` needs of a driver's stand-in robots.
import type { Extreme } from "../../compiler/ir/plan.ts";
import type { Clock } from "../executor/clock.ts";
import type { Conditions } from "./sim/conditions.ts";

type Disturbance = "seed" | "loss" | "latency" | "noise" | "wind" | "battery" | "cuts";

/** The simulator's conditions. A packet meets the whole loss, and half the latency, each way. */
export interface Emulation extends Partial<Pick<Conditions, Disturbance>> {
  clock: Clock;
}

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

export interface Emulator {
  /** Indices into the mission's robots. */
  readonly robots: readonly number[];
  readonly incidents: readonly Incident[];
  /** Centre to centre, and body to obstacle, once something has flown. */
  readonly closest: Extreme | undefined;
  readonly clearance: Extreme | undefined;
  /** The most seconds by which it has been behind its clock. */
  readonly worstLag: number;
  /** Keeps the robots up with the clock, until `stop`. */
  run(): Promise<void>;
  stop(): void;
  receive(robot: number, packet: Uint8Array): void;
  onPacket(listener: (robot: number, packet: Uint8Array) => void): void;
  onIncident(listener: (incident: Incident) => void): void;
  /** `pose` is x, y, z and yaw, and `battery` a fraction. */
  truthOf(robot: number): { pose: number[]; motors: boolean; crashed: boolean; battery: number };
}
