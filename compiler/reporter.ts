import { type Code, WARNINGS } from "./codes.ts";
import type { Diagnostic, Span } from "./ir/diagnostic.ts";
import { LANGUAGE_LIMITS } from "./limits.ts";
import type { Advice } from "./wording.ts";

/** Ends a check that has reached a limit. What was reported before it still stands. */
export class Halt extends Error {
  readonly diagnostic: Diagnostic;

  constructor(span: Span, message: string, hint: string) {
    super(message);
    this.diagnostic = { code: "limit-exceeded", severity: "error", message, span, hint };
  }
}

const MOST_ECHOES = 100;

/** Collects diagnostics, one for each mistake however often it is met. */
export class Reporter {
  /** How often an error was met, repeats included. */
  failures = 0;
  private found = new Map<string, Diagnostic>();
  private places = new Set<string>();

  /** Reports that share a `cause` are one mistake: later ones become related places of the first. */
  report(code: Code, span: Span, message: string, advice: Advice = {}, cause?: string): void {
    const severity = WARNINGS.has(code) ? "warning" : "error";
    if (severity === "error") this.failures++;
    const where = `${span.file}:${span.line}:${span.column}:${span.endLine}:${span.endColumn}`;
    // Mistakes in the flags all point at the top of the file, and differ by name.
    const place = `${code} ${where} ${String(advice.details?.name ?? "")}`;
    if (this.places.has(place)) return;
    this.places.add(place);

    const key = cause === undefined ? place : `${code} ${cause}`;
    const first = this.found.get(key);
    if (first) {
      if ((first.related ??= []).length >= MOST_ECHOES) return;
      first.related.push({ span, message: "and here" });
      if (advice.fix && first.fix?.title === advice.fix.title)
        first.fix.edits.push(...advice.fix.edits);
    } else if (this.found.size < LANGUAGE_LIMITS.errors) {
      this.found.set(key, { code, severity, message, span, ...advice });
    } else if (severity === "error") {
      const limit = `there are more than ${LANGUAGE_LIMITS.errors} problems`;
      throw new Halt(span, limit, "checking stops here: mend the others first");
    }
  }

  /** Runs something, and hands over what it reports instead of keeping it. */
  intercept<Result>(run: () => Result): [Result, Diagnostic[]] {
    const kept = [this.found, this.places] as const;
    [this.found, this.places] = [new Map(), new Set()];
    try {
      return [run(), [...this.found.values()]];
    } finally {
      [this.found, this.places] = kept;
    }
  }

  /** In source order. Warnings wait until there is no error, since an error often causes them. */
  list(): Diagnostic[] {
    const all = [...this.found.values()];
    const errors = all.filter(({ severity }) => severity === "error");
    const files = [...new Set(all.map(({ span }) => span.file))];
    return (errors.length > 0 ? errors : all).toSorted(
      ({ span: a }, { span: b }) =>
        files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line || a.column - b.column,
    );
  }
}
