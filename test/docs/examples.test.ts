// ```mission is a whole file, ```mission fragment a part of one, and ```mission error=CODE is refused.
import { expect, test } from "vitest";
import { parse } from "../../grammar/parse.ts";
import { compileText, expectSafe } from "../support/compile.ts";
import { blocksOf, PAGES, readPage } from "./pages.ts";

const WRAPPINGS = [
  (declarations) => declarations,
  (steps) => `mission m on w {\n${steps}}`,
  (fields) => `map w {\n${fields}}`,
  (expression) => `let x = ${expression}`,
];

const EXAMPLES = PAGES.flatMap((path) => {
  const files = {};
  return blocksOf(readPage(path)).flatMap((block) => {
    const example = { ...block, place: `${path}:${block.line}`, files: { ...files } };
    if (block.file) files[block.file] = block.content;
    return block.language === "mission" ? [example] : [];
  });
});

const casesOf = (flag) =>
  EXAMPLES.filter((example) => flag.test(example.flag)).map((example) => [example.place, example]);

test("the pages have examples of each kind, and of no other", () => {
  const kinds = new Set(EXAMPLES.map(({ flag }) => flag.replace(/^error=[a-z-]+$/, "error")));
  expect(kinds).toEqual(new Set(["", "fragment", "error"]));
});

test.each(casesOf(/^$/))("%s is proven, with no diagnostics", async (_, { text, file, files }) => {
  const { names, diagnostics } = await compileText(text, { files });
  // A file that is there to be imported needs no mission.
  if (names.length === 0) {
    expect(diagnostics.map(({ code }) => code)).toEqual(file ? ["no-mission"] : []);
  }
  for (const mission of names) {
    const compiled = await compileText(text, { files, mission });
    expect(compiled.diagnostics).toEqual([]);
    expectSafe(compiled, 0.1);
  }
});

test.each(casesOf(/^error=/))("%s gives its code alone", async (_, { text, flag, files }) => {
  const { diagnostics } = await compileText(text, { files });
  expect(diagnostics.map(({ code }) => `error=${code}`)).toEqual([flag]);
});

test.each(casesOf(/^fragment$/))("%s parses", (_, { text }) => {
  const attempts = WRAPPINGS.map((wrap) => parse(wrap(text)).problems);
  expect(attempts.toSorted((a, b) => a.length - b.length)[0]).toEqual([]);
});
