import { createTokenInstance, type IToken, Lexer, type TokenType } from "chevrotain";
import { isCloser, isOpener } from "./layout.ts";
import { type Edit, insertion, type Problem } from "./problem.ts";
import * as t from "./tokens.ts";
import type { Comment } from "./tree.ts";

export interface Lexed {
  /** Without comments, and with every line break. */
  tokens: IToken[];
  comments: Comment[];
  problems: Problem[];
  /** A `/*` that takes the rest of the text with it. */
  openComment?: Problem;
}

const FOREIGN = new Map<string, TokenType>([
  ["&&", t.And],
  ["||", t.Or],
  ["!", t.Not],
  ["**", t.Caret],
  ["===", t.Same],
  ["!==", t.Different],
  ["<>", t.Different],
  ["=>", t.AtLeast],
  ["=<", t.AtMost],
  ["->", t.Colon],
  [":=", t.Equals],
  ["...", t.DotDot],
  ["…", t.DotDot],
]);

const MOST_EDITS = 10_000;

let sharedLexer: Lexer | undefined;

export function createLexer(validate: boolean): Lexer {
  return new Lexer(t.VOCABULARY, {
    positionTracking: "onlyOffset",
    skipValidations: !validate,
    ensureOptimizations: validate,
  });
}

/** Habits from other languages are read as they were meant, and each habit is reported once. */
export function lex(text: string): Lexed {
  sharedLexer ??= createLexer(false);
  const lexed: Lexed = { tokens: [], comments: [], problems: [] };
  const habits = new Map<string, Edit[]>();
  const noteHabit = (token: IToken, message: string, title: string, better: string): void => {
    let edits = habits.get(message);
    if (!edits) {
      habits.set(message, (edits = []));
      const fix = { title, edits };
      lexed.problems.push({ code: "syntax-error", message, ...t.rangeOf(token), fix });
    }
    if (edits.length < MOST_EDITS)
      edits.push({ start: token.startOffset, end: t.endOf(token), text: better });
  };

  const { tokens } = sharedLexer.tokenize(text);
  /** Open on this line. */
  let brackets = 0;
  tokens.forEach((token, index) => {
    const { tokenType, image } = token;
    const next = tokens[index + 1]?.tokenType ?? t.Newline;
    brackets =
      tokenType === t.Newline ? 0 : brackets + Number(isOpener(token)) - Number(isCloser(token));
    if (tokenType === t.Comment) {
      lexed.comments.push({ kind: "comment", text: image, ...t.rangeOf(token) });
      if (image.startsWith("//")) return;
      if (image.startsWith("/*") && !image.slice(2).endsWith("*/")) {
        lexed.openComment = {
          code: "syntax-error",
          message: "this `/*` is never closed",
          hint: "a comment starts with `//`, on each of its lines",
          start: token.startOffset,
          end: token.startOffset + 2,
        };
        return;
      }
      const better = asLineComments(image) + (next === t.Newline ? "" : "\n");
      noteHabit(token, "a comment starts with `//`", "start comments with `//`", better);
    } else if (tokenType === t.Foreign) {
      // Where a comma marks decimals, a semicolon parts coordinates: `(1; 2) m`.
      const isInTuple = brackets > 0 && next !== t.Newline && next !== t.Comment;
      const meant = FOREIGN.get(image) ?? (isInTuple ? t.Comma : t.Newline);
      lexed.tokens.push(retype(token, meant));
      if (meant === t.Newline) {
        const isLast = next === t.Newline || next === t.Comment || next === t.CloseBrace;
        const message = "a statement ends with its line, and takes no `;`";
        noteHabit(token, message, "remove the semicolons", isLast ? "" : "\n");
      } else {
        const better = /^\w/.test(meant.name) ? spaced(meant.name, token, text) : meant.name;
        noteHabit(
          token,
          `\`${image}\` is written \`${meant.name}\``,
          `write \`${meant.name}\``,
          better,
        );
      }
    } else if (tokenType !== t.StringLiteral) {
      lexed.tokens.push(token);
    } else if (isUnclosedString(token)) {
      lexed.tokens.push(retype(token, t.Stray));
    } else {
      lexed.tokens.push(token);
      if (/^['‘’]/.test(image)) {
        noteHabit(
          token,
          "a text takes double quotes",
          "use double quotes",
          `"${image.slice(1, -1)}"`,
        );
      }
    }
  });
  return lexed;
}

/** Counts tokens, up to one more than `most`, without the memory that lexing takes. */
export function countTokens(text: string, most: number): number {
  const types = [t.Newline, t.Comment, t.NumberLiteral, t.StringLiteral, t.Identifier];
  const pattern = new RegExp(
    `${types.map(({ PATTERN }) => (PATTERN as RegExp).source).join("|")}|\\S`,
    "g",
  );
  let count = 0;
  while (count <= most && pattern.test(text)) count++;
  return count;
}

export function isUnclosedString({ image }: IToken): boolean {
  return /^["“”„]/.test(image) && (image.length < 2 || !/["“”]/.test(image.at(-1) ?? ""));
}

export function unclosedString(token: IToken): Problem {
  const length = token.image.search(/[,)\]]|$/);
  return {
    code: "syntax-error",
    message: "this text has no closing quote",
    ...t.rangeOf(token),
    fix: insertion(token.startOffset + token.image.slice(0, length).trimEnd().length, '"'),
  };
}

function retype({ image, startOffset }: IToken, type: TokenType): IToken {
  return createTokenInstance(type, image, startOffset, NaN, NaN, NaN, NaN, NaN);
}

function spaced(word: string, token: IToken, text: string): string {
  const pad = (character = " "): string => (/[\s(]/.test(character) ? "" : " ");
  return pad(text[token.startOffset - 1]) + word + (text[t.endOf(token)] === " " ? "" : " ");
}

function asLineComments(comment: string): string {
  if (comment.startsWith("#")) return `//${comment.slice(1)}`;
  const inside = comment.slice(2, -2).trimEnd();
  return `//${inside.replace(/\r\n?|\n/g, "$&//")}`;
}
