import { FormatError } from "../../compiler/formats/file.ts";
import type { Diagnostic, Span } from "../../compiler/ir/diagnostic.ts";
import type { Plan } from "../../compiler/ir/plan.ts";

/** What came of proving some files. */
export interface Verdict {
  kind: "plan" | "trajectories";
  diagnostics: Diagnostic[];
  /** The motion as it was judged, with the figures just measured. Absent if it is malformed. */
  plan?: Plan;
  /** The rules that it was held to, in words. */
  checked: string[];
  /** Those that it was not held to, each with the reason. */
  unchecked: string[];
}

/** A diagnostic that has no place if an option is at fault. */
export type Complaint = Omit<Diagnostic, "span"> & { span?: Span };

/** Why there is nothing to prove: a file cannot be read, or an option does not fit. */
export class InputError extends Error {
  override name = "InputError";
  readonly complaints: Complaint[];

  constructor(complaints: Complaint[]) {
    super(complaints[0].message);
    this.complaints = complaints;
  }
}

export function badUsage(message: string, hint?: string): InputError {
  return new InputError([{ code: "bad-usage", severity: "error", message, hint }]);
}

/** A reader's refusal, at the place that it names. Anything else is thrown again. */
export function complaintsOf(error: unknown): Complaint[] {
  if (error instanceof InputError) return error.complaints;
  if (!(error instanceof FormatError)) throw error;
  const { code, message, hint, file, line, column } = error;
  const span = file === undefined ? undefined : spanIn(file, line, column);
  return [{ code, severity: "error", message, hint, span }];
}

/** From a place to the end of its line, or with no line, the file as a whole. */
export function spanIn(file: string, line?: number, column = 1): Span {
  return { file, line: line ?? 1, column, endLine: (line ?? 0) + 1, endColumn: 1 };
}
