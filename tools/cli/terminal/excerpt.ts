import { type Glyph, glyphsOf } from "./text.ts";

/** A source line made fit to print, and the columns in it to underline. */
export interface Excerpt {
  text: string;
  indent: number;
  /** At least 1, so that an empty span or the end of a line can be pointed at. */
  length: number;
}

/** How much of a line is looked at on each side of the mark, in code units. */
const REACH = 2000;
/** The share of a cut line that is given to what comes before the mark. */
const LEAD = 1 / 3;

/** At most `width` columns of a line, around the code units from `start` up to `end`. */
export function excerptOf(line: string, start: number, end: number, width: number): Excerpt {
  const from = Math.max(0, Math.min(start, line.length) - REACH);
  const glyphs = glyphsOf(line.slice(from, start + REACH));
  const reaches = (index: number): number =>
    from + (glyphs[index + 1]?.offset ?? line.length - from);
  let first = 0;
  while (first < glyphs.length && reaches(first) <= start) first++;
  let last = first;
  while (last < glyphs.length && from + glyphs[last].offset < end) last++;

  let [left, right] = [0, glyphs.length];
  if (total(glyphs) >= width) {
    // Two columns are kept for the ellipses.
    let room = width - 2;
    [left, right] = [first, first];
    const lead = room * (1 - LEAD);
    while (left > 0 && room - glyphs[left - 1].width >= lead) room -= glyphs[--left].width;
    while (right < glyphs.length && room >= glyphs[right].width) room -= glyphs[right++].width;
    while (left > 0 && room >= glyphs[left - 1].width) room -= glyphs[--left].width;
  }
  const before = left > 0 ? "…" : "";
  const shown = glyphs.slice(left, right).map(({ text }) => text);
  return {
    text: before + shown.join("") + (right < glyphs.length ? "…" : ""),
    indent: before.length + total(glyphs.slice(left, first)),
    length: Math.max(1, total(glyphs.slice(first, Math.min(last, right)))),
  };
}

function total(glyphs: readonly Glyph[]): number {
  return glyphs.reduce((sum, { width }) => sum + width, 0);
}
