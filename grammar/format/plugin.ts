// The Prettier plugin, which the package exports as `skein-lang/prettier`.
import type { Plugin } from "prettier";
import { LineMap } from "../line-map.ts";
import { parse } from "../parse.ts";
import type { Range, SourceFile } from "../tree.ts";
import { Sequencer } from "./sequence.ts";
import { printItem } from "./statements.ts";

/** The tree is kept out of Prettier's sight, or it would place the comments itself. */
interface Root extends Range {
  read(): SourceFile;
}

function parseWhole(text: string): Root {
  const { tree, problems } = parse(text);
  if (problems.length === 0) return { start: tree.start, end: tree.end, read: () => tree };
  const [{ message, start }] = problems;
  const place = new LineMap(text).placeOf(start);
  throw Object.assign(new SyntaxError(`${message} (${place.line}:${place.column})`), {
    loc: { start: place },
  });
}

const plugin: Plugin<Root> = {
  languages: [
    { name: "Skein", parsers: ["skein"], extensions: [".mission"], vscodeLanguageIds: ["skein"] },
  ],
  parsers: {
    skein: {
      astFormat: "skein",
      parse: parseWhole,
      locStart: ({ start }) => start,
      locEnd: ({ end }) => end,
    },
  },
  printers: {
    skein: {
      print({ node }, { originalText }) {
        const { declarations, comments } = node.read();
        const source = new Sequencer(originalText, comments);
        return source.file(declarations, (item) => printItem(item, source));
      },
    },
  },
  defaultOptions: { printWidth: 100 },
};

export default plugin;
