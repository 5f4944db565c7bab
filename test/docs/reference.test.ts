import { expect, test } from "vitest";
import { listDeclarations } from "../../compiler/reference.ts";
import { generateReference, REFERENCE } from "../../scripts/generate-reference.ts";
import { readPage } from "./pages.ts";

test("the standard library's reference is up to date", async () => {
  expect(readPage(REFERENCE), "run `npm run reference`").toBe(await generateReference());
});

test("it holds every doc comment", () => {
  const wordsOf = (text) => text.replaceAll(/[^\p{L}\d]+/gu, " ").trim();
  const page = wordsOf(readPage(REFERENCE));
  const comments = listDeclarations()
    .flatMap((declared) => [declared, ...declared.parameters, ...declared.options])
    .map(({ documentation }) => wordsOf(documentation));
  expect(comments.filter((comment) => !page.includes(comment))).toEqual([]);
});
