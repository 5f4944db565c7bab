import type { ReplayEvent } from "../../replay.ts";
import type { Surface } from "../dom.ts";
import { COLOURS, colourOfLight } from "../theme.ts";

/** Corners about a mark's middle, as x and y by turns. */
const OUTLINES = {
  diamond: [-5, 0, 0, -5, 5, 0, 0, 5],
  bar: [-1, -5, 1, -5, 1, 5, -1, 5],
  // A replan follows its stall at once, so one takes the upper half of the row and one the lower.
  down: [-4, -8, 4, -8, 0, -1],
  up: [-4, 8, 4, 8, 0, 1],
  square: [-4.5, -4.5, 4.5, -4.5, 4.5, 4.5, -4.5, 4.5],
};

const INCIDENTS: Record<string, number[] | undefined> = {
  caution: OUTLINES.down,
  accent: OUTLINES.up,
  unmapped: OUTLINES.bar,
  danger: OUTLINES.square,
};

/** An event's mark on the timeline. Its shape tells it apart as well as its colour does. */
export function drawMark(surface: Surface, event: ReplayEvent, x: number, y: number): void {
  const { action, colour, tone } = event;
  const draw = (outline: number[], fill: string, shift = 0): void => {
    const corners = Array.from({ length: outline.length / 2 }, (_, at) => [
      x + shift + outline[2 * at],
      y + outline[2 * at + 1],
    ]);
    surface.polygon(corners, fill);
  };
  if (tone) {
    draw(INCIDENTS[tone] ?? OUTLINES.diamond, COLOURS[tone]);
  } else if (colour !== undefined) {
    surface.dot(x, y, 4, colourOfLight(colour));
    surface.stroke(COLOURS.muted, 0.75);
  } else if (action === "wait") {
    for (const side of [-2, 2]) draw(OUTLINES.bar, COLOURS.caution, side);
  } else {
    draw(OUTLINES.diamond, COLOURS.text);
  }
}
