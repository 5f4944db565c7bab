import { parse, type Parsed } from "../../grammar/parse.ts";
import { STDLIB } from "../../stdlib/index.ts";
import type { Reporter } from "../reporter.ts";
import { type Binding, Module } from "./module.ts";
import { Source } from "./source.ts";
import { parseStandardLibrary } from "./standard-trees.ts";

/** Declarations that are in scope everywhere, as the stdlib's are. */
export interface LibraryFile {
  file: string;
  text: string;
}

export interface Library {
  /** A plugin's name shadows the stdlib's. */
  names: Map<string, Binding>;
  standard: Module[];
  plugins: Module[];
}

let standardTrees: Parsed[] | undefined;

/** Parses the stdlib once. Nothing in it is evaluated until a mission uses it. */
export function loadLibrary(plugins: readonly LibraryFile[], reporter: Reporter): Library {
  const load = ({ file, text }: LibraryFile, parsed: Parsed, names: Library["names"]): Module => {
    const module = new Module(new Source(file, text), parsed, reporter, names);
    module.declare();
    return module;
  };
  const trees = (standardTrees ??= parseStandardLibrary());
  // With a table of its own, the stdlib keeps its meaning whatever a plugin shadows.
  const [builtIn, added] = [new Map<string, Binding>(), new Map<string, Binding>()];
  const standard = STDLIB.map((file, index) => load(file, trees[index], builtIn));
  const others = plugins.map((file) => load(file, parse(file.text), added));
  return { names: new Map([...builtIn, ...added]), standard, plugins: others };
}
