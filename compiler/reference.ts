import type { NamedDeclaration, Parameter, Range } from "../grammar/tree.ts";
import { documentationOf } from "../grammar/walk.ts";
import { Reporter } from "./reporter.ts";
import { type Library, type LibraryFile, loadLibrary } from "./source/library.ts";
import type { Binding, Module } from "./source/module.ts";

export interface DeclaredParameter {
  name: string;
  /** As it is written: `positive length`. */
  type: string;
  required: boolean;
  /** As it is written. Of a vehicle's field, its value. */
  default?: string;
  documentation: string;
}

/** A declaration of the library, as data. */
export interface Declared {
  /** An extern's kind ("step", "action", "planner", "fields", …), or "fn", "formation", "vehicle" or "let". */
  kind: string;
  name: string;
  /** The runtime or the compiler implements it, under this kind and name. */
  extern: boolean;
  /** On one line, without its options or its body. */
  signature: string;
  /** Those in parentheses. A step's one parameter is its object. */
  parameters: DeclaredParameter[];
  /** Those in braces: a step's options, shared ones included, or a block's fields. */
  options: DeclaredParameter[];
  /** The vehicle models that can use it. With none, all can. */
  models: string[];
  documentation: string;
  file: string;
}

/** All that a mission can use without declaring it, in the order of the library's files. */
export function listDeclarations(plugins: readonly LibraryFile[] = []): Declared[] {
  const library = loadLibrary(plugins, new Reporter());
  return [...library.names.values()]
    .filter(({ declaration }) => !declaration.name.text.startsWith("_"))
    .map((binding) => describeBinding(binding, library));
}

function textOf({ source }: Module, { start, end }: Range): string {
  return source.text.slice(start, end).replace(/\s+/g, " ");
}

function kindOf(declaration: NamedDeclaration): string {
  if (declaration.kind === "extern") return declaration.role.text;
  return "keyword" in declaration ? declaration.keyword : declaration.kind;
}

export function describeBinding(binding: Binding, library: Library): Declared {
  const { declaration, module } = binding;
  const own = "parameters" in declaration ? declaration.parameters : undefined;
  const parameters = (own ?? []).map((parameter) => describeParameter(parameter, module));
  const written = parameters.map(({ name, type, required, default: value }) =>
    value === undefined ? `${name}${required ? "" : "?"}: ${type}` : `${name}: ${type} = ${value}`,
  );
  const result =
    "result" in declaration && declaration.result ? `: ${textOf(module, declaration.result)}` : "";
  const name = declaration.name.text;
  return {
    kind: kindOf(declaration),
    name,
    extern: declaration.kind === "extern",
    signature: `${name}${own ? `(${written.join(", ")})` : ""}${result}`,
    parameters,
    options: optionsOf(binding, library),
    models: declaration.kind === "extern" ? declaration.models.map(({ text }) => text) : [],
    documentation: documentationOf(module.tree, module.source.text, declaration),
    file: module.source.file,
  };
}

export function describeParameter(parameter: Parameter, module: Module): DeclaredParameter {
  return {
    name: parameter.name.text,
    type: textOf(module, parameter.type),
    required: !parameter.optional && !parameter.default,
    ...(parameter.default && { default: textOf(module, parameter.default) }),
    documentation: documentationOf(module.tree, module.source.text, parameter),
  };
}

function optionsOf({ declaration, module }: Binding, library: Library): DeclaredParameter[] {
  const optionsUnder = (key: string): DeclaredParameter[] => {
    const binding = library.names.get(key);
    return binding && binding.declaration !== declaration ? optionsOf(binding, library) : [];
  };
  if (declaration.kind === "description") {
    const fields = optionsUnder(`fields ${declaration.keyword}`);
    return declaration.fields.items.flatMap((item) => {
      if (item.kind === "broken") return [];
      const field = fields.find(({ name }) => name === item.label?.text);
      return field ? { ...field, default: textOf(module, item.value) } : [];
    });
  }
  if (declaration.kind !== "extern") return [];
  const base = declaration.base && library.names.get(`options ${declaration.base.text}`);
  const isAbove = base?.module === module && base.declaration.end <= declaration.start;
  const isCircular = declaration.role.text === "options" && !isAbove;
  const own = (declaration.options?.items ?? []).flatMap((item) =>
    item.kind === "parameter" ? describeParameter(item, module) : [],
  );
  const shared =
    declaration.base && !isCircular ? optionsUnder(`options ${declaration.base.text}`) : [];
  return [...own, ...shared.filter(({ name }) => !own.some((option) => option.name === name))];
}
