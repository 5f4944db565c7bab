// The names, choices and members that can begin or continue a value.
import { type CompletionItem, CompletionItemKind } from "vscode-languageserver";
import { membersOfValue } from "../../../compiler/evaluation/access.ts";
import { isCallable, roleOf, wordsOf } from "../../../compiler/evaluation/names.ts";
import { Scope } from "../../../compiler/evaluation/scope.ts";
import type { Binding } from "../../../compiler/source/module.ts";
import {
  ANY,
  anyOf,
  BACKEND_ROLES,
  fits,
  FORMATION,
  membersOf,
  POINT,
  type Type,
} from "../../../compiler/values/type.ts";
import { isBlank, UNKNOWN, type Value } from "../../../compiler/values/value.ts";
import { parseValue } from "../../../grammar/parse.ts";
import * as t from "../../../grammar/tokens.ts";
import type { Analysis } from "../analysis.ts";
import { showValue } from "../show-value.ts";
import { modelsOf, suits } from "./expectation.ts";
import { itemOf, plainItems, visibleIn } from "./items.ts";
import { type Frame, is, localsOf } from "./situation.ts";

/** Kinds that arithmetic can make out of other things, so that a name which does not fit may yet belong. */
const CALCULATED = new Set(["any", "quantity", "vector", "boolean", "list", "formation", "string"]);

const DESCRIBED = new Set(["map", "vehicle", "robots", "formation"]);

export function valueItems(
  analysis: Analysis,
  frames: readonly Frame[],
  expected: Type | undefined,
): CompletionItem[] {
  const [models, locals] = [modelsOf(analysis, frames), localsOf(frames)];
  const members = membersOf(expected ?? ANY).map((member) =>
    member.kind === "list" ? membersOf(member.element)[0] : member,
  );
  const isOpen = members.some(({ kind }) => CALCULATED.has(kind));
  const ranked = (rank: number, item: CompletionItem): CompletionItem => ({
    ...item,
    sortText: `${rank} ${item.label}`,
  });
  const words = [...wordsOf(expected), ...(expected?.kind === "boolean" ? ["true", "false"] : [])];
  const items = [
    ...plainItems(words, CompletionItemKind.EnumMember).map((item) => ranked(0, item)),
    ...plainItems(locals, CompletionItemKind.Variable).map((item) => ranked(1, item)),
  ];
  for (const [key, binding] of visibleIn(analysis)) {
    if (key.includes(" ") || locals.includes(key) || !suits(binding, models)) continue;
    const value = resultOf(analysis, binding);
    const isSought =
      value.kind === "source" && expected !== undefined && fits(anyOf(POINT), expected);
    const isFit = isSought || (!isBlank(value) && fits(value, expected ?? ANY));
    const isOwn = !binding.module.isLibrary;
    // A declaration with a mistake in it has no value, but its keyword may tell what it is.
    const role = roleOf(binding);
    const mayBe = !DESCRIBED.has(role) || members.some(({ kind }) => kind === role);
    const mayServe = isOpen ? value.kind !== "backend" : isOwn && isBlank(value) && mayBe;
    if (isFit || mayServe)
      items.push(ranked((isFit ? 2 : 4) + Number(!isOwn), itemOf(analysis, binding)));
  }
  return items;
}

/** What its name gives, or a call of it. */
function resultOf(analysis: Analysis, binding: Binding): Value {
  const role = roleOf(binding);
  if (!isCallable(binding)) return analysis.declaredValueOf(binding) ?? UNKNOWN;
  if (BACKEND_ROLES.includes(role))
    return { kind: "backend", backend: { kind: role, name: "", arguments: {} }, models: [] };
  const declared =
    role === "formation"
      ? FORMATION
      : analysis.ask((program) => program.signatureOf(binding).result);
  return declared ? anyOf(declared) : (analysis.program!.sketches.get(binding)?.result ?? UNKNOWN);
}

/** After a dot. What is before it is evaluated at the top of the file, so a local's members are not known. */
export function memberItems(analysis: Analysis, { item }: Frame): CompletionItem[] {
  const module = analysis.module!;
  // The chain begins at the last name that follows no dot.
  const first = item.findLastIndex(
    (token, at) => is(token, t.Word, t.NumberLiteral) && !is(item[at - 1], t.Dot),
  );
  if (first < 0) return [];
  const place = { start: item[first].startOffset, end: item.at(-1)!.startOffset };
  const { text, value: node } = parseValue(module.source.text.slice(place.start, place.end));
  const target =
    node &&
    analysis.ask((program) => new Scope(program, module).reading(text, place).evaluate(node));
  return [...(target ? membersOfValue(target) : [])].map(([label, value]) => ({
    label,
    kind: CompletionItemKind.Property,
    detail: showValue(value()),
  }));
}
