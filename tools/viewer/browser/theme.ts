import { COLOURS } from "../colours.ts";
import type { Status } from "../replay.ts";

export { COLOURS };

/** There is no red among them, which is kept for breaches. */
export const ROBOT_COLOURS = [
  "#4db5ff",
  "#ffc145",
  "#5fe0a0",
  "#f58bd0",
  "#a99bff",
  "#4fe0e0",
  "#ff9a57",
  "#c5e35b",
];

export const STATUS_TONES = {
  proven: "safe",
  rehearsed: "caution",
  "not proven": "danger",
} as const satisfies Record<Status, keyof typeof COLOURS>;

const probe = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
const lights = new Map<string, string>();

/**
 * A light's colour as `#rrggbb`, at full brightness so that it shows on the dark page. One that is
 * off, or that CSS does not know, looks unlit.
 */
export function colourOfLight(written: string): string {
  let colour = lights.get(written);
  if (!colour && probe) {
    probe.clearRect(0, 0, 1, 1);
    probe.fillStyle = "black";
    probe.fillStyle = written;
    probe.fillRect(0, 0, 1, 1);
    const [red, green, blue] = probe.getImageData(0, 0, 1, 1).data;
    const gain = 255 / Math.max(red, green, blue);
    const digits = [red, green, blue].map((part) =>
      Math.round(gain * part)
        .toString(16)
        .padStart(2, "0"),
    );
    colour = gain === Infinity ? COLOURS.unlit : `#${digits.join("")}`;
    lights.set(written, colour);
  }
  return colour ?? COLOURS.unlit;
}
