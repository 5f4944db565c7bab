import { eastAsianWidth } from "get-east-asian-width";
import { UNIT_NAMES } from "../../../grammar/units.ts";

/** One character as a reader sees it. */
export interface Glyph {
  /** Safe to print. */
  text: string;
  /** Where it starts in the original, in UTF-16 code units. */
  offset: number;
  /** In terminal columns. */
  width: number;
}

const TAB_STOP = 4;
const PLAIN = /^[ -~]*$/;
/** What a terminal would obey or hide. The joiner is left alone within an emoji or a word. */
const UNPRINTABLE = /^\u200d|(?!\u200d)[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;
const EMOJI = /\p{Emoji_Presentation}|\p{Emoji}\ufe0f/u;
/** A space, unless it parts a number, a point or a list from its unit. */
const BREAK = new RegExp(
  `(?<![\\d)\\]]) | (?!(?:${[...UNIT_NAMES, "B", "[kMG]i?B"].join("|")})(?![\\w'’-]))`,
);

let segmenter: Intl.Segmenter | undefined;

/** Spells out control and invisible characters, so that users' text cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const code = character.codePointAt(0) ?? 0;
    return `<U+${code.toString(16).toUpperCase().padStart(4, "0")}>`;
  });
}

/** Splits one line, turning its tabs into spaces. */
export function glyphsOf(line: string): Glyph[] {
  if (PLAIN.test(line)) return line.split("").map((text, offset) => ({ text, offset, width: 1 }));
  segmenter ??= new Intl.Segmenter("en");
  let column = 0;
  return Array.from(segmenter.segment(line), ({ segment, index: offset }) => {
    const text = segment === "\t" ? " ".repeat(TAB_STOP - (column % TAB_STOP)) : printable(segment);
    const width = clusterWidth(text);
    column += width;
    return { text, offset, width };
  });
}

function clusterWidth(cluster: string): number {
  if (EMOJI.test(cluster) && !cluster.includes("<U+")) return 2;
  let width = 0;
  // A mark takes no room unless it is a spacing one, and nor does the tail of a Korean syllable.
  for (const character of cluster.replaceAll(/[\p{Mn}\p{Me}]|\u200d|[\u1160-\u11ff]/gu, "")) {
    width += eastAsianWidth(character.codePointAt(0) ?? 0);
  }
  return width;
}

export function widthOf(text: string): number {
  return PLAIN.test(text) ? text.length : glyphsOf(text).reduce((sum, { width }) => sum + width, 0);
}

/** One printable line of at most `most` columns. */
export function clip(line: string, most: number): string {
  const glyphs = glyphsOf(line.slice(0, 16 * most));
  let total = glyphs.reduce((sum, { width }) => sum + width, 0);
  const cut = total > most;
  while (cut && total >= most && glyphs.length > 0) total -= glyphs.pop()?.width ?? 0;
  return glyphs.map(({ text }) => text).join("") + (cut ? "…" : "");
}

/** Breaks printable text between words. The first line has `used` fewer columns than the rest. */
export function wrap(text: string, width: number, used = 0): string[] {
  if (width === Infinity) return [text];
  const lines: string[][] = [[]];
  let column = used;
  for (const word of text.split(BREAK)) {
    const size = widthOf(word);
    if (column + size > width && lines[lines.length - 1].length > 0) {
      lines.push([]);
      column = 0;
    }
    lines[lines.length - 1].push(word);
    column += size + 1;
  }
  return lines.map((words) => words.join(" "));
}

/** The lines of a source file, as spans count them. */
export function linesOf(source: string): string[] {
  return source.split(/\r\n|\r|\n/);
}
