// Keywords and literals are given too, so that an editor with no grammar for Skein has colour.
import { tokenMatcher } from "chevrotain";
import { type SemanticTokens, SemanticTokensBuilder } from "vscode-languageserver";
import { isCallable, roleOf } from "../../compiler/evaluation/names.ts";
import { lex } from "../../grammar/lex.ts";
import * as t from "../../grammar/tokens.ts";
import type { Range } from "../../grammar/tree.ts";
import { walk } from "../../grammar/walk.ts";
import type { Analysis } from "./analysis.ts";
import { type Occurrence, occurrencesIn } from "./occurrences.ts";
import { rangeIn } from "./places.ts";

const TYPES = [
  "comment",
  "keyword",
  "number",
  "string",
  "type",
  "class",
  "function",
  "method",
  "variable",
  "parameter",
  "property",
  "enumMember",
] as const;
type TokenKind = (typeof TYPES)[number];

export const LEGEND = { tokenTypes: [...TYPES], tokenModifiers: ["declaration", "defaultLibrary"] };

const OF_ROLE = {
  label: "property",
  member: "property",
  type: "type",
  choice: "enumMember",
  condition: "property",
} as const;

export function semanticTokensOf(analysis: Analysis): SemanticTokens {
  const [{ module }, builder] = [analysis, new SemanticTokensBuilder()];
  if (!module) return builder.build();
  // By their start. A later one knows better.
  const tokens = new Map<number, [Range, TokenKind, number]>();
  const mark = (range: Range, kind: TokenKind, modifiers = 0): void =>
    void tokens.set(range.start, [range, kind, modifiers]);
  for (const comment of module.tree.comments) mark(comment, "comment");
  for (const token of lex(module.source.text).tokens) {
    if (token.tokenType === t.NumberLiteral) mark(t.rangeOf(token), "number");
    else if (token.tokenType === t.StringLiteral) mark(t.rangeOf(token), "string");
    else if (token.tokenType !== t.Identifier && tokenMatcher(token, t.Word))
      mark(t.rangeOf(token), "keyword");
  }
  walk(module.tree, (node) => node.kind === "unit" && mark(node, "type"));
  for (const occurrence of occurrencesIn(analysis, module)) {
    const { name, definition } = occurrence;
    mark(
      name,
      kindOf(occurrence),
      Number(definition?.name === name) + 2 * Number(definition?.module.isLibrary ?? false),
    );
  }
  for (const [range, kind, modifiers] of [...tokens.values()].sort(
    ([first], [second]) => first.start - second.start,
  )) {
    const { start, end } = rangeIn(module, range);
    if (start.line === end.line)
      builder.push(
        start.line,
        start.character,
        end.character - start.character,
        TYPES.indexOf(kind),
        modifiers,
      );
  }
  return builder.build();
}

function kindOf({ role, name, definition }: Occurrence): TokenKind {
  if (role !== "name") return OF_ROLE[role];
  const { binding, parameter } = definition ?? {};
  if (!binding) return parameter ? "parameter" : name.text === "all" ? "keyword" : "variable";
  const declared = roleOf(binding);
  if (declared === "step" || declared === "action") return "method";
  if (isCallable(binding)) return "function";
  return ["map", "vehicle", "mission"].includes(declared) ? "class" : "variable";
}
