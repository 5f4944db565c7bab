import { describe, expect, test } from "vitest";
import { SPELLINGS, useEditor } from "./editor.ts";

const editor = useEditor();
const TEXT = `/// One line,
/// and another.
let names = ["#", min(1, 2)]
swarm crew {
  vehicle: rover
  start: [
    (0, 0),
  ] m
}
mission test on room {
  repeat 2 {
    crew move to (1, 1) m { assign: order }
  }
}
`;

describe.each(SPELLINGS)("in %s", (_, spell) => {
  test("symbols nest as the blocks do", async () => {
    const buffer = editor.open(spell(TEXT));
    const outline = ({ name, selectionRange, children }) => {
      expect(buffer.document.getText(selectionRange).trim()).toBe(name);
      return children ? [name, children.map(outline)] : name;
    };
    expect((await buffer.ask("documentSymbol")).map(outline)).toEqual([
      "names",
      ["crew", ["vehicle", "start"]],
      ["test", [["repeat 2", ["crew move to (1, 1) m"]]]],
    ]);
  });

  test("semantic tokens cover whole words, by what they mean", async () => {
    const buffer = editor.open(spell(TEXT));
    const [{ data }, { tokenTypes, tokenModifiers }] = [
      await buffer.ask("semanticTokens/full"),
      editor.offer.semanticTokensProvider.legend,
    ];
    const tokens = [];
    for (let [at, line, character] = [0, 0, 0]; at < data.length; at += 5) {
      [line, character] = [line + data[at], (data[at] ? 0 : character) + data[at + 1]];
      const text = buffer.document.getText({
        start: { line, character },
        end: { line, character: character + data[at + 2] },
      });
      tokens.push(
        [
          text,
          tokenTypes[data[at + 3]],
          ...tokenModifiers.filter((__, bit) => data[at + 4] & (1 << bit)),
        ].join(" "),
      );
    }
    expect(tokens).toEqual(
      expect.arrayContaining([
        "/// One line, comment",
        "names variable declaration",
        "min function defaultLibrary",
        "vehicle property defaultLibrary",
        "rover class defaultLibrary",
        "m type",
        "repeat keyword",
        "2 number",
        "move method defaultLibrary",
        "order enumMember",
      ]),
    );
  });

  test("formatting keeps the line endings, and then has nothing to do", async () => {
    const buffer = editor.open(
      spell(TEXT.replace("min(1, 2)", "min( 1,2 )").replace("  repeat", "repeat")),
    );
    const options = { tabSize: 8, insertSpaces: false };
    expect(buffer.edited(await buffer.ask("formatting", { options }))).toBe(spell(TEXT));
    expect(await buffer.change(spell(TEXT)).ask("formatting", { options })).toEqual([]);
    expect(await buffer.change("let  a = (").ask("formatting", { options })).toEqual([]);
  });
});

test("blocks, lists and runs of comments fold", async () => {
  const folds = await editor.open(TEXT).ask("foldingRange");
  expect(folds.map(({ startLine, endLine }) => `${startLine}-${endLine}`)).toEqual([
    "3-7",
    "5-6",
    "9-12",
    "10-11",
    "0-1",
  ]);
});
