import type { Manoeuvre } from "./manoeuvre.ts";
import type { Finding } from "./refusal.ts";

/** Thrown by a backend that does not know which step it serves. The conductor refuses that step. */
export class BackendFailure extends Error {
  override name = "BackendFailure";
  readonly finding: Finding;
  /** The robot that it was steering, if any. */
  readonly robot: number | undefined;

  constructor(
    finding: Omit<Finding, "code" | "span"> & Partial<Pick<Finding, "code">>,
    robot?: number,
  ) {
    super(finding.message);
    this.finding = { code: "backend-failed", ...finding };
    this.robot = robot;
  }
}

/** Does some work, and refuses the manoeuvre's step if a backend fails in it. */
export function blameBackends<Result>(manoeuvre: Manoeuvre, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof BackendFailure ? manoeuvre.refusal(error.finding, error.robot) : error;
  }
}
