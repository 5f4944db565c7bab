import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { PAGES, proseOf, readPage } from "./pages.ts";

const LINK = /\]\(([^)\s]+)[^)]*\)|^\[[^\]]+\]: (\S+)|\b(?:src|href)="([^"]+)"/gm;

/** As GitHub makes them: a heading that repeats an earlier one gets a number. */
function anchorsOf(path) {
  const slugs = Array.from(proseOf(readPage(path)).matchAll(/^#+ (.*)$/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replaceAll(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((each) => each === slug).length;
    return earlier > 0 ? `${slug}-${earlier}` : slug;
  });
}

function resolves(link, page) {
  const [file, anchor] = decodeURI(link).split("#");
  const path = file ? join(dirname(page), file) : page;
  return existsSync(path) && (!anchor || !path.endsWith(".md") || anchorsOf(path).includes(anchor));
}

test.each(PAGES)("the relative links of %s lead to files and headings", (page) => {
  const prose = proseOf(readPage(page)).replaceAll(/`[^`]*`/g, "code");
  const links = Array.from(prose.matchAll(LINK), ([, ...forms]) => forms.find(Boolean));
  expect(links.filter((link) => !/^[a-z]+:/.test(link) && !resolves(link, page))).toEqual([]);
});
