import type { Finding } from "./refusal.ts";

/** Thrown by a backend that does not know which step it serves. The conductor refuses that step. */
export class BackendFailure extends Error {
  override name = "BackendFailure";
  readonly finding: Finding;
  /** The robot that it was steering, if any. */
  readonly robot: number | undefined;

  constructor(finding: Omit<Finding, "code" | "span">, robot?: number) {
    super(finding.message);
    this.finding = { code: "backend-failed", ...finding };
    this.robot = robot;
  }
}
