import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import type { Vehicle } from "../../compiler/ir/vehicle.ts";

/** By name. Each hands its file over a piece at a time, so that none need be whole in memory. */
export type Files = Record<string, (write: (piece: string | Uint8Array) => void) => void>;

/** A robot that an export carries. */
export interface Carried {
  /** An index into the plan's robots. */
  robot: number;
  /** Letters, digits and single underscores, beginning with a letter. No two differ only in case. */
  stem: string;
}

/** A format in which another tool flies a plan. */
export interface Target {
  /** The driver of the robots that fly it, if it is for one kind of hardware. */
  driver?: string;
  /** Which vehicles it is for, if not all. `noun` names them in a message. */
  only?: { noun: string; carries: (vehicle: Vehicle) => boolean };
  /** The actions that its files carry, such as "light". */
  actions: readonly string[];
  /** Its programs run on board, so it may be given legs that sense. */
  senses?: boolean;
  /** Seconds by which one of its robots may start late. */
  skew?: number;
  /** Metres that it would have a plan keep in hand around each robot, the best first. */
  rooms?: readonly number[];
  /** No leg waits, and unless it `senses` all are proven. With an error, the files are not used. */
  write(plan: Plan, carried: readonly Carried[]): { files: Files; diagnostics: Diagnostic[] };
}
