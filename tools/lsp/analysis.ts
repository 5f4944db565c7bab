// One check of one file, kept so that each of the editor's questions is a look-up.
import { existsSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { type Checked, inspectFile } from "../../compiler/check.ts";
import { isCallable } from "../../compiler/evaluation/names.ts";
import type { Scope } from "../../compiler/evaluation/scope.ts";
import { resolvePath } from "../../compiler/formats/file.ts";
import type { Program } from "../../compiler/program.ts";
import { Halt } from "../../compiler/reporter.ts";
import type { Binding, Module } from "../../compiler/source/module.ts";
import { isKnown, type Value } from "../../compiler/values/value.ts";
import type { Expression, Node } from "../../grammar/tree.ts";
import { STDLIB } from "../../stdlib/index.ts";
import { readerOf } from "../background/buffers.ts";
import type { Plugin } from "../plugins/api.ts";
import { inspectPlugins } from "../plugins/inspect.ts";

/** An expression's first value. One in a loop or a function may have had others. */
export interface Observed {
  value: Value;
  count: number;
}

const MOST_HEARD = 100_000;

/** The folder that holds `stdlib/`, whether this runs from source or from a bundle. */
const PACKAGE = ((): string => {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, STDLIB[0].file)) && folder !== dirname(folder))
    folder = dirname(folder);
  return folder;
})();

export class Analysis {
  readonly path: string;
  readonly checked: Checked;
  /** Absent, as `module` is, if the file is no text. */
  readonly program: Program | undefined;
  readonly module: Module | undefined;
  /** The file, and those that it imports. */
  readonly modules: Module[];
  /** All that was read, or looked for. */
  readonly files = new Set<string>();
  private readonly observed = new Map<Node, Observed>();
  /** Not yet sorted into `observed`, which most keystrokes never need. */
  private readonly heard = { nodes: [] as Node[], values: [] as Value[] };

  constructor(path: string, buffers: ReadonlyMap<string, string>, plugins: readonly Plugin[]) {
    const own = relative(PACKAGE, path).replaceAll(sep, "/");
    // The stdlib's files are for reading: as missions, their `extern`s would all be errors.
    const isStandard = STDLIB.some(({ file }) => file === own);
    const read = readerOf(isStandard ? new Map([[path, ""]]) : buffers, (file) =>
      this.files.add(file),
    );
    const declarations = inspectPlugins(plugins, path, read).map(({ library }) => library);
    const { checked, program, modules } = inspectFile(path, {
      read,
      declarations,
      observe: this.observe,
    });
    [this.path, this.checked, this.program, this.modules] = [path, checked, program, modules];
    this.module = isStandard
      ? program?.library.standard.find(({ source }) => source.file === own)
      : program?.main;
  }

  get values(): ReadonlyMap<Node, Observed> {
    return this.sortHeard();
  }

  pathOf(module: Module): string {
    const { file } = module.source;
    return this.program?.library.standard.includes(module)
      ? join(PACKAGE, file)
      : resolve(resolvePath(this.path, file));
  }

  /** What its name stands for, unless it must be called. */
  declaredValueOf(binding: Binding | undefined): Value | undefined {
    return binding && !isCallable(binding)
      ? this.ask((program) => program.valueOf(binding))
      : undefined;
  }

  /** Asks the program for more than the check needed. It has no answer once it has reached a limit. */
  ask<Answer>(question: (program: Program) => Answer): Answer | undefined {
    try {
      return this.program && question(this.program);
    } catch (error) {
      if (!(error instanceof Halt)) throw error;
      return undefined;
    }
  }

  private readonly observe = (node: Expression, value: Value, { module }: Scope): void => {
    if (module.isLibrary || node.kind === "number") return;
    this.heard.nodes.push(node);
    if (this.heard.values.push(value) === MOST_HEARD) this.sortHeard();
  };

  private sortHeard(): Map<Node, Observed> {
    const { observed, heard } = this;
    heard.nodes.forEach((node, at) => {
      const [last, value] = [observed.get(node), heard.values[at]];
      if (!last || !isKnown(last.value)) observed.set(node, { value, count: 1 });
      else if (isKnown(value) && value !== last.value) last.count++;
    });
    heard.nodes.length = heard.values.length = 0;
    return observed;
  }
}
