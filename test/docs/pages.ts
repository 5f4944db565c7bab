import { existsSync, readdirSync, readFileSync } from "node:fs";

export const PAGES = [
  ...["README.md"].filter((path) => existsSync(path)),
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

const FENCE = /^( *)```(.*)\n([^]*?)^\1```$/gm;

export const readPage = (path) => readFileSync(path, "utf8").replaceAll("\r\n", "\n");

export const proseOf = (page) => page.replaceAll(FENCE, "");

/** A page's fenced blocks. One that starts with `// file: NAME` has that `file`, with its `content`. */
export function blocksOf(page) {
  return Array.from(page.matchAll(FENCE), ({ 0: whole, 1: indent, 2: info, 3: body, index }) => {
    const [language, ...flags] = info.trim().split(/ +/);
    const text = body.replaceAll(new RegExp(`^${indent}`, "gm"), "");
    const [heading, file] = /^\/\/ file: (\S+)\n/.exec(text) ?? [""];
    return {
      language,
      flag: flags.join(" "),
      text,
      file,
      // To a mission the heading is a comment, and its line counts.
      content: language === "mission" ? text : text.slice(heading.length),
      line: page.slice(0, index).split("\n").length,
      start: index,
      end: index + whole.length,
    };
  });
}
