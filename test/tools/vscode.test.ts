import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { UNIT_NAMES } from "../../grammar/units.ts";
import { formatText } from "../../tools/format.ts";
import { compileText, expectSafe } from "../support/compile.ts";

const read = (name) => JSON.parse(readFileSync(`tools/vscode/${name}`, "utf8"));

test("the snippets, as they are offered, make a formatted mission that is safe", async () => {
  const bodies = Object.values(read("snippets.json")).map(({ body }) => body.join("\n"));
  const text = `${bodies.join("\n")}\n`
    .replace("\t$0\n", "")
    .replace(/\$0|\$\{\d:(.*?)\}/g, "$1")
    .replaceAll("\t", "  ");
  expectSafe(await compileText(text));
  expect(await formatText(text)).toBe(text);
});

test("the manifest's files are there, and the grammar knows every unit", () => {
  const { languages, grammars, snippets } = read("manifest.json").contributes;
  for (const path of [languages[0].configuration, grammars[0].path, snippets[0].path]) {
    expect(existsSync(`tools/vscode/${path}`), path).toBe(true);
  }
  const { match } = read("grammar.json").patterns.find(({ name }) => name?.includes("unit"));
  for (const unit of [...UNIT_NAMES, "m/s^2", "km/h"])
    expect(new RegExp(match).exec(`2 ${unit}`)[0]).toBe(` ${unit}`);
});
