/** Factors to SI, by lower-case name. */
export type Units = ReadonlyMap<string, number>;

export const LENGTH_UNITS = unitsOf([
  [1, "m metre metres meter meters"],
  [0.01, "cm centimetre centimetres centimeter centimeters"],
  [0.001, "mm millimetre millimetres millimeter millimeters"],
  [1000, "km kilometre kilometres kilometer kilometers"],
  [0.3048, "ft foot feet"],
  [0.0254, "in inch inches"],
]);

export const TIME_UNITS = unitsOf([
  [1, "s sec secs second seconds"],
  [1e-3, "ms msec msecs millis millisecond milliseconds"],
  [1e-6, "us μs usec micros microsecond microseconds"],
  [1e-9, "ns nsec nanosecond nanoseconds"],
  [60, "min minute minutes"],
]);

export const ANGLE_UNITS = unitsOf([
  [1, "rad radian radians"],
  [Math.PI / 180, "deg ° degree degrees"],
]);

function unitsOf(table: [factor: number, names: string][]): Units {
  return new Map(
    table.flatMap(([factor, names]) => names.split(" ").map((name) => [name, factor] as const)),
  );
}

/** Scales without the rounding error that would set 35 cm apart from 0.35 m. */
export function convert(value: number, factor: number): number {
  return factor === 1 ? value : Number((value * factor).toPrecision(15));
}
