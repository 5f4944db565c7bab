import type { Constant, Expression, Name, Range } from "../../grammar/tree.ts";
import type { Code } from "../codes.ts";
import type { Span } from "../ir/diagnostic.ts";
import { LANGUAGE_LIMITS } from "../limits.ts";
import type { Program } from "../program.ts";
import { Halt } from "../reporter.ts";
import type { Binding, Module } from "../source/module.ts";
import type { Type } from "../values/type.ts";
import { type Geo, UNKNOWN, type Unknown, type Value } from "../values/value.ts";
import { type Advice, quoted } from "../wording.ts";

/**
 * One evaluator both runs and checks. It may `run` code; `sketch` a function's body, with unknown
 * arguments; or `skim` code that is not reached, where only names and types can be wrong.
 */
export type Mode = "run" | "sketch" | "skim";

/** A parameter, a loop's variable or a `let` in a mission. */
export interface Local {
  name: Name;
  value: Value;
  /** Of a `let`. */
  declaration?: Constant;
  isUsed: boolean;
  outer?: Local;
}

/** The call that a function's body is evaluated for. */
export interface Caller {
  name: string;
  node: Range;
  scope: Scope;
  depth: number;
}

/** The map whose origin turns places on Earth into points. */
export interface Frame {
  map: string;
  origin?: Geo | Unknown;
}

/** Where an expression stands: what its names mean, and where its errors go. */
export class Scope {
  readonly program: Program;
  readonly module: Module;
  mode: Mode = "run";
  locals: Local | undefined = undefined;
  caller: Caller | undefined = undefined;
  frame: Frame | undefined = undefined;
  /** The text that is being evaluated, where it is not the file's, and the place that stands for it. */
  private outside: { text: string; place: Range } | undefined = undefined;

  constructor(program: Program, module: Module) {
    this.program = program;
    this.module = module;
  }

  private copy(): Scope {
    const scope = new Scope(this.program, this.module);
    scope.mode = this.mode;
    scope.locals = this.locals;
    scope.caller = this.caller;
    scope.frame = this.frame;
    scope.outside = this.outside;
    return scope;
  }

  with(name: Name, value: Value, declaration?: Constant): Scope {
    const scope = this.copy();
    scope.locals = { name, value, declaration, isUsed: false, outer: this.locals };
    return scope;
  }

  inMode(mode: Mode): Scope {
    return Object.assign(this.copy(), { mode });
  }

  inFrame(frame: Frame): Scope {
    return Object.assign(this.copy(), { frame });
  }

  /** For a value from the command line. */
  reading(text: string, place: Range): Scope {
    return Object.assign(this.copy(), { outside: { text, place } });
  }

  findLocal(name: string): Local | undefined {
    let local = this.locals;
    for (; local && local.name.text !== name; local = local.outer) this.program.work += 1 / 8;
    return local;
  }

  findGlobal(name: string): Binding | undefined {
    return this.module.names.get(name) ?? this.findBuiltIn(name);
  }

  /** The library keeps the names that start with `_` to itself. */
  findBuiltIn(name: string): Binding | undefined {
    return name.startsWith("_") ? undefined : this.program.library.names.get(name);
  }

  /** `expected` says what a bare word may mean. It does not check the result. */
  evaluate(node: Expression, expected?: Type): Value {
    return this.program.evaluate(node, this, expected);
  }

  /** Within the library, this is the user's call, since that is what they can change. */
  spanOf(range: Range): Span {
    const { caller, module } = this;
    if (module.isLibrary && caller) return caller.scope.spanOf(caller.node);
    return module.source.spanOf(this.outside?.place ?? range);
  }

  textOf({ start, end }: Range): string {
    return (this.outside ?? this.module.source).text.slice(start, end);
  }

  /** Reports what is wrong whether or not the code is reached. */
  error(
    code: Code,
    place: Range | Span,
    message: string,
    advice: Advice = {},
    cause?: string,
  ): Unknown {
    const { caller, module, program } = this;
    const span = "file" in place ? place : this.spanOf(place);
    const { fix, ...rest } = advice;
    const full: Advice = fix && !(module.isLibrary && caller) ? { ...rest, fix } : rest;
    if (caller && !module.isLibrary) {
      const call = {
        span: caller.scope.spanOf(caller.node),
        message: `in this call of ${quoted(caller.name)}`,
      };
      full.related = [...(advice.related ?? []), call];
    }
    program.reporter.report(code, span, message, full, cause);
    this.spend(300, place);
    return UNKNOWN;
  }

  /** Reports a value that cannot be used, unless the code is not reached. */
  refuse(
    code: Code,
    place: Range | Span,
    message: string,
    advice?: Advice,
    cause?: string,
  ): Unknown {
    return this.mode === "skim" ? UNKNOWN : this.error(code, place, message, advice, cause);
  }

  halt(place: Range | Span, message: string, hint: string): never {
    throw new Halt("file" in place ? place : this.spanOf(place), message, hint);
  }

  /** Counts work, before it is done, against the limit of the whole check. */
  spend(work: number, place: Range | Span): void {
    if ((this.program.work += work) <= LANGUAGE_LIMITS.work) return;
    const most = LANGUAGE_LIMITS.work.toLocaleString("en");
    this.halt(
      place,
      `evaluation takes more than ${most} operations`,
      "shorten the loops, or name a repeated value with `let` so that it is worked out once",
    );
  }
}
