import type { FoldingRange } from "vscode-languageserver";
import type { Module } from "../../compiler/source/module.ts";
import { walk } from "../../grammar/walk.ts";
import { rangeIn } from "./places.ts";

const FOLDED = new Set(["block", "list", "comprehension", "call", "parentheses"]);

/** Brackets, whose closing line stays in sight, and runs of comments. */
export function foldsIn(module: Module): FoldingRange[] {
  const folds = new Map<number, FoldingRange>();
  walk(module.tree, (node) => {
    if (!FOLDED.has(node.kind)) return;
    const { start, end } = rangeIn(module, node);
    if (end.line - 1 > start.line && !folds.has(start.line))
      folds.set(start.line, { startLine: start.line, endLine: end.line - 1 });
  });
  let run: FoldingRange | undefined;
  for (const comment of module.tree.comments) {
    const { line, character } = rangeIn(module, comment).start;
    if (module.source.text.slice(comment.start - character, comment.start).trim() !== "") continue;
    if (run?.endLine !== line - 1) run = { startLine: line, endLine: line, kind: "comment" };
    else folds.set(run.startLine, Object.assign(run, { endLine: line }));
  }
  return [...folds.values()];
}
