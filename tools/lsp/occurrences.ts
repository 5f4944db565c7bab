// Every name in a file, with what it means. The scopes are the evaluator's, followed without evaluating.
import { wordsOf } from "../../compiler/evaluation/names.ts";
import type { Binding, Module } from "../../compiler/source/module.ts";
import type * as tree from "../../grammar/tree.ts";
import { childrenOf } from "../../grammar/walk.ts";
import type { Analysis } from "./analysis.ts";
import { calleeOf, findSlot, lookUp, optionsOf, parametersOf, type Slot } from "./slots.ts";

/** Where a name is declared. One with none of the three is a loop's variable. */
export interface Definition {
  module: Module;
  name: tree.Name;
  binding?: Binding;
  parameter?: tree.Parameter;
  /** A `let` within a mission. */
  constant?: tree.Constant;
}

export interface Occurrence {
  name: tree.Name;
  role: "name" | "label" | "member" | "type" | "choice" | "condition";
  definition?: Definition;
}

/** Innermost first. */
type Locals = { definition: Definition; outer: Locals } | undefined;

const found = new WeakMap<Module, Occurrence[]>();

/** In source order. */
export function occurrencesIn(analysis: Analysis, module: Module): Occurrence[] {
  if (!found.has(module)) found.set(module, new Resolver(analysis, module).resolve());
  return found.get(module)!;
}

export function occurrenceAt(analysis: Analysis, offset: number): Occurrence | undefined {
  const all = analysis.module ? occurrencesIn(analysis, analysis.module) : [];
  return all.find(({ name }) => name.start <= offset && offset <= name.end);
}

function definitionOf(binding: Binding | undefined): Definition | undefined {
  return binding && { module: binding.module, name: binding.declaration.name, binding };
}

class Resolver {
  private readonly analysis: Analysis;
  private readonly module: Module;
  private readonly all: Occurrence[] = [];

  constructor(analysis: Analysis, module: Module) {
    [this.analysis, this.module] = [analysis, module];
  }

  resolve(): Occurrence[] {
    for (const binding of this.module.bindings) {
      this.add(binding.declaration.name, "name", definitionOf(binding));
      this.declaration(binding.declaration);
    }
    return this.all.sort((first, second) => first.name.start - second.name.start);
  }

  private add(name: tree.Name, role: Occurrence["role"], definition?: Definition): void {
    this.all.push({ name, role, definition });
  }

  private declare(name: tree.Name, outer: Locals, more: Partial<Definition> = {}): Locals {
    const definition = { module: this.module, name, ...more };
    this.add(name, "name", definition);
    return { definition, outer };
  }

  private global(key: string): Binding | undefined {
    return lookUp(this.analysis, this.module, key);
  }

  private declaration(node: tree.NamedDeclaration): void {
    if (node.kind === "constant") return this.each([node.type, node.value]);
    if (node.kind === "mission") return this.each([node.map, node.body]);
    if (node.kind === "description") {
      // `vehicle rover from rover` starts from the built-in one.
      const isOwn = node.base?.text === node.name.text;
      if (isOwn)
        this.add(
          node.base!,
          "name",
          definitionOf(this.analysis.program?.library.names.get(node.name.text)),
        );
      else this.each([node.base]);
      return this.arguments(
        node.fields.items,
        optionsOf(this.analysis, this.global(`fields ${node.keyword}`)),
      );
    }
    let locals: Locals;
    for (const parameter of [
      ...(node.parameters ?? []),
      ...((node.kind === "extern" && node.options?.items) || []),
    ]) {
      if (parameter.kind === "broken") continue;
      this.each([parameter.type, parameter.default]);
      locals = this.declare(parameter.name, locals, { parameter });
    }
    if (node.kind === "formation") {
      for (const name of [node.count, node.index]) if (name) locals = this.declare(name, locals);
    } else this.each([node.result]);
    if (node.kind !== "extern") this.visit(node.body, locals);
  }

  private each(nodes: readonly (tree.Node | undefined)[], locals?: Locals): void {
    for (const node of nodes) if (node) this.visit(node, locals);
  }

  private arguments(
    items: readonly (tree.Argument | tree.Broken)[],
    slots: Slot[],
    locals?: Locals,
  ): void {
    items.forEach((item, at) => {
      if (item.kind === "broken") return;
      const { label, value } = item;
      const slot = label ? findSlot(slots, label.text) : slots.at(at);
      if (label)
        this.add(
          label,
          "label",
          slot && { module: slot.module, name: slot.node.name, parameter: slot.node },
        );
      // Of a library's code, or code that was cut short, no value has been seen.
      const isChoice =
        value.kind === "name" &&
        wordsOf(slot?.type).includes(value.text) &&
        !this.analysis.values.has(value);
      if (isChoice) this.add(value, "choice");
      else this.visit(value, locals);
    });
  }

  private name(node: tree.Name, locals: Locals): void {
    const value = this.analysis.values.get(node)?.value;
    if (value?.kind === "choice" && value.value === node.text) return this.add(node, "choice");
    let local = locals;
    while (local && local.definition.name.text !== node.text) local = local.outer;
    this.add(node, "name", local?.definition ?? definitionOf(this.global(node.text)));
  }

  private visit(node: tree.Node, locals: Locals): void {
    const { analysis } = this;
    switch (node.kind) {
      case "name":
        return this.name(node, locals);
      case "call": {
        const callee = calleeOf(analysis, this.module, node.callee.text);
        this.add(node.callee, "name", definitionOf(callee));
        return this.arguments(node.arguments, parametersOf(analysis, callee), locals);
      }
      case "step": {
        const step = this.global(`step ${node.verb.text}`);
        this.add(node.verb, "name", definitionOf(step));
        this.each([node.subject, node.object], locals);
        return this.arguments(
          node.options?.items ?? [],
          [...optionsOf(analysis, step), ...parametersOf(analysis, step)],
          locals,
        );
      }
      case "comprehension":
      case "for":
        this.visit(node.source, locals);
        return this.visit(node.body, this.declare(node.variable, locals));
      case "block":
        for (const item of node.items) {
          if (item.kind !== "constant") this.visit(item, locals);
          else {
            this.each([item.type, item.value], locals);
            locals = this.declare(item.name, locals, { constant: item });
          }
        }
        return;
      case "member":
        this.add(node.member, "member");
        return this.visit(node.target, locals);
      case "condition":
        this.add(node.name, "condition");
        return this.each([node.value], locals);
      case "named-type":
        for (const name of [node.modifier, node.name]) if (name) this.add(name, "type");
        return this.each([node.least, node.most], locals);
      case "choice-type":
        return node.words.forEach((word) => this.add(word, "choice"));
      default:
        return this.each(childrenOf(node), locals);
    }
  }
}
