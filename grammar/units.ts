export const UNIT_NAMES = [
  "mm",
  "cm",
  "m",
  "km",
  "ft",
  "ms",
  "s",
  "min",
  "h",
  "deg",
  "rad",
  "g",
  "kg",
  "Hz",
  "%",
] as const;

export type UnitName = (typeof UNIT_NAMES)[number];

const NAMES: ReadonlySet<string> = new Set(UNIT_NAMES);

export function isUnitName(word: string): word is UnitName {
  return NAMES.has(word);
}
