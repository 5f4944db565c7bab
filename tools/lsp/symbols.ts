import { type DocumentSymbol, SymbolKind } from "vscode-languageserver";
import type { Module } from "../../compiler/source/module.ts";
import type { Argument, Declaration, Range, Statement } from "../../grammar/tree.ts";
import { rangeIn } from "./places.ts";

const KINDS: Record<string, SymbolKind> = {
  map: SymbolKind.Struct,
  vehicle: SymbolKind.Class,
  swarm: SymbolKind.Array,
  fn: SymbolKind.Function,
  formation: SymbolKind.Function,
  extern: SymbolKind.Function,
  mission: SymbolKind.Module,
  step: SymbolKind.Method,
  handler: SymbolKind.Event,
  require: SymbolKind.Boolean,
  argument: SymbolKind.Field,
};
const LONGEST_NAME = 60;

/** The outline: declarations, their fields, and a mission's steps as they nest. */
export function symbolsIn(module: Module): DocumentSymbol[] {
  const symbolOf = (node: Declaration | Statement | Argument): DocumentSymbol[] => {
    if (node.kind === "broken" || node.kind === "import") return [];
    const word = "keyword" in node ? node.keyword : node.kind;
    const block =
      node.kind === "description"
        ? node.fields
        : "body" in node && node.body.kind === "block"
          ? node.body
          : undefined;
    const end = node.kind === "step" ? (node.object ?? node.verb).end : (block?.start ?? node.end);
    const heading: Range =
      "name" in node
        ? node.name
        : (node.kind === "argument" && node.label) || { start: node.start, end };
    const name = module.source.text.slice(heading.start, heading.end).replace(/\s+/g, " ").trim();
    return [
      {
        name: name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}…` : name,
        detail: "name" in node ? word : undefined,
        kind: KINDS[word] ?? (block ? SymbolKind.Namespace : SymbolKind.Constant),
        range: rangeIn(module, node),
        selectionRange: rangeIn(module, heading),
        children: block?.items.flatMap(symbolOf),
      },
    ];
  };
  return module.tree.declarations.flatMap(symbolOf);
}
