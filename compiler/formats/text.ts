import { checkLimit, malformed, parseFile, type ReadFile } from "./file.ts";
import { LIMITS } from "./limits.ts";

/** Bytes 0x80 to 0x9f. Node 20's own decoder for this code page reads them as Latin-1. */
const WINDOWS_1252 = "€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
/** Control characters other than white space and escape. */
// oxlint-disable-next-line no-control-regex
const CONTROL = /[\x00-\x08\x0e-\x1a\x1c-\x1f]/;
const DOS_END_OF_FILE = "\x1a";
const SNIFFED_BYTES = 4096;
/** What editors take a tab for, widest first. */
export const TAB_WIDTHS = [8, 4, 2];

/**
 * Decodes UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark, and refuses binary
 * files. Line endings are kept.
 */
export function decodeText(bytes: Uint8Array): string {
  let text = decode(bytes).replace(/^\ufeff+/, "");
  if (text.endsWith(DOS_END_OF_FILE)) text = text.slice(0, -1);
  const control = text.search(CONTROL);
  if (control < 0) return text;
  if (text.startsWith("PK")) {
    throw malformed("the file is a workbook or an archive, not text", {
      hint: "save the sheet as CSV, or unpack the archive",
    });
  }
  const code = text.charCodeAt(control).toString(16).toUpperCase().padStart(4, "0");
  throw malformed(`the file is not text: it holds the control character U+${code}`, {
    ...placeAt(text, control),
    hint: "save it as plain text in UTF-8",
  });
}

function decode(bytes: Uint8Array): string {
  const encoding = markedEncoding(bytes);
  if (encoding) return new TextDecoder(encoding).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    checkLimit(
      bytes.length,
      LIMITS.textBytes * 2,
      "bytes in a file that is neither UTF-8 nor UTF-16",
    );
    return decodeWindows1252(bytes);
  }
}

/** The encoding that a byte-order mark declares, or that UTF-16's zero bytes give away. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return "utf-8";
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";

  const start = bytes.subarray(0, SNIFFED_BYTES);
  const zeros = [0, 0];
  start.forEach((byte, index) => (zeros[index % 2] += Number(byte === 0)));
  const [even, odd] = zeros;
  if (Math.abs(even - odd) <= start.length / 8) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

function decodeWindows1252(bytes: Uint8Array): string {
  const pairs = new Uint8Array(2 * bytes.length);
  for (let index = 0; index < bytes.length; index++) {
    const byte = bytes[index];
    const unit = byte >= 0x80 && byte < 0xa0 ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte;
    pairs[2 * index] = unit;
    pairs[2 * index + 1] = unit >> 8;
  }
  return new TextDecoder("utf-16le").decode(pairs);
}

/** A data file's text, without the Markdown fence in which it may have been pasted. */
export function decodeData(bytes: Uint8Array): string {
  const text = decodeText(bytes);
  if (!/\S/.test(text)) throw malformed("the file is empty");
  const opening = /^(\s*)```\w*/.exec(text);
  if (!opening) return text;
  const inner = opening[1] + text.slice(opening[0].length).trimEnd();
  return inner.endsWith("```") ? inner.slice(0, -3) : inner;
}

/** Reads a text file of at most `limit` bytes and parses it, naming the file in any error. */
export function parseTextFile<Result>(
  path: string,
  read: ReadFile,
  limit: number,
  parse: (text: string) => Result,
): Result {
  return parseFile(path, read, limit, (bytes) => parse(decodeData(bytes)));
}

/** Splits at any line ending, also the CR CR LF that Python's `csv` module leaves on Windows. */
export function splitLines(text: string, longest: number = LIMITS.lineLength): string[] {
  const lines = text.split(/\r{0,2}\n|\r/, LIMITS.lines + 1);
  checkLimit(lines.length, LIMITS.lines, "lines in the file");
  const long = lines.findIndex((line) => line.length > longest);
  if (long >= 0)
    checkLimit(lines[long].length, longest, "characters in this line", { line: long + 1 });
  return lines;
}

/** Refuses more than `limit` matches of a global pattern, without looking further. */
export function checkMatches(text: string, pattern: RegExp, limit: number, what: string): void {
  let count = 0;
  while (count <= limit && pattern.test(text)) count++;
  checkLimit(count, limit, what);
}

export function expandTabs(line: string, width: number): string {
  return line
    .split("\t")
    .reduce((done, next) => done + " ".repeat(width - (done.length % width)) + next);
}

/** The line and column of a character. */
export function placeAt(text: string, offset: number): { line: number; column: number } {
  let [line, start] = [1, 0];
  for (let index = 0; index < offset; index++) {
    const code = text.charCodeAt(index);
    if (code !== 10 && (code !== 13 || text.charCodeAt(index + 1) === 10)) continue;
    line++;
    start = index + 1;
  }
  return { line, column: offset - start + 1 };
}

/** A number with a decimal point, as programs write it, or NaN. */
export function parseDecimal(text: string): number {
  const plain = text.replaceAll("\u2212", "-");
  return /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
}

/** A piece of a file, made short and printable for a message. */
export function quote(text: string): string {
  const shown = text.length > 40 ? `${text.slice(0, 37)}...` : text;
  return `\`${shown.replace(/\p{C}/gu, " ")}\``;
}
