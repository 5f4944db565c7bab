// Follows the tutorial as a reader would: saves its files, makes its edits and types its commands.
// When the output changes, `npx vitest run test/docs/tutorial.test.ts -u` quotes it afresh.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { enterFolder, save, type } from "../support/terminal.ts";
import { blocksOf, readPage } from "./pages.ts";

const TUTORIAL = resolve("docs/tutorial.md");

function edit(file, diff) {
  const without = (mark) => diff.replaceAll(new RegExp(`^[${mark}].*\n`, "gm"), "");
  const [before, after] = ["+", "-"].map((mark) => without(mark).replaceAll(/^./gm, ""));
  const parts = readFileSync(file, "utf8").split(before);
  expect(parts, `${file} must hold this once:\n${before}`).toHaveLength(2);
  save(file, parts.join(after));
}

/** A quotation that ends in `…` keeps its number of lines. */
function requote(quoted, screen) {
  const lines = quoted.at(-1) === "…" ? screen.split("\n").slice(0, quoted.length - 1) : undefined;
  return lines ? [...lines, "…"].join("\n") : screen;
}

test("the tutorial goes as it says, and what it quotes is real", async () => {
  const page = readPage(TUTORIAL);
  enterFolder();
  const met = [];
  let [rewritten, copied, current] = ["", 0, ""];
  for (const { language, text, file, content, start, end } of blocksOf(page)) {
    if (file) save((current = file), content);
    if (language === "diff") edit(current, text);
    if (language !== "console") continue;

    let session = "";
    for (const exchange of text.split(/^\$ /m).slice(1)) {
      const [command, ...quoted] = exchange.trimEnd().split("\n");
      const { found, screen } = await type(command);
      met.push(...found);
      session += `$ ${command}\n${requote(quoted, screen)}\n`;
    }
    rewritten += `${page.slice(copied, start)}\`\`\`console\n${session}\`\`\``;
    copied = end;
  }
  expect(met).toEqual(["error[missing-unit]", "error[narrow-gap]"]);
  expect((await type("skein compile lab.mission --set drones=9 -o nine")).status).toBe(1);
  await expect(rewritten + page.slice(copied)).toMatchFileSnapshot(TUTORIAL);
});
