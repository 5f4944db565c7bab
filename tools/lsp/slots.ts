// What a call, a step or a block takes: each parameter's declaration, with its resolved type.
import { isCallable } from "../../compiler/evaluation/names.ts";
import { Scope } from "../../compiler/evaluation/scope.ts";
import type { Binding, Module } from "../../compiler/source/module.ts";
import { ANY, type Type } from "../../compiler/values/type.ts";
import type { Parameter } from "../../grammar/tree.ts";
import type { Analysis } from "./analysis.ts";

export interface Slot {
  node: Parameter;
  module: Module;
  type: Type;
}

/** By its key: a name, `step NAME` or `fields KEYWORD`. */
export function lookUp({ program }: Analysis, module: Module, key: string): Binding | undefined {
  return program && new Scope(program, module).findGlobal(key);
}

/** A value does not hide a built-in function of its name. */
export function calleeOf(analysis: Analysis, module: Module, name: string): Binding | undefined {
  const found = [lookUp(analysis, module, name), analysis.program?.library.names.get(name)];
  return found.find((binding) => binding && isCallable(binding));
}

/** Those in parentheses. A step's one is its object. */
export function parametersOf(analysis: Analysis, binding: Binding | undefined): Slot[] {
  if (!binding || !("parameters" in binding.declaration)) return [];
  const types = analysis.ask((program) => program.signatureOf(binding).parameters);
  const { declaration, module } = binding;
  return (declaration.parameters ?? []).map((node, at) => ({
    node,
    module,
    type: types?.[at].type ?? ANY,
  }));
}

/** Those in braces. */
export function optionsOf(analysis: Analysis, binding: Binding | undefined): Slot[] {
  if (binding?.declaration.kind !== "extern") return [];
  const { module, declaration } = binding;
  const types = analysis.ask((program) => program.signatureOf(binding).options);
  const own = (declaration.options?.items ?? [])
    .filter((node) => node.kind === "parameter")
    .map((node, at) => ({ node, module, type: types?.[at].type ?? ANY }));
  const { base, role } = declaration;
  const shared =
    base && role.text !== "options"
      ? optionsOf(analysis, lookUp(analysis, module, `options ${base.text}`))
      : [];
  return [...own, ...shared.filter(({ node }) => !findSlot(own, node.name.text))];
}

export function findSlot(slots: readonly Slot[], name: string): Slot | undefined {
  return slots.find(({ node }) => node.name.text === name);
}
