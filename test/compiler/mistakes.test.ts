// Each file in mistakes/ says, beside the line, what it must be told: `// error: CODE`.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { checkFile } from "../../compiler/check.ts";
import { CODES } from "../../compiler/codes.ts";
import { applyFix, readerOf } from "./support.ts";

const FOLDER = fileURLToPath(new URL("mistakes", import.meta.url));
const NOTE = / *\/\/ (error|warning): ([a-z-]+)$/gm;

const written = Object.fromEntries(
  readdirSync(FOLDER, { recursive: true })
    .filter((name) => name.includes("."))
    .map((name) => [name.replaceAll("\\", "/"), readFileSync(join(FOLDER, name), "utf8")]),
);
// The notes are taken out, so that they cannot change what is read.
const files = Object.fromEntries(
  Object.entries(written).map(([name, text]) => [name, text.replace(NOTE, "")]),
);
const names = Object.keys(files)
  .filter((name) => !name.includes("/"))
  .toSorted();

function check(name, changed = {}) {
  return checkFile(name, { read: readerOf({ ...files, ...changed }) });
}

function notesIn(file) {
  return written[file]
    .split("\n")
    .flatMap((line, index) =>
      [...line.matchAll(NOTE)].map(
        ([, severity, code]) => `${file}:${index + 1} ${severity} ${code}`,
      ),
    );
}

test.each(names)("%s is told just what its notes say", (name) => {
  const { diagnostics, sources } = check(name);
  const found = diagnostics.map(
    ({ span, severity, code }) => `${span.file}:${span.line} ${severity} ${code}`,
  );
  expect(found).toEqual([...sources.keys()].flatMap(notesIn));
  expect(found).not.toEqual([]);
});

/** These fixes mend their own mistake, and uncover another. */
const UNCOVERED = { "verb-first.mission": ["missing-argument"] };

const fixable = names.filter((name) => check(name).diagnostics.some(({ fix }) => fix));

test.each(fixable)("each fix for %s takes away its diagnostic, and brings no error", (name) => {
  const { diagnostics } = check(name);
  const errorsOf = (list) =>
    list.filter(({ severity }) => severity === diagnostics[0].severity).map(({ code }) => code);
  for (const diagnostic of diagnostics.filter(({ fix }) => fix)) {
    const { file } = diagnostic.fix.edits[0].span;
    const after = check(name, { [file]: applyFix(files[file], diagnostic.fix) });
    const others = errorsOf(diagnostics.filter((other) => other !== diagnostic));
    expect(errorsOf(after.diagnostics)).toEqual([...others, ...(UNCOVERED[name] ?? [])]);
  }
});

test("what the user reads stays as it is", async () => {
  const pages = names.map((name) => {
    const notes = check(name).diagnostics.map(
      ({ span, code, message, hint, fix, related = [] }) => {
        const text = files[span.file];
        const line = text.split("\n")[span.line - 1];
        const width = (span.endLine === span.line ? span.endColumn : line.length + 1) - span.column;
        const mended = fix && applyFix(text, fix).split("\n")[fix.edits[0].span.line - 1];
        return [
          `  ${line}`,
          `  ${" ".repeat(span.column - 1)}${"^".repeat(Math.max(1, width))} ${code}: ${message}`,
          ...related.map((note) => `  line ${note.span.line}: ${note.message}`),
          hint && `  hint: ${hint}`,
          fix && `  fix: ${fix.title}: ${mended.trim()}`.trimEnd(),
        ];
      },
    );
    return [name, ...notes.flat().filter(Boolean)].join("\n");
  });
  await expect(`${pages.join("\n\n")}\n`).toMatchFileSnapshot("mistakes.snapshot.txt");
});

test("there is a mistake for each code, but those that need flags, plugins or odd data", () => {
  const seen = new Set(names.flatMap((name) => check(name).diagnostics.map(({ code }) => code)));
  expect([...seen].filter((code) => !(code in CODES))).toEqual([]);
  expect(Object.keys(CODES).filter((code) => !seen.has(code))).toEqual([
    "bad-extern",
    "unknown-parameter",
    "bad-parameter",
    "unknown-mission",
    "ambiguous-file",
    "file-too-large",
    "scenario-mismatch",
  ]);
});
