import { resolvePath } from "../../compiler/formats/file.ts";
import type { Diagnostic, Span } from "../../compiler/ir/diagnostic.ts";
import { messageOf } from "../../compiler/ir/format.ts";

/** A diagnostic as the command reports it. Its paths lead from the working directory. */
export interface Problem extends Omit<Diagnostic, "span"> {
  /** Absent where no file is at fault. */
  span?: Span;
  /** The texts that its spans point into, by path. */
  sources?: ReadonlyMap<string, string>;
  /** The fault is in how the command was called, not in the mission. */
  usage?: boolean;
}

/** Ends a command with exit status 2. */
export class UsageError extends Error {
  readonly problem: Problem;

  constructor(
    code: string,
    message: string,
    hint?: string,
    place?: Pick<Problem, "span" | "sources">,
  ) {
    super(message);
    this.problem = { code, severity: "error", message, hint, ...place, usage: true };
  }
}

const USAGE_CODES = new Set([
  "unknown-parameter",
  "bad-parameter",
  "unknown-mission",
  "several-missions",
  "bad-plugin",
]);

/** The diagnostics that came of the mission file at `path`. */
export function problemsOf(
  path: string,
  found: { diagnostics: readonly Diagnostic[]; sources: ReadonlyMap<string, string> },
): Problem[] {
  const place = (span: Span): Span => ({ ...span, file: resolvePath(path, span.file) });
  const sources = new Map(
    [...found.sources].map(([file, text]) => [resolvePath(path, file), text]),
  );
  return found.diagnostics.map(({ span, related, fix, ...rest }) => ({
    ...rest,
    span: place(span),
    related: related?.map((note) => ({ ...note, span: place(note.span) })),
    fix: fix && { ...fix, edits: fix.edits.map((edit) => ({ ...edit, span: place(edit.span) })) },
    sources,
    // An unreadable import is a mistake in the mission, and is reported in a text that was read.
    usage:
      USAGE_CODES.has(rest.code) ||
      (rest.code === "unreadable-file" && !found.sources.get(span.file)),
  }));
}

/** Whatever was thrown. Anything but a `UsageError` is a fault in Skein itself. */
export function problemOf(error: unknown): Problem {
  if (error instanceof UsageError) return error.problem;
  const stack = process.env.SKEIN_DEBUG && error instanceof Error ? error.stack : undefined;
  return {
    code: "internal-error",
    severity: "error",
    message: `Skein itself failed: ${messageOf(error)}`,
    hint:
      stack ?? "this is a bug; please report it, with the mission and a run under SKEIN_DEBUG=1",
  };
}

export function exitStatusOf(problems: readonly Problem[]): 0 | 1 | 2 {
  const errors = problems.filter(({ severity }) => severity === "error");
  if (errors.length === 0) return 0;
  return errors.some(({ usage }) => usage) ? 2 : 1;
}

/** As `--json` gives it: spans are flattened, and a problem with no place has nulls for one. */
export function problemAsJson(problem: Problem): object {
  const { code, severity, message, span, hint, related, fix, details } = problem;
  return {
    code,
    severity,
    message,
    ...(span ?? { file: null, line: null, column: null }),
    hint,
    related: related?.map((note) => ({ message: note.message, ...note.span })),
    fix: fix && { ...fix, edits: fix.edits.map((edit) => ({ ...edit.span, text: edit.text })) },
    details,
  };
}
