import { layOut } from "./layout.ts";
import { lex } from "./lex.ts";
import { MissionParser } from "./parser.ts";
import type { Problem } from "./problem.ts";
import type { Expression, SourceFile } from "./tree.ts";

export interface Parsed {
  tree: SourceFile;
  /** In source order. */
  problems: Problem[];
}

let parser: MissionParser | undefined;

/** Always gives a tree, whatever the text. */
export function parse(text: string): Parsed {
  const { tokens, comments, problems } = lex(text);
  parser ??= new MissionParser(false);
  parser.load(text, layOut(tokens));
  const declarations = parser.file();
  problems.push(...parser.problems);
  // The parser outlives the text, and should not hold on to it.
  parser.load("", layOut([]));
  return {
    tree: { kind: "file", declarations, comments, start: 0, end: text.length },
    problems: problems.toSorted((first, second) => first.start - second.start),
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
