// Where the cursor is, from the tokens before it. Half-typed code has no tree to ask.
import { type IToken, tokenMatcher, type TokenType } from "chevrotain";
import type { Module } from "../../../compiler/source/module.ts";
import { isCloser, isOpener, layOut } from "../../../grammar/layout.ts";
import { isUnclosedString, lex, type Lexed } from "../../../grammar/lex.ts";
import * as t from "../../../grammar/tokens.ts";
import type { Declaration, Range, Statement } from "../../../grammar/tree.ts";

/** The file, or a bracket that is open at the cursor. */
export interface Frame {
  kind: "file" | "statements" | "fields" | "call" | "parameters" | "group" | "index";
  outer?: Frame;
  /** Of its present line or item. Brackets that have been closed are there, with nothing in them. */
  item: IToken[];
  /** How many items came before that. */
  index: number;
  /** Those of its other items. */
  labels: string[];
  /** What its earlier lines declare, and the parameters of its present one. */
  constants: string[];
  parameters: string[];
  /** The kind of the last bracket that was closed in it. */
  closed?: Frame["kind"];
}

export interface Situation {
  /** Outermost first. */
  frames: Frame[];
  /** The word, number or string that is being typed. It is in no frame. */
  current?: IToken;
  isInComment: boolean;
}

const BLOCK_KEYWORDS = [t.Together, t.Sequence, t.Repeat, t.For, t.On];

export function is(token: IToken | undefined, ...types: TokenType[]): boolean {
  return token !== undefined && types.some((type) => tokenMatcher(token, type));
}

export function labelOf({ item }: Frame): string | undefined {
  return is(item[0], t.Word) && is(item[1], t.Colon) ? item[0].image : undefined;
}

export function isText(token: IToken | undefined): boolean {
  return token !== undefined && (token.tokenType === t.StringLiteral || isUnclosedString(token));
}

export function readSituation(module: Module, offset: number): Situation {
  const { tokens, comments } = lexAround(module, offset);
  const current = tokens.find(
    (token) =>
      token.startOffset < offset && offset <= t.endOf(token) && isBeingTyped(token, offset),
  );
  let frame = frameOf("file");
  // A line break is the cursor's only once the cursor is past its first character.
  const before = tokens.filter(({ startOffset }) => startOffset < (current?.startOffset ?? offset));
  for (const token of before) frame = advance(frame, token);
  frame.labels.push(...laterLabels(tokens.slice(before.length + Number(current !== undefined))));

  const frames = [frame];
  while (frames[0].outer) frames.unshift(frames[0].outer);
  return {
    frames,
    current,
    isInComment: comments.some(({ start, end }) => start < offset && offset <= end),
  };
}

/** With the line breaks that end statements. What is far from the cursor is blanked, to save lexing it. */
function lexAround(
  { source: { text }, tree }: Module,
  offset: number,
): Pick<Lexed, "tokens" | "comments"> {
  let [kept, end] = ["", 0];
  for (const range of farFrom(offset, tree.declarations)) {
    kept += text.slice(end, range.start) + " ".repeat(range.end - range.start);
    end = range.end;
  }
  const { tokens, comments } = lex(kept + text.slice(end));
  // Of a run of line breaks the layout keeps the last, which may be past the cursor.
  const single = tokens.filter(
    (token, at) => !is(token, t.Newline) || tokens[at - 1]?.tokenType !== t.Newline,
  );
  return { tokens: layOut(single).tokens, comments };
}

/** Runs of whole items, but for those beside the cursor, and the `let`s of the blocks that it is in. */
function farFrom(
  offset: number,
  items: readonly (Declaration | Statement)[],
  areLocal = false,
): Range[] {
  const own = items.findLastIndex(({ start }) => start <= offset);
  const ranges: Range[] = [];
  let run: Range | undefined;
  items.forEach((item, at) => {
    const isKept = Math.abs(at - own) <= 1 || (areLocal && item.kind === "constant");
    if (isKept) run = undefined;
    else if (run) run.end = item.end;
    else ranges.push((run = { start: item.start, end: item.end }));
    if (at === own && "body" in item && item.body.kind === "block")
      ranges.push(...farFrom(offset, item.body.items, true));
  });
  return ranges;
}

function isBeingTyped(token: IToken, offset: number): boolean {
  if (token.tokenType === t.StringLiteral) return offset < t.endOf(token);
  return isUnclosedString(token) || is(token, t.Word, t.NumberLiteral);
}

function frameOf(kind: Frame["kind"], outer?: Frame): Frame {
  return { kind, outer, item: [], index: 0, labels: [], constants: [], parameters: [] };
}

function isBracket({ kind }: Frame): boolean {
  return kind !== "file" && kind !== "statements" && kind !== "fields";
}

function advance(from: Frame, token: IToken): Frame {
  let frame = from;
  // Brackets that were never closed end with their line, or at a brace.
  if (is(token, t.Newline, t.OpenBrace, t.CloseBrace))
    while (isBracket(frame)) frame = frame.outer!;
  if (is(token, t.Newline) || is(token, t.Comma)) {
    endItem(frame);
    return frame;
  }
  const { outer } = frame;
  if (outer && (is(token, t.CloseBrace) || (isCloser(token) && isBracket(frame)))) {
    endItem(frame);
    if (frame.kind === "parameters") outer.parameters = frame.labels;
    outer.closed = frame.kind;
    outer.item.push(token);
    return outer;
  }
  const inner =
    isOpener(token) || token.tokenType === t.OpenBrace
      ? frameOf(kindOpened(frame, token), frame)
      : frame;
  frame.item.push(token);
  return inner;
}

function endItem(frame: Frame): void {
  const [label, [first, second]] = [labelOf(frame), frame.item];
  if (label) frame.labels.push(label);
  if (frame.kind === "statements" && is(first, t.Let) && second) frame.constants.push(second.image);
  Object.assign(frame, { item: [], index: frame.index + 1, parameters: [] });
}

function kindOpened(frame: Frame, opener: IToken): Frame["kind"] {
  const { kind, item } = frame;
  const last = item.at(-1);
  if (opener.tokenType === t.OpenBrace) {
    return is(item[0], ...(kind === "file" ? [t.Mission] : BLOCK_KEYWORDS))
      ? "statements"
      : "fields";
  }
  if (!last || (kind === "statements" && last === verbOf(frame))) return "group";
  if (opener.tokenType === t.OpenBracket) {
    return t.endOf(last) === opener.startOffset &&
      (last.tokenType === t.Identifier || isCloser(last))
      ? "index"
      : "group";
  }
  if (kind === "file" && item.length === 2 && is(item[0], t.Fn, t.Formation)) return "parameters";
  return last.tokenType === t.Identifier ? "call" : "group";
}

/** The tokens of a line after its subject, if it is a step. */
export function afterSubject({ item }: Frame): IToken[] | undefined {
  if (item.length === 0 || is(item[0], t.Let, t.Require, ...BLOCK_KEYWORDS)) return undefined;
  const at = item.findIndex(
    (token, place) => place > 0 && !is(token, t.OpenBracket, t.CloseBracket),
  );
  return at < 0 ? [] : item.slice(at);
}

export function verbOf(frame: Frame): IToken | undefined {
  return afterSubject(frame)?.[0];
}

function laterLabels(tokens: readonly IToken[]): string[] {
  const labels: string[] = [];
  for (let [at, depth] = [0, 0]; at < tokens.length && depth >= 0; at++) {
    const token = tokens[at];
    depth +=
      Number(isOpener(token) || is(token, t.OpenBrace)) -
      Number(isCloser(token) || is(token, t.CloseBrace));
    if (depth === 0 && is(tokens[at + 1], t.Colon)) labels.push(token.image);
  }
  return labels;
}

/** Innermost first. */
export function localsOf(frames: readonly Frame[]): string[] {
  const names = frames.flatMap(({ constants, parameters, item }) => {
    const variables = item.filter(
      (token, at) => is(item[at - 1], t.For, t.Of) && is(token, t.Name),
    );
    return [...constants, ...parameters, ...variables.map(({ image }) => image)];
  });
  return [...new Set(names.toReversed())];
}
