import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import { problemOf } from "../cli/problem.ts";

/** One line of the checklist. */
export interface Finding {
  /** Absent where it is of the whole flight. */
  robot?: string;
  name: string;
  passed: boolean;
  /** What was found, and if it is wrong, what to do. */
  detail: string;
}

/** Why a flight is called off, or brought down. It is reported at the step that was being flown. */
export type Cause = Pick<Diagnostic, "code" | "message" | "hint">;

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Thrown, or given as an abort signal's reason, to end a flight in its own words. */
export class CallOff extends Error {
  override name = "CallOff";
  readonly reason: Cause;

  constructor(reason: Cause) {
    super(reason.message);
    this.reason = reason;
  }
}

/** Of what was thrown, or of an abort signal's reason. */
export function causeOf(error: unknown): Cause {
  if (error instanceof CallOff) return error.reason;
  if (error instanceof DOMException) {
    return { code: "aborted", message: "the operator stops the mission" };
  }
  const { code, message, hint } = problemOf(error);
  return { code, message, hint };
}
