// What a driver of real robots has besides what the executor needs.
import type { Plan } from "../../compiler/ir/plan.ts";
import type { Driver } from "../executor/driver.ts";
import type { Allowances } from "../guard/contract.ts";

/** Packets to and from one robot. Any may be lost, repeated or garbled. */
export interface Link {
  send(packet: Uint8Array): void;
  /** There is one listener. Where many may send, `reply` goes to this packet's sender alone. */
  listen(listener: (packet: Uint8Array, reply?: Link["send"]) => void): void;
  close(): Promise<void>;
}

/** One line of the checklist, for one robot. */
export interface Check {
  /** An index into the plan's robots. */
  robot: number;
  /** "link", "firmware", "battery", "estimate", "position", "upload". */
  name: string;
  passed: boolean;
  /** What was found, and if it is wrong, what to do. */
  detail: string;
}

/** A pose from a tracker, in the map's frame. */
export interface Fix {
  position: readonly [number, number, number];
  /** x, y, z and w. */
  orientation?: readonly [number, number, number, number];
}

/** Anticlockwise from east, if the tracker gives an orientation. */
export function yawOf({ orientation }: Fix): number | undefined {
  if (!orientation) return undefined;
  const [i, j, k, w] = orientation;
  return Math.atan2(2 * (w * k + i * j), w * w + i * i - j * j - k * k);
}

/** `prepare` arms the robots, and `release` lands any that are still up. */
export interface LiveDriver extends Driver {
  /** Connects, checks and uploads. It arms nothing, and ends in a bounded time whatever answers. */
  preflight(plan: Plan, onCheck: (check: Check) => void): Promise<Check[]>;
  /** What the guard must allow for on these links, as preflight found them. */
  readonly allowances: Allowances;
  /** The share of a robot's recent packets that got through. */
  qualityOf(robot: number): number;
  /** Passes a tracker's pose on to a robot, at any time. */
  locate(robot: number, fix: Fix): void;
  /** Cuts every motor at once. Drones fall. */
  stopMotors(): Promise<void>;
}
