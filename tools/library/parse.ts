import type { Diagnostic, Span } from "../../compiler/ir/diagnostic.ts";
import { diagnoseSyntax, Source } from "../../compiler/source/source.ts";
import { parse as parseTree } from "../../grammar/parse.ts";
import type { Declaration as Node } from "../../grammar/tree.ts";

export interface Declaration {
  keyword:
    | "import"
    | "let"
    | "param"
    | "fn"
    | "map"
    | "vehicle"
    | "swarm"
    | "formation"
    | "target"
    | "avoidance"
    | "mission"
    | "extern";
  /** Of an import, its path. */
  name: string;
  span: Span;
}

export interface Parsed {
  /** Those that could be read, in order. */
  declarations: Declaration[];
  diagnostics: Diagnostic[];
}

/** Reads a text's syntax alone: it opens no file and resolves no name. `file` is the name in its spans. */
export function parse(text: string, file = "text.mission"): Parsed {
  const [source, { tree, problems }] = [new Source(file, text), parseTree(text)];
  const outline = (node: Node): Declaration[] => {
    if (node.kind === "broken") return [];
    const keyword = "keyword" in node ? node.keyword : node.kind;
    const name = node.kind === "import" ? node.path.value : node.name.text;
    return [{ keyword, name, span: source.spanOf(node) }];
  };
  return {
    declarations: tree.declarations.flatMap(outline),
    diagnostics: problems.map((problem) => diagnoseSyntax(source, problem)),
  };
}
