/**
 * A stretch of a file. Lines and columns count from 1, columns in UTF-16 code units, and the end is
 * excluded. `file` is relative to the main mission file's folder, so that output does not depend on
 * where a project stands.
 */
export interface Span {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** A change to the source that mends a diagnostic. */
export interface Fix {
  title: string;
  edits: { span: Span; text: string }[];
}

/** A problem as data. Rendering it is the job of a terminal or an editor. */
export interface Diagnostic {
  /** Stable, in kebab case: `narrow-gap`. */
  code: string;
  severity: "error" | "warning";
  /** What is wrong, in the user's terms: lower case, with no final stop. */
  message: string;
  span: Span;
  /** What to do about it, with the user's own values. */
  hint?: string;
  related?: { span: Span; message: string }[];
  fix?: Fix;
  /** The names and figures in the message, in SI units, for scripts. */
  details?: Record<string, number | string | number[] | string[]>;
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}

/** For something that is written in no file. */
export const NOWHERE: Span = { file: "", line: 1, column: 1, endLine: 1, endColumn: 1 };
