import { evaluateAs } from "../../compiler/evaluation/conform.ts";
import { Scope } from "../../compiler/evaluation/scope.ts";
import { type ReadFile, resolvePath } from "../../compiler/formats/file.ts";
import { type Diagnostic, hasErrors, type Span } from "../../compiler/ir/diagnostic.ts";
import { Program } from "../../compiler/program.ts";
import { Halt, Reporter } from "../../compiler/reporter.ts";
import { Importer } from "../../compiler/source/imports.ts";
import { loadLibrary } from "../../compiler/source/library.ts";
import type { Binding } from "../../compiler/source/module.ts";
import type { Type } from "../../compiler/values/type.ts";
import type { Value, ValueOf } from "../../compiler/values/value.ts";
import { listed, quoted } from "../../compiler/wording.ts";
import { parseValue } from "../../grammar/parse.ts";
import { badUsage, InputError } from "./verdict.ts";

type Kind = "vehicle" | "map";

/** A mission file's declarations and the stdlib's, each evaluated only if it is asked for. */
export class Declarations {
  private readonly path: string | undefined;
  private readonly reporter = new Reporter();
  private readonly program: Program;

  /** With no path, there is only the stdlib. */
  constructor(read: ReadFile, path?: string) {
    this.path = path;
    const { reporter } = this;
    const inputs = {
      path: path ?? "",
      read: path ? read : () => new Uint8Array(),
      settings: new Map(),
    };
    const main = this.attempt(() => new Importer(inputs.path, inputs.read, reporter).loadMain()!);
    this.program = new Program(inputs, main, loadLibrary([], reporter), reporter);
  }

  /** The vehicle or map of a name, or the file's only one. */
  find<Wanted extends Kind>(kind: Wanted, name: string | undefined): ValueOf<Wanted> {
    const { main, library } = this.program;
    const isWanted = ({ declaration }: Binding): boolean =>
      "keyword" in declaration && declaration.keyword === kind;
    const nameOf = ({ declaration }: Binding): string => declaration.name.text;
    const bindings = [...(this.path ? main : library).names.values()].filter(isWanted);
    const matches = bindings.filter((binding) => name === undefined || nameOf(binding) === name);
    if (matches.length === 1)
      return this.attempt(() => this.program.valueOf(matches[0])) as ValueOf<Wanted>;

    const names = bindings.map(nameOf);
    if (!this.path) {
      throw badUsage(
        `there is no built-in ${kind} ${quoted(name ?? "")}`,
        `there are ${listed(names)}; give your own as \`--${kind} FILE.mission:NAME\``,
      );
    }
    const file = quoted(this.path);
    if (names.length === 0) throw badUsage(`${file} declares no ${kind}`);
    const problem =
      name === undefined ? `has more than one ${kind}` : `has no ${kind} ${quoted(name)}`;
    throw badUsage(
      `${file} ${problem}`,
      `it has ${listed(names)}: name one, as in \`--${kind} ${this.path}:${names[0]}\``,
    );
  }

  /** A flag's value, written as in a mission. */
  evaluate(flag: string, written: string, type: Type, example: string): Value {
    const { text, value: node } = parseValue(written.trim());
    const refusal = (reason: string): InputError =>
      badUsage(
        `${quoted(`--${flag} ${written}`)} cannot be used: ${reason}`,
        `write it as in \`--${flag} ${example}\``,
      );
    if (!node) throw refusal("that is not a value");
    const scope = new Scope(this.program, this.program.main).reading(text, { start: 0, end: 0 });
    try {
      return this.attempt(() => evaluateAs(node, type, scope, "it"));
    } catch (error) {
      throw error instanceof InputError ? refusal(error.message) : error;
    }
  }

  /** The compiler's paths lead from the file's folder, and these from the working directory. */
  readonly place = (span: Span): Span => ({
    ...span,
    file: resolvePath(this.path ?? "", span.file),
  });

  private attempt<Result>(run: () => Result): Result {
    let found: Diagnostic[];
    try {
      const result = run();
      found = this.reporter.list();
      if (!hasErrors(found)) return result;
    } catch (error) {
      if (!(error instanceof Halt)) throw error;
      found = [error.diagnostic];
    }
    throw new InputError(
      found.map(({ code, severity, message, hint, span, related }) => ({
        code,
        severity,
        message,
        hint,
        span: this.place(span),
        related: related?.map((note) => ({ ...note, span: this.place(note.span) })),
      })),
    );
  }
}
