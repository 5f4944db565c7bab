import { createToken, type IToken, Lexer, type TokenType } from "chevrotain";
import type { Range } from "./tree.ts";

function category(name: string, label: string, ...categories: TokenType[]): TokenType {
  return createToken({ name, label, pattern: Lexer.NA, categories });
}

/** Anything that may be a label, keywords included. */
export const Word = category("Word", "a name");
/** Anything that may be a name. Most keywords are special only where a name cannot stand. */
export const Name = category("Name", "a name", Word);
export const Infix = category("Infix", "an operator");
export const Comparator = category("Comparator", "a comparison such as `>=`", Infix);
export const Sign = category("Sign", "a sign", Infix);
export const UnitWord = category("UnitWord", "a unit");
export const Truth = category("Truth", "`true` or `false`", Word);

const LETTER = "A-Za-z_\\u00c0-\\u00d6\\u00d8-\\u00f6\\u00f8-\\u02af\\u0370-\\u1fff\\u3040-\\ud7ff";

export const Identifier = createToken({
  name: "Identifier",
  pattern: new RegExp(`[${LETTER}][${LETTER}0-9]*`),
  categories: [Name, UnitWord],
});

const keywords: TokenType[] = [];
const marks: TokenType[] = [];

function keyword(word: string, ...categories: TokenType[]): TokenType {
  const label = `\`${word}\``;
  const type = createToken({
    name: word,
    label,
    pattern: word,
    longer_alt: Identifier,
    categories,
  });
  keywords.push(type);
  return type;
}

/** A mark is named for its usual spelling. The pattern adds those that word processors make. */
function mark(
  name: string,
  pattern: RegExp | string = name,
  ...categories: TokenType[]
): TokenType {
  const type = createToken({ name, label: `\`${name}\``, pattern, categories });
  marks.push(type);
  return type;
}

export const Import = keyword("import", Name);
export const Param = keyword("param", Name);
export const MapKeyword = keyword("map", Name);
export const Vehicle = keyword("vehicle", Name);
export const Swarm = keyword("swarm", Name);
export const Formation = keyword("formation", Name);
export const Target = keyword("target", Name);
export const Avoidance = keyword("avoidance", Name);
export const Mission = keyword("mission", Name);
export const Extern = keyword("extern", Name);
export const Require = keyword("require", Name);
export const Together = keyword("together", Name);
export const Sequence = keyword("sequence", Name);
export const Repeat = keyword("repeat", Name);
export const From = keyword("from", Name);
export const On = keyword("on", Name);
export const Of = keyword("of", Name);
export const To = keyword("to", Name);
export const At = keyword("at", Name, Infix);
export const Let = keyword("let", Word);
export const Fn = keyword("fn", Word);
export const For = keyword("for", Word);
export const In = keyword("in", Word);
export const If = keyword("if", Word);
export const Then = keyword("then", Word);
export const Else = keyword("else", Word);
export const And = keyword("and", Word, Infix);
export const Or = keyword("or", Word, Infix);
export const Not = keyword("not", Word);
export const True = keyword("true", Truth);
export const False = keyword("false", Truth);

export const DECLARATION_KEYWORDS = [
  Import,
  Let,
  Param,
  Fn,
  MapKeyword,
  Vehicle,
  Swarm,
  Formation,
  Target,
  Avoidance,
  Mission,
  Extern,
];

export const DotDot = mark("..", "..", Infix);
export const AtMost = mark("<=", /<=|≤/, Comparator);
export const AtLeast = mark(">=", />=|≥/, Comparator);
export const Same = mark("==", "==", Comparator);
export const Different = mark("!=", /!=|≠/, Comparator);
export const Less = mark("<", "<", Comparator);
export const Greater = mark(">", ">", Comparator);
export const Plus = mark("+", "+", Sign);
export const Minus = mark("-", /[-−–‐‑]/, Sign);
export const Star = mark("*", /[*×·]/, Infix);
export const Slash = mark("/", /[/÷]/, Infix);
export const Caret = mark("^", "^", Infix);
export const Percent = mark("%", "%", UnitWord);
export const Degree = mark("deg", /[°º˚]/, UnitWord);
export const Squared = mark("²");
export const Equals = mark("=");
export const Colon = mark(":");
export const Comma = mark(",");
export const Dot = mark(".");
export const Bar = mark("|");
export const Question = mark("?");
export const OpenParenthesis = mark("(");
export const CloseParenthesis = mark(")");
export const OpenBracket = mark("[");
export const CloseBracket = mark("]");
export const OpenBrace = mark("{");
export const CloseBrace = mark("}");

export const Newline = createToken({ name: "Newline", label: "a new line", pattern: /[\r\n]\s*/ });
export const NumberLiteral = createToken({
  name: "Number",
  label: "a number",
  pattern: /(?:\d[\d_]*(?:\.\d+)?|\.\d+)(?:[eE][-+−]?\d+)?/,
});
/** The closing quote is optional here, so that its absence is one error. */
export const StringLiteral = createToken({
  name: "String",
  label: "a text in double quotes",
  pattern: /"[^"\r\n]*["]?|[“”„][^"“”\r\n]*["“”]?|['‘’][^'‘’\r\n]*['‘’]/,
});
export const Comment = createToken({
  name: "Comment",
  pattern: /(?:\/\/|#)[^\r\n]*|\/\*[\s\S]*?(?:\*\/|(?![\s\S]))/,
});
/** Another language's spelling of something that Skein has. */
export const Foreign = createToken({
  name: "Foreign",
  pattern: /&&|\|\||\*\*|===|!==|=>|=<|<>|->|:=|\.\.\.|…|!(?!=)|;/,
});
export const Stray = createToken({
  name: "Stray",
  // oxlint-disable-next-line no-control-regex
  pattern: /[\ud800-\udbff][\udc00-\udfff]|[\u0000-\uffff]/,
});
const Space = createToken({
  name: "Space",
  pattern: /[ \t\f\v\u00a0\u00ad\u2000-\u200f\u2028-\u202f\u205f\u2060\u3000\ufeff]+/,
  group: Lexer.SKIPPED,
});

/** In the order in which the lexer tries them. */
export const VOCABULARY = [
  Space,
  Newline,
  Comment,
  Foreign,
  NumberLiteral,
  StringLiteral,
  ...marks,
  ...keywords.toSorted((first, second) => second.name.length - first.name.length),
  Identifier,
  Stray,
  Word,
  Name,
  Infix,
  Comparator,
  Sign,
  UnitWord,
  Truth,
];

export function rangeOf(token: IToken): Range {
  return { start: token.startOffset, end: endOf(token) };
}

export function endOf(token: IToken): number {
  return token.startOffset + token.image.length;
}
