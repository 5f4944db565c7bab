// Lays out items and the comments between them. A line break ends a statement, so Prettier's own
// placing of comments could change what a file means.
import { builders } from "prettier/doc";
import type { Comment, Range } from "../tree.ts";

export type Doc = builders.Doc;

const { breakParent, fill, group, hardline, ifBreak, indent, join, line } = builders;
const { lineSuffix, literalline, softline } = builders;

const IGNORE = /^\/\/\s*prettier-ignore\s*$/;

export class Sequencer {
  readonly text: string;
  private readonly comments: readonly Comment[];
  /** How many comments have been printed. */
  private placed = 0;

  constructor(text: string, comments: readonly Comment[]) {
    [this.text, this.comments] = [text, comments];
  }

  textOf({ start, end }: Range): string {
    return this.text.slice(start, end);
  }

  commentsIn(start: number, end: number): Comment[] {
    return this.comments.slice(this.countBefore(start), this.countBefore(end));
  }

  /** The offset just past the next `mark` that is in no comment. */
  after(mark: string, from: number): number {
    const at = this.text.indexOf(mark, from);
    const comment = this.commentsIn(from, at).at(-1);
    return comment && comment.end > at ? this.after(mark, comment.end) : at + 1;
  }

  /** One item a line. */
  file<Item extends Range>(items: readonly Item[], print: (item: Item) => Doc): Doc {
    const whole = { start: 0, end: this.text.length };
    const body = this.between(whole, items, print, () => "", hardline);
    return body.length > 0 ? [body, hardline] : "";
  }

  /** Statements never share a line. Fields do, if the first follows its brace and all fit. */
  block<Item extends Range>(
    range: Range,
    items: readonly Item[],
    print: (item: Item) => Doc,
    areFields: boolean,
  ): Doc {
    const mark = (isLast: boolean): Doc => (isLast ? "" : ifBreak("", ","));
    const body = this.between(range, items, print, mark, areFields ? line : hardline);
    if (body.length === 0) return "{}";
    return group(["{", indent([line, body]), line, "}"], {
      shouldBreak: this.isSpread(range, items),
    });
  }

  /** In the brackets that `range` begins and ends with. `arePacked` items fill their lines. */
  list<Item extends Range>(
    range: Range,
    items: readonly Item[],
    print: (item: Item) => Doc,
    arePacked = false,
  ): Doc {
    const [open, close] = [this.text[range.start], this.text[range.end - 1]];
    const isColumn = items
      .slice(1)
      .every(({ start }, at) => this.breaksIn(items[at].end, start) > 0);
    const mark = (isLast: boolean): Doc => (isLast ? ifBreak(",") : ",");
    const body =
      arePacked && !isColumn && this.commentsIn(range.start, range.end).length === 0
        ? [
            fill(
              join(
                line,
                items.map((item, at) => [print(item), at + 1 < items.length ? "," : ""]),
              ),
            ),
            ifBreak(","),
          ]
        : this.between(range, items, print, mark, line);
    if (body.length === 0) return open + close;
    return group([open, indent([softline, body]), softline, close], {
      shouldBreak: this.isSpread(range, items),
    });
  }

  /** Whether it was written with a line break after its opening bracket. */
  isSpread({ start }: Range, items: readonly Range[]): boolean {
    return items.length > 0 && this.breaksIn(start, items[0].start) > 0;
  }

  private between<Item extends Range>(
    range: Range,
    items: readonly Item[],
    print: (item: Item) => Doc,
    markOf: (isLast: boolean) => Doc,
    separator: Doc,
  ): Doc[] {
    const parts: Doc[] = [];
    let end = range.start;
    const add = (next: Range, doc: Doc): void => {
      if (parts.length > 0)
        parts.push(separator, this.isBlankBetween(end, next.start) ? hardline : "");
      parts.push(doc);
      end = next.end;
    };
    const addComments = (until: number): Comment | undefined => {
      const comments = this.commentsIn(end, until);
      for (const comment of comments) {
        const doc = [comment.text.trimEnd(), breakParent];
        if (parts.length === 0 || this.breaksIn(end, comment.start) > 0) add(comment, doc);
        else parts.push(lineSuffix([" ", doc]), breakParent);
        end = comment.end;
      }
      this.placed += comments.length;
      return comments.at(-1);
    };
    items.forEach((item, at) => {
      const isIgnored = IGNORE.test(addComments(item.start)?.text ?? "");
      add(item, [this.item(item, print, isIgnored), markOf(at + 1 === items.length)]);
    });
    addComments(range.end);
    return parts;
  }

  /** An item with a comment that stands between no items, as in the middle of a sum, stays as it is. */
  private item<Item extends Range>(
    item: Item,
    print: (item: Item) => Doc,
    isIgnored: boolean,
  ): Doc {
    const due = this.placed + this.commentsIn(item.start, item.end).length;
    const doc = print(item);
    if (this.placed === due && !isIgnored) return doc;
    this.placed = due;
    return join(literalline, this.textOf(item).split("\n"));
  }

  private breaksIn(start: number, end: number): number {
    return this.text.slice(start, end).split("\n").length - 1;
  }

  private isBlankBetween(start: number, end: number): boolean {
    return /\n[^\S\n]*\n/.test(this.text.slice(start, end));
  }

  private countBefore(offset: number): number {
    let [low, high] = [0, this.comments.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.comments[middle].start < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
