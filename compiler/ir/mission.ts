import type { Span } from "./diagnostic.ts";
import type { Arguments, Backend } from "./value.ts";
import type { Vehicle } from "./vehicle.ts";
import type { Index, NonNegative, Vector3, World } from "./world.ts";

/** One mission, with every expression evaluated and every loop unrolled. SI units throughout. */
export interface Mission {
  format: "skein-ir";
  version: 1;
  name: string;
  world: World;
  vehicles: Vehicle[];
  swarms: Swarm[];
  robots: Robot[];
  requirements: Requirements;
  handlers: Handler[];
  body: Statement[];
  /** The mission's heading. */
  span: Span;
}

export interface Swarm {
  name: string;
  /** An index into the mission's vehicles. */
  vehicle: Index;
  /** Where its start is given. */
  span: Span;
}

export interface Robot {
  /** `scouts[0]` */
  name: string;
  /** An index into the mission's swarms. */
  swarm: Index;
  /** On the floor. */
  start: Vector3;
  heading: number;
  link?: Backend;
}

export interface Requirement {
  value: NonNegative;
  span: Span;
}

/** What the mission asks beyond the rules that always hold. Of several, the strictest is kept. */
export interface Requirements {
  /** The least distance from centre to centre. */
  separation?: Requirement;
  /** The least distance from a body to an obstacle. */
  clearance?: Requirement;
  /** The longest that the mission may take. */
  duration?: Requirement;
}

/** Replaces a default failsafe. */
export interface Handler {
  /** `below` is a fraction of a full battery. */
  event: { kind: "battery"; below: NonNegative } | { kind: "link_lost" };
  body: Statement[];
  span: Span;
}

export type Statement = Step | Together;

export interface Step {
  kind: "step";
  verb: string;
  /** Indices into the mission's robots, in the subject's order. */
  robots: Index[];
  /** The object and the options alike, under their declared names. */
  arguments: Arguments;
  /** From the subject to the end of the object, without the options. */
  span: Span;
}

/** Branches start at once, share no robot, and end when the last one does. */
export interface Together {
  kind: "together";
  branches: Statement[][];
  span: Span;
}

/** The fraction of a full battery at which robots land, unless a handler names another. */
export const DEFAULT_BATTERY_RESERVE = 0.2;

export function vehicleOf(mission: Mission, robot: number): Vehicle {
  return mission.vehicles[mission.swarms[mission.robots[robot].swarm].vehicle];
}

/** Empty for a vehicle that has no driver. */
export function driverNameOf(mission: Mission, robot: number): string {
  return vehicleOf(mission, robot).driver?.name ?? "";
}

export function batteryReserveOf(mission: Mission): number {
  const levels = mission.handlers.flatMap(({ event }) =>
    event.kind === "battery" ? [event.below] : [],
  );
  return levels.length > 0 ? Math.max(...levels) : DEFAULT_BATTERY_RESERVE;
}

/** Every step among some statements, in source order. */
export function stepsOf(statements: readonly Statement[]): Step[] {
  return statements.flatMap((statement) =>
    statement.kind === "step" ? [statement] : statement.branches.flatMap(stepsOf),
  );
}

/** Those of its body, and then of its handlers. */
export function allStepsOf(mission: Mission): Step[] {
  return stepsOf([mission, ...mission.handlers].flatMap(({ body }) => body));
}
