import type { IToken } from "chevrotain";
import { declarationSlip } from "./advice/declarations.ts";
import {
  type Advice,
  canEndValue,
  endsLine,
  type Failure,
  type Scene,
  show,
} from "./advice/scene.ts";
import { statementSlip } from "./advice/statements.ts";
import { stepSlip } from "./advice/steps.ts";
import { indexSlip, missingMark, valueSlip } from "./advice/values.ts";
import { isCloser, isOpener } from "./layout.ts";
import { isUnclosedString, unclosedString } from "./lex.ts";
import { insertion, type Problem, replacement } from "./problem.ts";
import * as t from "./tokens.ts";
import { isUnitName } from "./units.ts";

/** Words a failure for someone who is new to the language. */
export function describeFailure(failure: Failure, found: IToken): Problem {
  const { text, layout, first, index } = failure;
  const { tokens } = layout;
  const open: IToken[] = [];
  for (const token of tokens.slice(first, index)) {
    if (isOpener(token)) open.push(token);
    else if (isCloser(token)) open.pop();
  }
  const head = tokens[first] ?? found;
  const scene: Scene = {
    ...failure,
    head,
    found,
    previous: tokens[index - 1] ?? found,
    next: tokens[index + 1],
    opener: open.at(-1),
    line: text.slice(head.startOffset, head.startOffset + 200).split(/[\r\n]/)[0],
  };
  const end = t.endOf(scene.previous) || 0;
  const expected = /^`[)\]]`$/.test(scene.expected) ? `\`,\` or ${scene.expected}` : scene.expected;
  const plain: Problem = {
    code: "syntax-error",
    message: `expected ${expected}, but ${endsLine(found) ? "the line ends" : `found ${show(found)}`}`,
    ...(endsLine(found) ? { start: end, end } : t.rangeOf(found)),
  };
  for (const advise of ADVISERS) {
    const advice = advise(scene);
    if (advice) return { ...plain, ...advice };
  }
  return plain;
}

const ADVISERS = [
  strayCharacter,
  unclosedBracket,
  declarationSlip,
  statementSlip,
  stepSlip,
  indexSlip,
  valueSlip,
  missingMark,
];

function strayCharacter({ found }: Scene): Advice {
  if (found.tokenType !== t.Stray) return undefined;
  if (isUnclosedString(found)) return unclosedString(found);
  const code = (found.image.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  const name = /[\p{C}\p{M}\p{Z}]/u.test(found.image) ? `U+${code}` : show(found);
  const message = `the character ${name} has no meaning here`;
  const plain = found.image.normalize("NFKC");
  return /^[!-~]$/.test(plain) && plain !== found.image
    ? { message, fix: replacement(t.rangeOf(found), plain) }
    : { message };
}

function unclosedBracket(scene: Scene): Advice {
  const { opener, layout, found, previous, text } = scene;
  if (!opener) {
    if (!isCloser(found) || !canEndValue(previous)) return undefined;
    return {
      message: `this ${show(found)} closes nothing`,
      fix: replacement(t.rangeOf(found), ""),
    };
  }
  if (!layout.unclosed.has(opener)) return undefined;
  const isBrace = found.tokenType === t.OpenBrace || found.tokenType === t.CloseBrace;
  if (!endsLine(found) && !isCloser(found) && !isBrace && found.tokenType !== t.Colon)
    return undefined;
  const closer = opener.tokenType === t.OpenBracket ? "]" : ")";
  const isOneLine = !/[\r\n]/.test(text.slice(opener.startOffset, previous.startOffset));
  const isSwapped = isCloser(found) && layout.isBalanced;
  const fix = isSwapped
    ? replacement(t.rangeOf(found), closer)
    : insertion(endOfContent(scene, opener), closer);
  return {
    code: "unclosed-bracket",
    message: `this ${show(opener)} is never closed`,
    hint: `close it with \`${closer}\``,
    ...t.rangeOf(opener),
    ...((isOneLine || closer === "]") && found.tokenType !== t.Colon && { fix }),
  };
}

/** Where a bracket was meant to close: before an `at`, or a unit that is for all of its items. */
function endOfContent({ layout: { tokens }, first, index }: Scene, opener: IToken): number {
  const inside = tokens.slice(tokens.indexOf(opener, first) + 1, index);
  const isCall = inside.some(({ tokenType }) => tokenType === t.Colon);
  const end = inside.findIndex((token, place) =>
    isCall
      ? token.tokenType === t.At
      : place > 0 && isUnitName(token.image) && canEndValue(inside[place - 1]),
  );
  let depth = 0;
  const isItems = inside.slice(0, end).some((token) => {
    depth += Number(isOpener(token)) - Number(isCloser(token));
    return depth === 0 && token.tokenType === t.Comma;
  });
  const isLast = inside
    .slice(end)
    .every((token) => token.tokenType !== t.Comma && !isCloser(token));
  const closesEarly =
    end > 0 && (isCall ? opener.tokenType === t.OpenParenthesis : isItems && isLast);
  return t.endOf(closesEarly ? inside[end - 1] : tokens[index - 1]);
}
