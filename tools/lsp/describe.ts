// A declaration in words, for hovers, completions and signatures.
import { describeBinding, describeParameter } from "../../compiler/reference.ts";
import type { Binding, Module } from "../../compiler/source/module.ts";
import type { Parameter } from "../../grammar/tree.ts";
import type { Analysis } from "./analysis.ts";

export interface Description {
  /** One line of the language. */
  heading: string;
  /** In Markdown. */
  documentation: string;
}

export function describeDeclared({ program }: Analysis, binding: Binding): Description {
  const { kind, name, signature, parameters, models, documentation } = describeBinding(
    binding,
    program!.library,
  );
  const isStep = kind === "step" || kind === "action";
  const object = parameters.map((parameter) => ` ${parameter.name}: ${parameter.type}`).join("");
  const suits = models.length > 0 ? ` for ${models.join(", ")}` : "";
  return { heading: `${kind} ${isStep ? name + object : signature}${suits}`, documentation };
}

export function describeSlot({ node, module }: { node: Parameter; module: Module }): Description {
  const { name, type, default: value, documentation } = describeParameter(node, module);
  return {
    heading: `${name}${node.optional ? "?" : ""}: ${type}${value === undefined ? "" : ` = ${value}`}`,
    documentation,
  };
}

/** The fence is longer than any that a user's text holds. */
export function codeBlock(text: string): string {
  const fence = "`".repeat(
    Math.max(2, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1,
  );
  return `${fence}skein\n${text}\n${fence}`;
}
