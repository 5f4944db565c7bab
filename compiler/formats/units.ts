/** Factors to SI, by lower-case name. */
export type Units = ReadonlyMap<string, number>;

const LENGTHS: [number, string][] = [
  [1, "m metre metres meter meters"],
  [0.01, "cm centimetre centimetres centimeter centimeters"],
  [0.001, "mm millimetre millimetres millimeter millimeters"],
  [1000, "km kilometre kilometres kilometer kilometers"],
  [0.3048, "ft foot feet"],
  [0.0254, "in inch inches"],
];

export const LENGTH_UNITS: Units = new Map(
  LENGTHS.flatMap(([factor, names]) => names.split(" ").map((name) => [name, factor] as const)),
);

/** Scales without the rounding error that would set 35 cm apart from 0.35 m. */
export function convert(value: number, factor: number): number {
  return factor === 1 ? value : Number((value * factor).toPrecision(15));
}
