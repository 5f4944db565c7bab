import { type IToken, tokenMatcher } from "chevrotain";
import * as t from "./tokens.ts";

export interface Layout {
  /** With only those line breaks that end a statement. */
  tokens: IToken[];
  /** Each `(` and `[` that is never closed. */
  unclosed: Set<IToken>;
  /** How many more `{` there are than `}`. */
  missingBraces: number;
  /** Whether there are as many `(` and `[` as `)` and `]`. */
  isBalanced: boolean;
}

/**
 * Drops the line breaks inside `()` and `[]`, after `=` and before `{`. A bracket that is never
 * closed does not swallow the lines after it.
 */
export function layOut(all: readonly IToken[]): Layout {
  const unclosed = findUnclosed(all);
  const tokens: IToken[] = [];
  let [closedDepth, openDepth, missingBraces] = [0, 0, 0];
  all.forEach((token, index) => {
    const type = token.tokenType;
    if (type === t.Newline) {
      const previous = tokens.at(-1)?.tokenType ?? t.Newline;
      const next = all[index + 1]?.tokenType;
      if (closedDepth > 0 || previous === t.Newline || next === t.Newline) return;
      const isCutShort = startsDeclaration(all, index + 1);
      if (!isCutShort && (previous === t.Equals || next === t.OpenBrace)) return;
      if (!isCutShort && openDepth > 0 && (previous === t.Comma || isOpener(tokens.at(-1)))) return;
      openDepth = 0;
    } else if (isOpener(token)) {
      if (unclosed.has(token)) openDepth++;
      else closedDepth++;
    } else if (isCloser(token)) {
      if (!unclosed.delete(token)) closedDepth--;
    } else if (type === t.OpenBrace || type === t.CloseBrace) {
      missingBraces += type === t.OpenBrace ? 1 : -1;
      openDepth = 0;
    }
    tokens.push(token);
  });
  const surplus = all.reduce(
    (sum, token) => sum + Number(isOpener(token)) - Number(isCloser(token)),
    0,
  );
  return { tokens, unclosed, missingBraces, isBalanced: surplus === 0 };
}

/** Openers and closers that have no partner. Neither braces nor declarations stand in brackets. */
function findUnclosed(tokens: readonly IToken[]): Set<IToken> {
  const single = new Set<IToken>();
  const open: IToken[] = [];
  const abandon = (depth: number): void => {
    for (const opener of open.splice(depth)) single.add(opener);
  };
  let braces = 0;
  tokens.forEach((token, index) => {
    const type = token.tokenType;
    if (isOpener(token)) open.push(token);
    else if (isCloser(token)) {
      const partner = type === t.CloseBracket ? t.OpenBracket : t.OpenParenthesis;
      const depth = [1, 2, 3].find((back) => open.at(-back)?.tokenType === partner);
      if (depth === undefined) single.add(token);
      else {
        if (depth > 1) abandon(open.length - depth + 1);
        open.pop();
      }
    } else if (open.length === 0) braces = 0;
    // Braces that open in mid-list are a mistake of their own, and leave the list whole.
    else if (type === t.OpenBrace && isInList(tokens[index - 1])) braces++;
    else if (type === t.CloseBrace && braces > 0) braces--;
    else if (type === t.OpenBrace || type === t.CloseBrace) abandon(0);
    else if (type === t.Newline && startsDeclaration(tokens, index + 1)) abandon(0);
  });
  abandon(0);
  return single;
}

function isInList(previous: IToken): boolean {
  return isOpener(previous) || previous.tokenType === t.Comma || previous.tokenType === t.Colon;
}

export function isOpener(token: IToken | undefined): boolean {
  return token?.tokenType === t.OpenParenthesis || token?.tokenType === t.OpenBracket;
}

export function isCloser({ tokenType }: IToken): boolean {
  return tokenType === t.CloseParenthesis || tokenType === t.CloseBracket;
}

const AFTER_NAME = new Set([t.Equals, t.OpenBrace, t.OpenParenthesis, t.On, t.From, t.For]);

/** Whether the tokens from `index` look like `swarm scouts {` or `let gap =`. */
export function startsDeclaration(tokens: readonly IToken[], index: number): boolean {
  return (
    index + 2 < tokens.length &&
    t.DECLARATION_KEYWORDS.includes(tokens[index].tokenType) &&
    tokenMatcher(tokens[index + 1], t.Identifier) &&
    AFTER_NAME.has(tokens[index + 2].tokenType)
  );
}
