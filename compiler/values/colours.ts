import colours from "color-name";

/** The named colours of CSS. */
export const COLOUR_NAMES = Object.keys(colours);

/** A colour as the IR spells it: a CSS name or `#rrggbb`, in lower case. */
export function normaliseColour(text: string): string | undefined {
  if (text.length > 30) return undefined;
  const colour = text.toLowerCase();
  if (colour === "off") return "black";
  if (/^#[\da-f]{3}$/.test(colour)) return colour.replace(/\w/g, "$&$&");
  return /^#[\da-f]{6}$/.test(colour) || COLOUR_NAMES.includes(colour) ? colour : undefined;
}
