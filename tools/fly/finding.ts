import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import { messageOf } from "../../compiler/ir/format.ts";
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

export const OPERATOR: Cause = { code: "aborted", message: "the operator stops the mission" };

/** Thrown, or given as an abort signal's reason, to end a flight in its own words. */
export class CallOff extends Error {
  override name = "CallOff";
  readonly reason: Cause;

  constructor(reason: Cause) {
    super(reason.message);
    this.reason = reason;
  }
}

export function causeOf(thrown: unknown): Cause {
  if (thrown instanceof CallOff) return thrown.reason;
  const { code, message, hint } = problemOf(thrown);
  return { code, message, hint };
}

/** An abort that gives no reason is the operator's. */
export function causeOfAbort(reason: unknown): Cause {
  if (reason instanceof CallOff) return reason.reason;
  const isBare = reason instanceof DOMException && reason.name === "AbortError";
  return isBare
    ? OPERATOR
    : { code: "aborted", message: `the flight is called off (${messageOf(reason)})` };
}
