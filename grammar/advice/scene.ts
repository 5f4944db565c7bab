import { EOF, type IToken, tokenMatcher } from "chevrotain";
import { isCloser, isOpener, type Layout } from "../layout.ts";
import type { Problem } from "../problem.ts";
import * as t from "../tokens.ts";
import type { Range } from "../tree.ts";

/** Where the parser gave up on a declaration, statement or field. */
export interface Failure {
  text: string;
  layout: Layout;
  /** Indices of the item's first token, and of the one that could not be read. */
  first: number;
  index: number;
  /** In words: "a value", "`)`". */
  expected: string;
  context: "file" | "statements" | "fields";
}

/** A failure, with the tokens about it. */
export interface Scene extends Failure {
  head: IToken;
  previous: IToken;
  found: IToken;
  next?: IToken;
  /** The innermost bracket that is open. */
  opener?: IToken;
  /** The item up to the end of its line. */
  line: string;
}

export type Advice = Partial<Problem> | undefined;

export const A_DECLARATION = "a declaration, such as `map`, `swarm` or `mission`";
export const A_VERB = "a step, such as `move` or `land`";
export const A_VALUE = "a value";

export function canStartValue(token: IToken): boolean {
  return (
    isOpener(token) ||
    [t.Name, t.NumberLiteral, t.StringLiteral].some((type) => tokenMatcher(token, type))
  );
}

export function canEndValue(token: IToken): boolean {
  return isCloser(token) || (canStartValue(token) && !isOpener(token));
}

export function adjoins(first: IToken, second: IToken): boolean {
  return t.endOf(first) === second.startOffset;
}

export function endsLine({ tokenType }: IToken): boolean {
  return tokenType === t.Newline || tokenType === EOF;
}

export function show({ image }: IToken): string {
  return `\`${image.length > 30 ? `${image.slice(0, 27)}...` : image}\``;
}

/** A part of the scene's `line`. */
export function within({ head }: Scene, start: number, length: number): Range {
  return { start: head.startOffset + start, end: head.startOffset + start + length };
}

/** From a token to the end of its line, short of any comment or `}` that closes an outer block. */
export function restOf({ layout: { tokens } }: Scene, index: number): Range {
  let [last, braces] = [index, 0];
  for (let at = index; at < tokens.length && !endsLine(tokens[at]); at++) {
    if (tokens[at].tokenType === t.OpenBrace) braces++;
    if (tokens[at].tokenType === t.CloseBrace && --braces < 0) break;
    last = at;
  }
  return { start: tokens[index].startOffset, end: t.endOf(tokens[last]) };
}
