// What the timeline's plots share: their place, their levels and their legend.
import type { Surface } from "../dom.ts";
import { COLOURS } from "../theme.ts";

/** A part of a canvas, in pixels. */
export interface Band {
  left: number;
  right: number;
  top: number;
  height: number;
}

/** Room for the legend, in pixels. */
export const HEADING = 18;

/** From the top down. A level too near the last has no label. */
export function drawLevels(
  surface: Surface,
  { left, right }: Band,
  levels: number[],
  yOf: (value: number) => number,
  word: (value: number) => string,
): void {
  let labelled = -Infinity;
  for (const level of levels) {
    const y = Math.round(yOf(level)) + 0.5;
    surface.line(
      [left, right].map((x) => [x, y]),
      COLOURS.raised,
    );
    if (y - labelled < 11) continue;
    surface.text(word(level), left - 8, y, COLOURS.muted, "right");
    labelled = y;
  }
}

/** Each entry is a text and its colour. */
export function drawLegend(
  surface: Surface,
  { left, right, top }: Band,
  title: string,
  entries: string[][],
): void {
  // A long title runs on into the legend's row.
  const end = Math.max(left - 8, 8 + surface.context.measureText(title).width);
  surface.text(title, end, top + 6, COLOURS.muted, "right");
  let x = end + 12;
  for (const [text, colour] of entries) {
    const { width } = surface.context.measureText(text);
    if (x + width > right) return;
    surface.text(text, x, top + 6, colour);
    x += width + 16;
  }
}
