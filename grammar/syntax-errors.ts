import { EOF, type IToken, tokenMatcher } from "chevrotain";
import { isCloser, isOpener, type Layout } from "./layout.ts";
import { isUnclosedString, unclosedString } from "./lex.ts";
import { nearName } from "./near-name.ts";
import { insertion, type Problem, replacement } from "./problem.ts";
import * as t from "./tokens.ts";
import type { Range } from "./tree.ts";
import { isUnitName } from "./units.ts";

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
interface Scene extends Failure {
  head: IToken;
  previous: IToken;
  found: IToken;
  next?: IToken;
  /** The innermost bracket that is open. */
  opener?: IToken;
  /** The item up to the end of its line. */
  line: string;
}

type Advice = Partial<Problem> | undefined;

export const A_DECLARATION = "a declaration, such as `map`, `swarm` or `mission`";
export const A_VERB = "a step, such as `move` or `land`";
export const A_VALUE = "a value";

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
  stepSlip,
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

function unclosedBracket({ opener, layout, found, previous, text }: Scene): Advice {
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
    : insertion(t.endOf(previous), closer);
  return {
    code: "unclosed-bracket",
    message: `this ${show(opener)} is never closed`,
    hint: `close it with \`${closer}\``,
    ...t.rangeOf(opener),
    ...((isOneLine || closer === "]") && found.tokenType !== t.Colon && { fix }),
  };
}

const FOREIGN_KEYWORDS = new Map([
  ["const", "let"],
  ["var", "let"],
  ["def", "fn"],
  ["function", "fn"],
  ["func", "fn"],
  ["include", "import"],
  ["use", "import"],
  ["world", "map"],
  ["robot", "vehicle"],
]);

function declarationSlip(scene: Scene): Advice {
  const { context, expected, head, found, next, previous, line } = scene;
  if (context !== "file") return undefined;
  if (head.tokenType === t.Mission && expected === "`on`") {
    return {
      message: "a mission needs a map",
      hint: `write \`mission ${previous.image} on MAP { … }\``,
    };
  }
  if (head.tokenType === t.Import && found !== head && tokenMatcher(found, t.Word)) {
    const path = /^import\s+([^\s"]+?)(?:\.mission)?\s*$/.exec(line);
    const range = { start: found.startOffset, end: head.startOffset + line.trimEnd().length };
    return path ? { fix: replacement(range, `"${path[1]}.mission"`) } : undefined;
  }
  if (expected === "`{`" && next?.tokenType === t.OpenBrace && found.image.length === 1) {
    return { fix: replacement({ start: t.endOf(previous), end: t.endOf(found) }, "") };
  }
  if (expected === "`:`" && scene.opener) {
    return {
      message: `the parameter ${show(previous)} needs a type`,
      hint: `write it as in \`${previous.image}: length\``,
    };
  }
  if (expected === "`=`" && found.tokenType === t.OpenBrace) {
    return { hint: `a ${head.image} is one expression after \`=\`, with no braces` };
  }
  if (expected !== A_DECLARATION) return undefined;
  if (found.tokenType === t.CloseBrace) {
    return { message: "this `}` closes nothing", fix: replacement(t.rangeOf(found), "") };
  }
  if (!tokenMatcher(found, t.Word)) return undefined;
  if (next?.tokenType === t.Equals) {
    return {
      message: "a constant is declared with `let`",
      fix: insertion(found.startOffset, "let "),
    };
  }
  const keywords = t.DECLARATION_KEYWORDS.map(({ name }) => name);
  const meant = FOREIGN_KEYWORDS.get(found.image) ?? nearName(found.image, keywords);
  if (meant)
    return { hint: `did you mean \`${meant}\`?`, fix: replacement(t.rangeOf(found), meant) };
  return { hint: "steps and requirements stand inside `mission NAME on MAP { … }`" };
}

const STATEMENT_KEYWORDS = ["together", "sequence", "repeat", "require"];

function stepSlip({ context, expected, head, found, next, previous, line }: Scene): Advice {
  if (context !== "statements") return undefined;
  const within = (start: number, length: number): Range => ({
    start: head.startOffset + start,
    end: head.startOffset + start + length,
  });
  const takeOff = /\btake[ -]off\b/.exec(line);
  if (takeOff) {
    const range = within(takeOff.index, takeOff[0].length);
    return { message: "`takeoff` is one word", ...range, fix: replacement(range, "takeoff") };
  }
  if (head.tokenType === t.If || head.image === "while") {
    return {
      message: `a mission has no \`${head.image}\` statement`,
      hint: "use `repeat` or `for` to loop, and `if c then a else b` to choose a value",
      ...t.rangeOf(head),
    };
  }
  const meant = head.image === "parallel" ? "together" : nearName(head.image, STATEMENT_KEYWORDS);
  if (meant && head.tokenType === t.Identifier) {
    const range = t.rangeOf(head);
    return {
      message: `there is no \`${head.image}\` statement`,
      hint: `did you mean \`${meant}\`?`,
      ...range,
      fix: replacement(range, meant),
    };
  }
  if (found.tokenType === t.For && previous.image === "hold" && next) {
    const fix = replacement({ start: found.startOffset, end: next.startOffset }, "");
    return { hint: "the time follows at once: `hold 2 s`", fix };
  }
  if (expected === "`{`" && found.tokenType === t.Colon)
    return { hint: "a block stands in braces: `{ … }`" };
  if (expected === A_VERB) {
    const hint = "a step names its robots, then what they do: `all hold 2 s`";
    if (found.tokenType === t.Dot || found.tokenType === t.Colon) {
      return { hint, fix: replacement(t.rangeOf(found), next && adjoins(found, next) ? " " : "") };
    }
    if (found.tokenType === t.Comma)
      return { hint: "a step has one subject: use `all`, or a `together` block" };
    if (found.tokenType === t.Equals)
      return { hint: "a constant is declared with `let`, and never changes" };
    return { hint };
  }
  if (expected === t.Newline.LABEL && tokenMatcher(found, t.Word) && !isUnitName(found.image)) {
    const isOption =
      next?.tokenType === t.Colon || ["with", "using", "within"].includes(found.image);
    if (isOption) return { hint: "options go in braces after the step: `{ speed: 1 m/s }`" };
  }
  if (
    found.tokenType === t.Colon &&
    tokenMatcher(previous, t.Word) &&
    expected === t.Newline.LABEL
  ) {
    return { hint: `options go in braces after the step: \`{ ${previous.image}: … }\`` };
  }
  return undefined;
}

function valueSlip({ expected, found, next, previous, opener, layout, index }: Scene): Advice {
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
  if (type === t.Comma && !opener && next && canStartValue(next)) {
    return {
      hint: "a point stands in parentheses, as in `(1, 2) m`, and a list in square brackets",
    };
  }
  if (isUnitName(found.image) && canEndValue(previous) && expected !== A_VALUE) {
    const isRepeated =
      isUnitName(previous.image) && layout.tokens[index - 2]?.tokenType === t.NumberLiteral;
    if (isRepeated) return { message: "this value has a unit already" };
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

function missingMark({ expected, found, previous, opener, context }: Scene): Advice {
  const end = t.endOf(previous);
  if (expected === "`:`" || expected === "`=`") {
    const mark = expected === "`:`" ? ":" : " =";
    return canStartValue(found) ? { fix: insertion(end, mark) } : undefined;
  }
  const wantsComma = opener
    ? /^`[)\]]`$/.test(expected)
    : context === "fields" && expected === t.Newline.LABEL;
  if (!wantsComma || !canStartValue(found)) return undefined;
  return {
    message: `a \`,\` is missing before ${show(found)}`,
    ...t.rangeOf(previous),
    fix: insertion(end, ","),
  };
}

function canStartValue(token: IToken): boolean {
  return (
    isOpener(token) ||
    [t.Name, t.NumberLiteral, t.StringLiteral].some((type) => tokenMatcher(token, type))
  );
}

function canEndValue(token: IToken): boolean {
  return isCloser(token) || (canStartValue(token) && !isOpener(token));
}

function adjoins(first: IToken, second: IToken): boolean {
  return t.endOf(first) === second.startOffset;
}

function endsLine({ tokenType }: IToken): boolean {
  return tokenType === t.Newline || tokenType === EOF;
}

function show({ image }: IToken): string {
  return `\`${image.length > 30 ? `${image.slice(0, 27)}...` : image}\``;
}
