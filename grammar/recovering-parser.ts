import {
  EmbeddedActionsParser,
  EOF,
  type IToken,
  isRecognitionException,
  type ParserMethod,
  tokenMatcher,
  type TokenType,
} from "chevrotain";
import type { Failure } from "./advice/scene.ts";
import { type Layout, layOut, startsDeclaration } from "./layout.ts";
import { insertion, type Problem, replacement } from "./problem.ts";
import { describeFailure } from "./syntax-errors.ts";
import * as t from "./tokens.ts";
import type { Block, Broken, Name, Range } from "./tree.ts";

export const SYNTAX_LIMITS = {
  /** Brackets, blocks and operators within one another. */
  nesting: 200,
  /** Syntax errors in a file, after which the rest is not read. */
  problems: 100,
} as const;

class TooDeep extends Error {}

/**
 * Lines and blocks, and recovery from errors. Chevrotain's own recovery guesses at single tokens,
 * which makes one slip several errors. This one gives up on the line, and resumes at the next.
 */
export abstract class RecoveringParser extends EmbeddedActionsParser {
  problems: Problem[] = [];
  protected depth = 0;
  private text = "";
  private layout: Layout = layOut([]);
  /** Chevrotain's index of the last token consumed. */
  declare private currIdx: number;

  constructor(validate: boolean) {
    super(t.VOCABULARY, {
      maxLookahead: 1,
      skipValidations: !validate,
      // An exception's message is only what was expected. `describeFailure` does the wording.
      errorMessageProvider: {
        buildMismatchTokenMessage: ({ expected }) => expected.LABEL ?? expected.name,
        buildNoViableAltMessage: ({ customUserDescription }) => customUserDescription ?? "",
        buildEarlyExitMessage: ({ customUserDescription }) => customUserDescription ?? "",
        buildNotAllInputParsedMessage: () => "",
      },
    });
  }

  load(text: string, layout: Layout): void {
    // Chevrotain pads the array that it is given.
    this.input = [...layout.tokens];
    [this.text, this.layout, this.problems, this.depth] = [text, layout, [], 0];
  }

  protected isAt(type: TokenType, ahead = 1): boolean {
    return tokenMatcher(this.LA(ahead), type);
  }

  /** The end of the last token consumed. */
  protected get end(): number {
    return t.endOf(this.LA(0));
  }

  protected nameOf(token: IToken): Name {
    return { kind: "name", text: token.image, start: token.startOffset, end: t.endOf(token) };
  }

  protected deepen(): void {
    if (++this.depth > SYNTAX_LIMITS.nesting) throw new TooDeep();
  }

  /** Consumes `:` or `=`. The one is read for the other, with an error. */
  protected consumeMark(index: number, wanted: TokenType): void {
    if (!this.isAt(wanted === t.Colon ? t.Equals : t.Colon)) {
      this.consume(index, wanted);
      return;
    }
    const range = { start: this.end, end: t.endOf(this.LA(1)) };
    this.problems.push({
      code: "syntax-error",
      message: `expected ${wanted.LABEL}, but found ${this.LA(1).tokenType.LABEL}`,
      ...t.rangeOf(this.LA(1)),
      fix: replacement(range, wanted === t.Colon ? ":" : " ="),
    });
    this.SKIP_TOKEN();
  }

  /** Items with commas between them, and perhaps one after the last. */
  protected commaSeparated<Item>(rule: ParserMethod<[], Item>): Item[] {
    const items: Item[] = [];
    let isOpen = true;
    this.MANY9({
      GATE: () => isOpen,
      DEF: () => {
        items.push(this.SUBRULE9(rule));
        isOpen = this.OPTION9(() => this.CONSUME9(t.Comma)) !== undefined;
      },
    });
    return items;
  }

  protected block<Item>(rule: ParserMethod<[], Item>, context: Failure["context"]): Block<Item> {
    const brace = this.CONSUME(t.OpenBrace);
    this.ACTION(() => this.deepen());
    const items = this.lines(rule, context, brace);
    this.ACTION(() => this.depth--);
    return { kind: "block", items, start: brace.startOffset, end: this.end };
  }

  /** One item a line, to the end of the file or past the `}` that closes `brace`. */
  protected lines<Item>(
    rule: ParserMethod<[], Item>,
    context: Failure["context"],
    brace?: IToken,
  ): (Item | Broken)[] {
    if (this.RECORDING_PHASE) {
      this.MANY(() => this.SUBRULE(rule));
      return [];
    }
    const items: (Item | Broken)[] = [];
    const isSeparator = (): boolean =>
      this.isAt(t.Newline) || (context === "fields" && this.isAt(t.Comma));
    for (;;) {
      const before = this.currIdx;
      while (isSeparator()) this.SKIP_TOKEN();
      if (brace && this.isLeftOpen(brace, items.length > 0)) {
        this.currIdx = before;
        this.reportOpenBlock(brace);
        return items;
      }
      if (this.isAt(EOF)) return items;
      if (brace && this.isAt(t.CloseBrace)) {
        this.SKIP_TOKEN();
        return items;
      }
      const [first, depth] = [this.currIdx + 1, this.depth];
      try {
        const item = this.SUBRULE(rule);
        const isOver = isSeparator() || this.isAt(EOF) || this.isAt(t.CloseBrace);
        if (!isOver) this.CONSUME(t.Newline);
        items.push(item);
      } catch (error) {
        this.depth = depth;
        items.push(this.recover(error, first, context));
      }
    }
  }

  private recover(error: unknown, first: number, context: Failure["context"]): Broken {
    const { text, layout } = this;
    const head = layout.tokens[first];
    if (error instanceof TooDeep) {
      this.problems.push({
        code: "limit-exceeded",
        message: `this is nested more than ${SYNTAX_LIMITS.nesting} deep`,
        hint: "name its parts with `let`",
        ...t.rangeOf(head),
      });
    } else if (error instanceof Error && isRecognitionException(error)) {
      const failure = {
        text,
        layout,
        first,
        index: this.currIdx + 1,
        expected: error.message,
        context,
      };
      this.problems.push(describeFailure(failure, this.LA(1)));
    } else throw error;

    this.skipItem(first, context);
    if (this.problems.length >= SYNTAX_LIMITS.problems) this.currIdx = layout.tokens.length - 1;
    const words = layout.tokens.slice(first, Math.min(first + 3, this.currIdx + 1));
    const names = words.filter((token) => tokenMatcher(token, t.Word)).map(({ image }) => image);
    return { kind: "broken", names, start: head.startOffset, end: this.end };
  }

  /** Moves past an item's line, its blocks, and the lines that go on with it. */
  private skipItem(first: number, context: Failure["context"]): void {
    const { tokens } = this.layout;
    const indent = this.indentAt(tokens[first].startOffset);
    let braces = 0;
    let index = first;
    for (; index < tokens.length; index++) {
      const type = tokens[index].tokenType;
      if (type === t.OpenBrace) braces++;
      if (
        type === t.CloseBrace &&
        --braces < 0 &&
        context !== "file" &&
        !this.isSurplus(index, indent)
      )
        break;
      if (type !== t.Newline || index <= this.currIdx || index + 1 === tokens.length) continue;
      const next = tokens[index + 1];
      const nextIndent = this.indentAt(next.startOffset);
      if (startsDeclaration(tokens, index + 1) && (braces <= 0 || nextIndent === 0)) break;
      const goesOn =
        nextIndent > indent ||
        (context === "fields" && tokens[index - 1].tokenType === t.Colon) ||
        [t.Then, t.Else, t.CloseBracket, t.CloseParenthesis].includes(next.tokenType);
      const closesIt = next.tokenType === t.CloseBrace && this.isSurplus(index + 1, indent);
      if (braces <= 0 && !goesOn && !closesIt) break;
    }
    this.currIdx = Math.max(first, index - 1);
  }

  /** Whether a `}` belongs to an item that lacks its `{`. */
  private isSurplus(index: number, indent: number): boolean {
    const { tokens, missingBraces } = this.layout;
    return missingBraces < 0 && this.indentAt(tokens[index].startOffset) === indent;
  }

  /** Where the file lacks a `}`, indentation tells which block it is. */
  private isLeftOpen(brace: IToken, hasItems: boolean): boolean {
    if (this.isAt(EOF)) return true;
    if (this.layout.missingBraces <= 0 || !this.isAt(t.Newline, 0)) return false;
    const outer = this.indentAt(brace.startOffset);
    const indent = this.indentAt(this.LA(1).startOffset);
    if (this.isAt(t.CloseBrace)) return indent < outer;
    if (indent > outer) return false;
    if (!this.isAt(t.Let) && startsDeclaration(this.layout.tokens, this.currIdx + 1)) return true;
    const last = this.LA(-1).startOffset;
    const isOneLine = this.lineStart(last) === this.lineStart(brace.startOffset);
    return hasItems && (isOneLine || this.indentAt(last) > outer);
  }

  private reportOpenBlock(brace: IToken): void {
    const wasCounted = this.layout.missingBraces-- > 0;
    // A `}` that was skipped with a broken line is not a second mistake.
    const isTooMany =
      this.problems.length >= SYNTAX_LIMITS.problems ||
      this.problems.at(-1)?.code === "limit-exceeded";
    if (isTooMany || (!wasCounted && this.problems.length > 0)) return;
    const start = this.lineStart(brace.startOffset);
    const indent = this.text.slice(start, start + this.indentAt(start));
    const isOneLine = this.lineStart(this.end) === start;
    const range: Range = t.rangeOf(brace);
    this.problems.push({
      code: "unclosed-bracket",
      message: "this `{` is never closed",
      hint: "close it with `}`",
      ...range,
      fix: insertion(this.end, isOneLine ? " }" : `\n${indent}}`),
    });
  }

  /** A line is searched only so far, so that one long line cannot make recovery slow. */
  private lineStart(offset: number): number {
    const limit = Math.max(0, offset - 400);
    let start = offset;
    while (start > limit && this.text[start - 1] !== "\n" && this.text[start - 1] !== "\r") start--;
    return start;
  }

  private indentAt(offset: number): number {
    const start = this.lineStart(offset);
    return this.text.slice(start, start + 100).search(/[^ \t\u00a0]|$/);
  }
}
