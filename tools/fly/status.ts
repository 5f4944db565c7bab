import type { Leg } from "../../compiler/ir/plan.ts";
import type { Vector3 } from "../../compiler/ir/world.ts";
import { type Command, positionOf, type Telemetry } from "../../runtime/executor/driver.ts";
import { distance } from "../../runtime/geometry/vector.ts";

export interface Status {
  /** Seconds since the flight began. */
  time: number;
  /** In `handler` and `ending` the mission is cut short: its handler is flown, or the robots land. */
  phase: "flying" | "paused" | "waiting" | "planning" | "handler" | "ending" | "stopped";
  /** Those that are being flown. */
  steps: Pick<Leg, "step" | "line" | "status">[];
  robots: RobotStatus[];
}

export interface RobotStatus extends Pick<Telemetry, "status" | "reason" | "battery"> {
  name: string;
  virtual: boolean;
  /** Its own estimate, as last heard. */
  position: Vector3;
  /** Metres from where it was told to be. Absent once it is out of the mission. */
  error?: number;
  /** The share of a real robot's recent packets that got through. */
  quality?: number;
}

/** The report is older than the command, so it is carried on at its own velocity. */
export function errorOf(
  now: number,
  { status, state }: Telemetry,
  { setpoint, abandoned }: Command,
): number | undefined {
  if (abandoned || status !== "active") return undefined;
  const pose = state.pose.map((part, axis) => part + state.velocity[axis] * (now - state.measured));
  return distance(positionOf({ pose }), positionOf(setpoint));
}

/** With none under way, as between two legs, it is the last to have begun. */
export function stepsAt(now: number, legs: readonly Leg[]): Status["steps"] {
  const begun = legs.filter(({ start }) => start <= now);
  // A guarded leg's end moves on with each tick.
  const current = begun.filter(({ end, status }) => (status === "proven" ? now < end : now <= end));
  return (current.length > 0 ? current : begun.slice(-1)).map(({ step, line, status }) => {
    return { step, line, status };
  });
}
