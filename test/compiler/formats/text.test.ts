import { describe, expect, test } from "vitest";
import { resolvePath } from "../../../compiler/formats/file.ts";
import { decodeText } from "../../../compiler/formats/text.ts";
import { expectRefusal, load, SAMPLES } from "./support.ts";

const utf16 = (text) => Buffer.from(text, "utf16le");
const SAVES = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16 LE": (text) => utf16(`\ufeff${text}`),
  "UTF-16 BE": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 with no mark": utf16,
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "CR CR LF": (text) => text.replaceAll("\n", "\r\r\n"),
  "no final newline": (text) => text.trimEnd(),
  "spaces after lines": (text) => text.replaceAll("\n", " \t\n"),
  "blank lines around it": (text) => `\n\n${text}\n\n`,
};

describe.each(SAMPLES)("a %s file", (_, read, text) => {
  test("reads the same however it is saved", () => {
    const clean = read(text);
    for (const [name, save] of Object.entries(SAVES)) expect(read(save(text)), name).toEqual(clean);
  });
});

test.each(SAMPLES.filter(([name]) => name !== "PGM"))(
  "a %s file may be pasted in a fence, but not empty",
  (_, read, text) => {
    expect(read(["```text", text, "```"].join("\n"))).toEqual(read(text));
    expectRefusal(() => read(" \r\n"), "the file is empty");
  },
);

test("Windows-1252 is not read as Latin-1", () => {
  expect(decodeText(Buffer.from([0x93, 0x80, 0xb0, 0x96, 0x94]))).toBe("“€°–”");
});

test("a workbook or other binary file is named as such", () => {
  expectRefusal(() => load.points("PK\x03\x04workbook"), "a workbook or an archive");
  expectRefusal(() => load.points("x,y\n1,2\n3\x01,4"), "U+0001", 3);
});

test.each([
  ["lab/a.mission", "maps/../b.map", "lab/b.map"],
  ["a.mission", "../../b.map", "../../b.map"],
  ["lab/a.mission", "/maps/b.map", "/maps/b.map"],
  ["C:\\lab\\a.mission", "..\\..\\b.map", "C:/b.map"],
])("from %s, %s is %s", (from, path, resolved) => {
  expect(resolvePath(from, path)).toBe(resolved);
});
