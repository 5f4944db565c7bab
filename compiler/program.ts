import type { Expression, Name, Range } from "../grammar/tree.ts";
import { evaluateDeclaration } from "./declarations/declaration.ts";
import { frameOf } from "./declarations/map.ts";
import type { Sketch } from "./evaluation/call.ts";
import { evaluateExpression } from "./evaluation/expression.ts";
import { type Frame, Scope } from "./evaluation/scope.ts";
import { resolveSignature, type Signature } from "./evaluation/signature.ts";
import type { ReadFile } from "./formats/file.ts";
import { LANGUAGE_LIMITS } from "./limits.ts";
import type { Reporter } from "./reporter.ts";
import type { Library } from "./source/library.ts";
import type { Binding, Module } from "./source/module.ts";
import type { Type } from "./values/type.ts";
import { isKnown, UNKNOWN, type Value } from "./values/value.ts";
import { quoted, startOf } from "./wording.ts";

export interface Inputs {
  /** Of the main file. */
  path: string;
  read: ReadFile;
  /** The text that `--set` gives for each `param`. */
  settings: ReadonlyMap<string, string>;
  /** Is told of each expression's value, as often as it is evaluated. */
  observe?: (node: Expression, value: Value, scope: Scope) => void;
}

/** The state of one check. A declaration is evaluated once, when it is first needed. */
export class Program {
  readonly path: string;
  readonly read: ReadFile;
  readonly settings: ReadonlyMap<string, string>;
  readonly main: Module;
  readonly library: Library;
  readonly reporter: Reporter;
  work = 0;
  readonly used = new Set<Binding>();
  readonly sketches = new Map<Binding, Sketch>();
  readonly skimmed = new Set<Expression>();
  /** What each data file gave, or the error that it raised. */
  readonly loaded = new Map<string, unknown>();
  /** What each call of a built-in formation gave. */
  readonly formations = new Map<string, Value>();
  private readonly observe: Inputs["observe"];
  private depth = 0;
  private readonly values = new Map<Binding, Value>();
  private readonly signatures = new Map<Binding, Signature>();
  /** The declarations that are being evaluated, outermost first. */
  private readonly pending: Binding[] = [];
  private frames?: Frame[];

  constructor(
    { path, read, settings, observe }: Inputs,
    main: Module,
    library: Library,
    reporter: Reporter,
  ) {
    [this.path, this.read, this.settings, this.observe] = [path, read, settings, observe];
    [this.main, this.library, this.reporter] = [main, library, reporter];
  }

  evaluate(node: Expression, scope: Scope, expected?: Type): Value {
    this.descend(node, scope);
    const value = evaluateExpression(node, scope, expected);
    this.observe?.(node, value, scope);
    this.depth--;
    return value;
  }

  /** Counts a recursion that does not pass through `evaluate`. */
  deeper<Result>(place: Range, scope: Scope, run: () => Result): Result {
    this.descend(place, scope);
    const result = run();
    this.depth--;
    return result;
  }

  private descend(place: Range, scope: Scope): void {
    scope.spend(1, place);
    if (++this.depth <= LANGUAGE_LIMITS.depth) return;
    const message = `this depends on a chain of more than ${LANGUAGE_LIMITS.depth} other expressions`;
    scope.halt(
      place,
      message,
      "declare each name before those that use it, and end each recursion with an `if`",
    );
  }

  /** The value that a name stands for. */
  use(binding: Binding, node: Name, scope: Scope): Value {
    this.used.add(binding);
    const known = this.values.get(binding);
    if (known) return known;
    const start = this.pending.indexOf(binding);
    if (start < 0) return this.deeper(node, scope, () => this.valueOf(binding));
    const others = this.pending
      .slice(start + 1, start + 5)
      .map(({ declaration }) => quoted(declaration.name.text));
    const through = others.length > 0 ? `, through ${others.join(", ")}` : "";
    return scope.error(
      "circular-definition",
      node,
      `${quoted(node.text)} is defined in terms of itself${through}`,
      {
        hint: "a name has one value for the whole file; give the new value a new name",
      },
    );
  }

  valueOf(binding: Binding): Value {
    let value = this.values.get(binding);
    if (value) return value;
    if (this.isPending(binding)) return UNKNOWN;
    this.pending.push(binding);
    value = evaluateDeclaration(binding, new Scope(this, binding.module));
    this.pending.pop();
    this.values.set(binding, value);
    return value;
  }

  /** The first declaration that was left without a value. */
  findUnresolved(): Binding | undefined {
    return [...this.values].find(
      ([{ declaration }, value]) => declaration.kind !== "mission" && !isKnown(value),
    )?.[0];
  }

  isPending(binding: Binding): boolean {
    return this.pending.includes(binding);
  }

  signatureOf(binding: Binding): Signature {
    let signature = this.signatures.get(binding);
    if (!signature) {
      signature = resolveSignature(binding, new Scope(this, binding.module));
      this.signatures.set(binding, signature);
    }
    return signature;
  }

  /** The maps that a top-level value may be meant for: those of the missions, or else all. */
  sharedFrames(): Frame[] {
    if (this.frames) return this.frames;
    // An origin cannot depend on a point that depends on it.
    this.frames = [];
    const { missions, names } = this.main;
    const maps =
      missions.length > 0
        ? missions.flatMap(({ declaration }) => names.get(declaration.map.text) ?? [])
        : [...names.values()].filter(
            ({ declaration }) => "keyword" in declaration && declaration.keyword === "map",
          );
    return (this.frames = [...new Set(maps)].map((map) => frameOf(map, this)));
  }

  /** Warns of a name in the main file, unless it starts with `_`. */
  reportUnused(name: Name, module: Module, hint = "use it, or remove it"): void {
    if (module !== this.main || name.text.startsWith("_")) return;
    const span = module.source.spanOf(name);
    this.reporter.report("unused-name", span, `${quoted(name.text)} is never used`, {
      hint,
      fix: {
        title: "start its name with `_`, to keep it",
        edits: [{ span: startOf(span), text: "_" }],
      },
    });
  }
}
