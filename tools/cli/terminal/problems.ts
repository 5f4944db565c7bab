import type { Fix, Span } from "../../../compiler/ir/diagnostic.ts";
import { counted } from "../../../compiler/ir/format.ts";
import type { Problem } from "../problem.ts";
import { excerptOf } from "./excerpt.ts";
import type { Style } from "./style.ts";
import { linesOf, printable, widthOf, wrap } from "./text.ts";

const MOST_PROBLEMS = 20;
const MOST_RELATED = 4;
/** A span of more lines than this shows only its first. */
const MOST_LINES = 3;
/** Source lines are cut to the terminal's width, within these bounds. */
const [NARROWEST, WIDEST] = [30, 120];
/** A message that quotes an enormous name is cut to this many code units. */
const LONGEST_MESSAGE = 4000;

type Paint = (text: string) => string;

/** Each problem with its source, then a tally if there are several, and where to learn more. */
export function renderProblems(problems: readonly Problem[], style: Style): string {
  const errors = problems.filter(({ severity }) => severity === "error");
  const warnings = problems.filter(({ severity }) => severity === "warning");
  // Warnings never crowd an error out.
  const kept = new Set([...errors, ...warnings].slice(0, MOST_PROBLEMS));
  const split = new Map<string, string[]>();
  const blocks = problems
    .filter((problem) => kept.has(problem))
    .map((problem) => new Block(problem, style, split).render());
  if (problems.length > 1) {
    const tally = [
      ...(errors.length > 0 ? [counted(errors.length, "error")] : []),
      ...(warnings.length > 0 ? [counted(warnings.length, "warning")] : []),
    ];
    const left = problems.length - kept.size;
    const rest = left > 0 ? `, of which ${left} not shown; \`--json\` lists them all` : "";
    blocks.push(style.colours.bold(tally.join(" and ")) + rest);
  }
  // Bad usage has its own hint, which leads to the command's help.
  const first = [...errors, ...warnings].find(({ code }) => code !== "bad-usage");
  if (first) blocks.push(style.colours.dim(`\`skein explain ${first.code}\` says more.`));
  return blocks.join("\n\n");
}

/** The lines of one problem. */
class Block {
  private readonly problem: Problem;
  private readonly style: Style;
  /** The lines of each text, so that a large file is split once for all its problems. */
  private readonly split: Map<string, string[]>;
  private readonly gutter: number;
  private readonly lines: string[] = [];

  constructor(problem: Problem, style: Style, split: Map<string, string[]>) {
    this.problem = problem;
    this.style = style;
    this.split = split;
    const { span, related = [], fix } = problem;
    const ends = [...related, ...(fix?.edits ?? [])].map((part) => part.span.endLine);
    this.gutter = String(ends.reduce((a, b) => Math.max(a, b), span?.endLine ?? 1)).length + 1;
  }

  render(): string {
    const { code, severity, message, span, related = [], hint, fix } = this.problem;
    const { bold, red, yellow, cyan } = this.style.colours;
    const paint = severity === "error" ? red : yellow;
    const label = `${severity}[${code}]`;
    const [first, ...rest] = wrap(tidy(message), this.style.width - 2, label.length);
    this.lines.push(bold(`${paint(label)}: ${first}`), ...rest.map((line) => bold(`  ${line}`)));

    if (span) this.addSpan(span, "┌─", "^", paint);
    for (const note of related.slice(0, MOST_RELATED)) {
      this.addSpan(note.span, "├─", "-", cyan, tidy(note.message));
    }
    if (related.length > MOST_RELATED) {
      this.addNote("note", `and ${counted(related.length - MOST_RELATED, "more place")}`);
    }
    if (hint) this.addNote("hint", hint);
    if (fix) this.addFix(fix);
    return this.lines.join("\n");
  }

  private addSpan(span: Span, corner: string, mark: string, paint: Paint, label = ""): void {
    const source = this.sourceOf(span.file);
    const place = `${printable(span.file)}:${span.line}:${span.column}`;
    const isFileItself = span.endLine === 1 && span.endColumn === 1;
    if (source?.[span.line - 1] === undefined || isFileItself) {
      const where = isFileItself ? printable(span.file) : place;
      this.add("", corner, label ? `${where}: ${paint(label)}` : where);
      return;
    }
    this.add("", corner, place);
    // A span that ends at the start of a line has nothing on that line.
    const end = Math.min(source.length, span.endLine - Number(span.endColumn === 1));
    const last = end - span.line < MOST_LINES ? Math.max(span.line, end) : span.line;
    for (let line = span.line; line <= last; line++) {
      const text = source[line - 1];
      const start = line === span.line ? span.column - 1 : text.length - text.trimStart().length;
      const stop = line === span.endLine ? span.endColumn - 1 : text.trimEnd().length;
      this.addExcerpt(line, text, [start, stop], mark, paint, line === last ? label : "");
    }
  }

  private addExcerpt(
    line: number,
    source: string,
    [start, end]: [number, number],
    mark: string,
    paint: Paint,
    label = "",
  ): void {
    const room = this.style.width - this.gutter - 3;
    const width = Math.max(NARROWEST, Math.min(WIDEST, room));
    const { text, indent, length } = excerptOf(source, start, end, width);
    const marks = " ".repeat(indent) + paint(mark.repeat(length));
    this.add(String(line), "│", text);
    if (label === "") this.add("", "│", marks);
    else if (indent + length + widthOf(label) < room) this.add("", "│", `${marks} ${paint(label)}`);
    else for (const part of [marks, ...wrap(label, room).map(paint)]) this.add("", "│", part);
  }

  /** Shows the line as it would be, where the fix stays within one. */
  private addFix({ title, edits }: Fix): void {
    this.addNote("fix", title);
    const { file, line } = edits[0]?.span ?? {};
    const within = edits.every(
      ({ span, text }) =>
        span.file === file && span.line === line && span.endLine === line && !/[\r\n]/.test(text),
    );
    const before = within && file ? this.sourceOf(file)?.[line - 1] : undefined;
    if (before === undefined) return;
    const backwards = edits.toSorted((a, b) => b.span.column - a.span.column);
    const after = backwards.reduce(
      (text, edit) =>
        text.slice(0, edit.span.column - 1) + edit.text + text.slice(edit.span.endColumn - 1),
      before,
    );
    if (after.trim() === "") return;
    const start = backwards[backwards.length - 1].span.column - 1;
    const end = backwards[0].span.endColumn - 1 + after.length - before.length;
    this.addExcerpt(line, after, [start, end], "~", this.style.colours.green);
  }

  private addNote(kind: string, text: string): void {
    const indent = this.gutter + kind.length + 5;
    const [first, ...rest] = text
      .split("\n")
      .flatMap((line) => wrap(tidy(line), this.style.width - indent));
    this.add("", "=", `${this.style.colours.bold(`${kind}:`)} ${first}`);
    for (const line of rest) this.lines.push(" ".repeat(indent) + line);
  }

  private add(number: string, rule: string, text: string): void {
    const margin = this.style.colours.dim(`${number.padStart(this.gutter)} ${rule}`);
    this.lines.push(`${margin} ${text}`.trimEnd());
  }

  private sourceOf(file: string): string[] | undefined {
    const text = this.problem.sources?.get(file);
    if (text !== undefined && !this.split.has(text)) this.split.set(text, linesOf(text));
    return text === undefined ? undefined : this.split.get(text);
  }
}

function tidy(text: string): string {
  return printable(text.length > LONGEST_MESSAGE ? `${text.slice(0, LONGEST_MESSAGE)}…` : text);
}
