import { tokenMatcher } from "chevrotain";
import { isCloser, isOpener } from "../layout.ts";
import { insertion, replacement } from "../problem.ts";
import * as t from "../tokens.ts";
import { isUnitName } from "../units.ts";
import {
  A_VALUE,
  adjoins,
  type Advice,
  canEndValue,
  canStartValue,
  endsLine,
  type Scene,
  show,
} from "./scene.ts";

export function valueSlip(scene: Scene): Advice {
  const { expected, found, next, previous, opener, layout, index } = scene;
  const [type, before] = [found.tokenType, previous.tokenType];
  if (type === t.Percent || (before === t.Percent && canStartValue(found))) {
    return { hint: "`%` means per cent; for a remainder, write `mod(a, b)`" };
  }
  if (before === t.NumberLiteral && type === t.In)
    return { hint: "there are no inches: use `cm` or `ft`" };
  if (before === t.NumberLiteral && type === t.Dot && adjoins(previous, found)) {
    return {
      message: "a decimal point needs a digit after it",
      fix: replacement(t.rangeOf(found), ""),
    };
  }
  const comma = type === t.Comma ? index : index - 1;
  const [whole, mark, fraction] = layout.tokens.slice(Math.max(0, comma - 1), comma + 2);
  const isDecimal = [whole, fraction].every((token) => token?.tokenType === t.NumberLiteral);
  if (isDecimal && mark.tokenType === t.Comma && adjoins(whole, mark) && adjoins(mark, fraction)) {
    return {
      message: "a decimal number takes a point, not a comma",
      ...t.rangeOf(mark),
      fix: replacement(t.rangeOf(mark), "."),
    };
  }
  const isSecondPoint = scene.context === "fields" && before === t.Comma && isOpener(found);
  if (isSecondPoint || (type === t.Comma && !opener && next && canStartValue(next))) {
    return {
      hint: "a point stands in parentheses, as in `(1, 2) m`, and a list in square brackets",
    };
  }
  if (isUnitName(found.image) && canEndValue(previous) && expected !== A_VALUE) {
    const isRepeated =
      isUnitName(previous.image) && layout.tokens[index - 2]?.tokenType === t.NumberLiteral;
    if (isRepeated) return { message: "this value has a unit already" };
    if (before === t.CloseParenthesis) return unitAfterCall(scene);
    return {
      message: "a unit stands only after a number, a tuple or a list",
      hint: `to give a plain number a unit, multiply it by \`1 ${found.image}\``,
      fix: insertion(found.startOffset, "* 1 "),
    };
  }
  if (
    expected === A_VALUE &&
    endsLine(found) &&
    (tokenMatcher(previous, t.Infix) || before === t.Then || before === t.Else)
  ) {
    return { hint: "to go on over several lines, put the whole expression in parentheses" };
  }
  if (type === t.Colon && expected === "`]`" && next && canStartValue(next)) {
    return {
      hint: "a slice is written with a range: `crew[0..2]`",
      fix: replacement(t.rangeOf(found), ".."),
    };
  }
  if (
    type === t.NumberLiteral &&
    !opener &&
    isUnitName(previous.image) &&
    isUnitName(next?.image ?? "")
  ) {
    return { hint: "add the two with `+`", fix: insertion(found.startOffset, "+ ") };
  }
  if (expected === "`else`")
    return { hint: "`if` chooses between two values: `if c then a else b`" };
  if (type === t.For && before === t.Colon && opener)
    return {
      hint: "each `for` has brackets of its own: `[for i in 0..n: [for j in 0..n: value]]`",
    };
  if (type === t.If && expected === "`:`")
    return {
      hint: "a `for` takes every item; choose them with the range, or with a list of indices",
    };
  if (expected === A_VALUE && before === t.Colon && endsLine(found))
    return { hint: "a value starts on the same line as its label" };
  if (expected === "`then`" && endsLine(found))
    return { hint: "to go on over several lines, put the whole expression in parentheses" };
  if (type === t.Colon && opener?.tokenType === t.OpenParenthesis && /^[xyz]$/.test(previous.image))
    return { hint: "a point's coordinates have no labels: `(1, 2) m`" };
  const starred = before === t.Star && layout.tokens[index - 2];
  if (starred && /^(a|rrt)$/i.test(starred.image) && adjoins(starred, previous)) {
    const range = { start: starred.startOffset, end: t.endOf(previous) };
    const name = starred.image.length === 1 ? "astar" : "rrt_star";
    return {
      message: `this planner is written \`${name}\``,
      ...range,
      fix: replacement(range, name),
    };
  }
  if (type === t.For && opener) return { hint: "the `for` comes first: `[for i in 0..n: value]`" };
  if (type === t.OpenBrace && expected === A_VALUE)
    return { hint: "a list stands in square brackets, and a point in parentheses" };
  if (type === t.Equals && expected === "`then`")
    return { fix: replacement(t.rangeOf(found), "==") };
  if (expected === "a name" && tokenMatcher(found, t.Word)) {
    return {
      message: `${show(found)} is a keyword, and cannot be a name`,
      hint: "choose another name",
    };
  }
  if (
    type === t.Minus &&
    next &&
    adjoins(previous, found) &&
    adjoins(found, next) &&
    tokenMatcher(previous, t.Word)
  ) {
    return { message: "a name cannot hold a hyphen", fix: replacement(t.rangeOf(found), "_") };
  }
  return undefined;
}

export function missingMark(scene: Scene): Advice {
  const { expected, found, previous, opener, context } = scene;
  const end = t.endOf(previous);
  if (expected === "`:`" || expected === "`=`") {
    const mark = expected === "`:`" ? ":" : " =";
    return canStartValue(found) ? { fix: insertion(end, mark) } : undefined;
  }
  const wantsComma = opener
    ? /^`[)\]]`$/.test(expected)
    : context === "fields" && expected === t.Newline.LABEL;
  if (!wantsComma || !canStartValue(found)) return undefined;
  if (["hidden", "moving"].includes(previous.image))
    return { hint: `the shape stands in parentheses: \`${previous.image}(…)\`` };
  return {
    message: `a \`,\` is missing before ${show(found)}`,
    ...t.rangeOf(previous),
    fix: {
      title: "add `,`",
      edits: [end, ...laterLineEnds(scene)].map((start) => ({ start, end: start, text: "," })),
    },
  };
}

/** Whoever leaves out the comma after one line of a list leaves it out after the others. */
function laterLineEnds({ text, layout, opener, index }: Scene): number[] {
  const { tokens } = layout;
  const ends: number[] = [];
  if (!opener || layout.unclosed.has(opener)) return ends;
  for (let [at, depth] = [index, 0]; depth >= 0 && at + 1 < tokens.length; at++) {
    const [token, next] = [tokens[at], tokens[at + 1]];
    depth += Number(isOpener(token)) - Number(isCloser(token));
    const isBetween =
      depth === 0 && canEndValue(token) && canStartValue(next) && next.tokenType !== t.At;
    if (isBetween && /[\r\n]/.test(text.slice(t.endOf(token), next.startOffset)))
      ends.push(t.endOf(token));
  }
  return ends;
}

function unitAfterCall({ text, layout: { tokens }, index, found }: Scene): Advice {
  let [open, depth] = [index - 1, 1];
  while (depth > 0 && open > 0)
    depth += Number(isCloser(tokens[--open])) - Number(isOpener(tokens[open]));
  const [callee, given] = [
    tokens[open - 1],
    text.slice(tokens[open].startOffset, found.startOffset),
  ];
  const message = `a unit cannot follow the call of ${show(callee)}`;
  if (/^(point|vec|vector|position)/i.test(callee.image)) {
    const fix = replacement({ start: callee.startOffset, end: tokens[open].startOffset }, "");
    return { message, hint: "a point is its coordinates alone: `(1, 2) m`", fix };
  }
  if (/:|\) *,/.test(given)) return { message, hint: "give each of its arguments a unit" };
  return {
    message,
    hint: `give its arguments a unit, or multiply its result by \`1 ${found.image}\``,
    fix: insertion(found.startOffset, "* 1 "),
  };
}

export function indexSlip({
  text,
  expected,
  found,
  previous,
  next,
  opener,
  layout,
  first,
}: Scene): Advice {
  if (found.tokenType === t.Equals && previous.tokenType === t.DotDot)
    return { hint: "a range always leaves out its end: `0..3` is 0, 1 and 2" };
  if (opener?.tokenType !== t.OpenBracket) return undefined;
  const target = layout.tokens[layout.tokens.indexOf(opener, first) - 1];
  if (!target || !tokenMatcher(target, t.Name) || !adjoins(target, opener)) return undefined;
  const message = "a slice names both of its ends";
  if (found.tokenType === t.DotDot && previous === opener)
    return { message, fix: insertion(found.startOffset, "0") };
  if (found.tokenType === t.CloseBracket && previous.tokenType === t.DotDot) {
    const whole = /[\w.]*$/.exec(
      text.slice(Math.max(0, opener.startOffset - 100), opener.startOffset),
    );
    return { message, fix: insertion(found.startOffset, `${whole?.[0] ?? ""}.count`) };
  }
  if (found.tokenType !== t.Comma || expected !== "`]`" || !next) return undefined;
  return {
    message: "an index is one number, a range or a list",
    hint: `for several, write \`${target.image}[[0, 2]]\` or \`${target.image}[0..3]\``,
  };
}
