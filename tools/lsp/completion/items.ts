import { type CompletionItem, CompletionItemKind } from "vscode-languageserver";
import { isCallable } from "../../../compiler/evaluation/names.ts";
import { type Binding, keyOf } from "../../../compiler/source/module.ts";
import type { Analysis } from "../analysis.ts";
import { describeDeclared, type Description } from "../describe.ts";

export function plainItems(
  labels: Iterable<string>,
  kind: CompletionItemKind = CompletionItemKind.Keyword,
): CompletionItem[] {
  return Array.from(labels, (label) => ({ label, kind }));
}

export function describedItem(
  label: string,
  kind: CompletionItemKind,
  { heading, documentation }: Description,
): CompletionItem {
  return {
    label,
    kind,
    detail: heading,
    documentation: documentation ? { kind: "markdown", value: documentation } : undefined,
  };
}

export function itemOf(analysis: Analysis, binding: Binding): CompletionItem {
  const kind = keyOf(binding.declaration).startsWith("step ")
    ? CompletionItemKind.Method
    : isCallable(binding)
      ? CompletionItemKind.Function
      : CompletionItemKind.Variable;
  return describedItem(binding.declaration.name.text, kind, describeDeclared(analysis, binding));
}

/** By their keys. The file's own come first, and hide the library's. */
export function visibleIn({ module, program }: Analysis): [string, Binding][] {
  const own = module!.names;
  return [
    ...own,
    ...[...program!.library.names].filter(([key]) => !own.has(key) && !key.startsWith("_")),
  ];
}
