import { layOut } from "./layout.ts";
import { lex } from "./lex.ts";
import { MissionParser } from "./parser.ts";
import type { Problem } from "./problem.ts";
import { SYNTAX_LIMITS } from "./recovering-parser.ts";
import type { Expression, SourceFile } from "./tree.ts";

export interface Parsed {
  tree: SourceFile;
  /** In source order. */
  problems: Problem[];
  /** The end of the text could not be read, so it may declare anything. */
  isCutShort: boolean;
}

let parser: MissionParser | undefined;

/** Always gives a tree, whatever the text. */
export function parse(text: string): Parsed {
  const { tokens, comments, problems, openComment } = lex(text);
  parser ??= new MissionParser(false);
  parser.load(text, layOut(tokens));
  const declarations = parser.file();
  const last = declarations.at(-1);
  // The declaration that the comment cuts into is not at fault for what it then lacks.
  const isCut = openComment && last && parser.problems.some(({ start }) => start >= last.start);
  if (isCut)
    declarations.splice(-1, 1, { kind: "broken", names: [], start: last.start, end: last.end });
  problems.push(...parser.problems.filter(({ start }) => !isCut || start < last.start));
  if (openComment) problems.push(openComment);
  // The parser outlives the text, and should not hold on to it.
  parser.load("", layOut([]));
  return {
    tree: { kind: "file", declarations, comments, start: 0, end: text.length },
    problems: problems.toSorted((first, second) => first.start - second.start),
    isCutShort: openComment !== undefined || problems.length >= SYNTAX_LIMITS.problems,
  };
}

const PREFIX = "let _ = ";

/** A value that stands alone, as on a command line. Its ranges are into the `text` returned. */
export function parseValue(source: string): { text: string; value?: Expression } {
  const text = PREFIX + source;
  const { tree, problems } = parse(text);
  const [only, ...others] = tree.declarations;
  const isValue = problems.length === 0 && others.length === 0 && only.kind === "constant";
  return isValue ? { text, value: only.value } : { text };
}
