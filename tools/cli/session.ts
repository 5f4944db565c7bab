import type { Command } from "commander";
import type { Progress } from "../../index.ts";
import { systemReason } from "../system-error.ts";
import { exitStatusOf, type Problem, problemAsJson, UsageError } from "./problem.ts";
import { renderProblems } from "./terminal/problems.ts";
import { ProgressLine } from "./terminal/progress-line.ts";
import { isTerminal, type Style, styleOf } from "./terminal/style.ts";

/** All that a command has to say. The exit status follows from the problems. */
export interface Outcome {
  problems: Problem[];
  /** For people. */
  summary?: (style: Style) => string;
  /** For scripts: what `--json` prints after `ok` and `diagnostics`. */
  data?: object;
}

/** What a command is handed. It prints nothing itself, so that `--json` holds for every one. */
export interface Context {
  progress: (progress: Progress) => void;
  conclude: (outcome: Outcome) => void;
}

/** Declares a command. Code that is slow to load belongs behind an `import()` in its action. */
export type AddCommand = (program: Command, context: Context) => void;

/** One run's dealings with standard output, standard error and the exit status. */
export class Session {
  private readonly json: boolean;
  private readonly line = isTerminal(process.stderr) ? new ProgressLine(process.stderr) : undefined;
  private finished = false;

  constructor(words: readonly string[]) {
    // Looked for by hand, since it must hold even when the rest cannot be parsed.
    const end = words.indexOf("--");
    this.json = (end < 0 ? words : words.slice(0, end)).includes("--json");
    process.stderr.on("error", () => {});
    process.stdout.on("error", (error: NodeJS.ErrnoException) => {
      // A reader that has left, as `head` does, has had all that it wanted.
      if (error.code === "EPIPE") return;
      const message = `cannot write to standard output: ${systemReason(error) ?? error.message}`;
      this.complain([new UsageError("unwritable-output", message).problem]);
      process.exitCode = 2;
    });
  }

  readonly progress = (progress: Progress): void => this.line?.show(progress);

  finish({ problems, summary, data }: Outcome): void {
    this.line?.clear();
    const status = exitStatusOf(problems);
    if (this.json && !this.finished) {
      const diagnostics = problems.map(problemAsJson);
      process.stdout.write(`${JSON.stringify({ ok: status === 0, diagnostics, ...data })}\n`);
    } else {
      this.complain(problems);
      const text = summary?.(styleOf(process.stdout));
      if (text) process.stdout.write(`${text}\n`);
    }
    this.finished = true;
    process.exitCode = status;
  }

  private complain(problems: readonly Problem[]): void {
    if (problems.length === 0) return;
    process.stderr.write(`${renderProblems(problems, styleOf(process.stderr))}\n\n`);
  }
}
