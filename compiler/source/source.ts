import { LineMap } from "../../grammar/line-map.ts";
import type { Problem } from "../../grammar/problem.ts";
import type { Range } from "../../grammar/tree.ts";
import type { Diagnostic, Span } from "../ir/diagnostic.ts";

/** A file's text, under the name that its spans carry. */
export class Source {
  readonly file: string;
  readonly text: string;
  private lines?: LineMap;

  constructor(file: string, text: string) {
    this.file = file;
    this.text = text;
  }

  spanOf({ start, end }: Range): Span {
    this.lines ??= new LineMap(this.text);
    const [from, to] = [this.lines.placeOf(start), this.lines.placeOf(end)];
    return {
      file: this.file,
      line: from.line,
      column: from.column,
      endLine: to.line,
      endColumn: to.column,
    };
  }
}

export function diagnoseSyntax(
  source: Source,
  { code, message, hint, fix, ...range }: Problem,
): Diagnostic {
  const edits = fix?.edits.map((edit) => ({ span: source.spanOf(edit), text: edit.text })) ?? [];
  return {
    code,
    severity: "error",
    message,
    span: source.spanOf(range),
    ...(hint && { hint }),
    ...(fix && { fix: { title: fix.title, edits } }),
  };
}
