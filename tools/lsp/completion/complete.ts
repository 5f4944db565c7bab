// Chooses what kind of thing to offer.
import type { IToken } from "chevrotain";
import { type CompletionItem, CompletionItemKind } from "vscode-languageserver";
import { roleOf } from "../../../compiler/evaluation/names.ts";
import { EVENTS, REQUIREMENTS } from "../../../compiler/lowering/conditions.ts";
import { COLOUR_NAMES } from "../../../compiler/values/colours.ts";
import { membersOf, NAMED_TYPES } from "../../../compiler/values/type.ts";
import { isCloser } from "../../../grammar/layout.ts";
import * as t from "../../../grammar/tokens.ts";
import { isUnitName } from "../../../grammar/units.ts";
import type { Analysis } from "../analysis.ts";
import { describeSlot } from "../describe.ts";
import { rangeIn } from "../places.ts";
import { expectedIn, modelsOf, slotOf, slotsOf, suits } from "./expectation.ts";
import { describedItem, itemOf, plainItems, visibleIn } from "./items.ts";
import { pathItems } from "./paths.ts";
import { afterSubject, type Frame, is, isText, localsOf, readSituation } from "./situation.ts";
import { unitItems } from "./units.ts";
import { memberItems, valueItems } from "./values.ts";

const DECLARATIONS = t.DECLARATION_KEYWORDS.filter((type) => type !== t.Extern).map(
  ({ name }) => name,
);
const STATEMENTS = ["together", "sequence", "repeat", "for", "let"];
/** The verbs that read better with `to`. */
const GOES_TO = new Set(["move", "takeoff"]);

/** `isUnasked`: a mark such as `/` was typed, and most of its uses want no list. */
export function completeAt(
  analysis: Analysis,
  offset: number,
  isUnasked = false,
): CompletionItem[] {
  const { module } = analysis;
  if (!module) return [];
  const { frames, current, isInComment } = readSituation(module, offset);
  if (isInComment || is(current, t.NumberLiteral)) return [];
  const frame = frames.at(-1)!;
  const from = (start: number, items: CompletionItem[]): CompletionItem[] => {
    const range = rangeIn(module, { start, end: offset });
    return items.map(({ insertText, ...item }) => ({
      ...item,
      textEdit: { range, newText: insertText ?? item.label },
    }));
  };
  const start = current?.startOffset ?? offset;
  if (isText(current)) {
    const folder = module.source.text.slice(start + 1, offset).replace(/[^/]*$/, "");
    return from(start + 1 + folder.length, textItems(analysis, frame, folder));
  }
  const [unit, slash] = frame.item.slice(-2);
  if (is(slash, t.Slash) && isUnitName(unit.image) && t.endOf(unit) + 1 === start) {
    const expected = expectedIn(analysis, { ...frame, item: frame.item.slice(0, -2) });
    return from(
      unit.startOffset,
      unitItems(expected).filter(({ label }) => label.startsWith(`${unit.image}/`)),
    );
  }
  if (is(frame.item.at(-1), t.Dot)) return from(start, memberItems(analysis, frame));
  return isUnasked
    ? []
    : from(start, keyItems(analysis, frames) ?? expressionItems(analysis, frames));
}

function textItems(analysis: Analysis, frame: Frame, folder: string): CompletionItem[] {
  if (frame.kind === "file" && is(frame.item[0], t.Import))
    return pathItems(analysis.path, folder, true);
  const name = slotOf(analysis, frame)?.node.name.text;
  if (name === "file" || name === "links") return pathItems(analysis.path, folder, false);
  const expected = expectedIn(analysis, frame);
  const isColour =
    expected && membersOf(expected).some((type) => type.kind === "string" && type.isColour);
  return isColour ? plainItems(COLOUR_NAMES, CompletionItemKind.Color) : [];
}

/** Where the grammar wants something other than a value. */
function keyItems(analysis: Analysis, frames: readonly Frame[]): CompletionItem[] | undefined {
  const frame = frames.at(-1)!;
  const { kind, item } = frame;
  const last = item.at(-1);
  const isNaming = is(last, t.For, t.Of) || (is(item[0], t.Let) && item.length === 1);
  if (isNaming || is(last, t.CloseBrace)) return [];
  if (is(item[0], t.For) && item.length === 2) return plainItems(["in"]);
  const isBeforeValue = !item.some((token) => is(token, t.Equals));
  if (isBeforeValue && (kind === "file" || kind === "parameters" || is(item[0], t.Let))) {
    if (is(last, t.Colon, t.Bar))
      return plainItems(NAMED_TYPES.keys(), CompletionItemKind.TypeParameter);
    return kind === "file" ? headingItems(analysis, item) : [];
  }
  if (kind === "fields" && item.length < 2)
    return item.length === 0 ? labelItems(analysis, frame) : [];
  return kind === "statements" ? statementItems(analysis, frames) : undefined;
}

function headingItems(analysis: Analysis, item: readonly IToken[]): CompletionItem[] {
  if (item.length === 0) return plainItems(DECLARATIONS);
  const [word, role] = is(item[0], t.Mission)
    ? ["on", "map"]
    : is(item[0], t.Vehicle)
      ? ["from", "vehicle"]
      : [];
  if (!word || item.length > 3 || item.length < 2) return [];
  if (item.length === 2) return plainItems([word]);
  return visibleIn(analysis).flatMap(([, binding]) =>
    roleOf(binding) === role ? itemOf(analysis, binding) : [],
  );
}

function statementItems(
  analysis: Analysis,
  frames: readonly Frame[],
): CompletionItem[] | undefined {
  const frame = frames.at(-1)!;
  const { item } = frame;
  if (item.length === 0) {
    const swarms = visibleIn(analysis).filter(([, binding]) => roleOf(binding) === "robots");
    return [
      ...swarms.map(([, binding]) => itemOf(analysis, binding)),
      ...plainItems(localsOf(frames), CompletionItemKind.Variable),
      ...plainItems(["all", ...STATEMENTS, ...(frames.length === 2 ? ["require", "on"] : [])]),
    ];
  }
  if (is(item[0], t.Require, t.On) && item.length < 3) {
    const rules = item.length === 1 ? [...(is(item[0], t.On) ? EVENTS : REQUIREMENTS)] : [];
    return rules.map(([label, rule]) => ({
      label,
      kind: CompletionItemKind.Event,
      insertText: rule && `${label} ${rule.operator} `,
    }));
  }
  if (is(item[0], t.Together, t.Sequence)) return [];
  const rest = afterSubject(frame);
  if (!rest) return undefined;
  if (rest.length > 0) return slotsOf(analysis, frame).length === 0 ? [] : undefined;
  const models = modelsOf(analysis, frames);
  return visibleIn(analysis)
    .filter(([key, binding]) => key.startsWith("step ") && suits(binding, models))
    .map(([, binding]) => itemOf(analysis, binding))
    .map((verb) => ({
      ...verb,
      insertText: GOES_TO.has(verb.label) ? `${verb.label} to ` : undefined,
    }));
}

function labelItems(analysis: Analysis, frame: Frame): CompletionItem[] {
  const positional = frame.kind === "call" ? frame.index - frame.labels.length : 0;
  return slotsOf(analysis, frame).flatMap((slot, at) => {
    const { text } = slot.node.name;
    if (at < positional || frame.labels.includes(text)) return [];
    const item = describedItem(text, CompletionItemKind.Property, describeSlot(slot));
    return { ...item, insertText: `${text}: `, sortText: `0 ${String(at).padStart(2, "0")}` };
  });
}

function expressionItems(analysis: Analysis, frames: readonly Frame[]): CompletionItem[] {
  const frame = frames.at(-1)!;
  const { kind, item, closed } = frame;
  const [last, expected] = [item.at(-1), expectedIn(analysis, frame)];
  if (last && (is(last, t.NumberLiteral) || (isCloser(last) && closed === "group")))
    return unitItems(expected);
  const isVerb = kind === "statements" && afterSubject(frame)?.length === 1;
  if (last && !isVerb && (isCloser(last) || is(last, t.Identifier, t.StringLiteral, t.Percent))) {
    return expected &&
      membersOf(expected).some((type) => type.kind === "formation") &&
      closed !== "group"
      ? plainItems(["at"])
      : [];
  }
  const labels = kind === "call" && item.length === 0 ? labelItems(analysis, frame) : [];
  return [...labels, ...valueItems(analysis, frames, expected)];
}
