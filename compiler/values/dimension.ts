import type { UnitName } from "../../grammar/units.ts";
import { formatNumber } from "../ir/format.ts";
import { LANGUAGE_LIMITS } from "../limits.ts";
import { withArticle } from "../wording.ts";

/**
 * The powers of length, angle, mass and time, as the digits of one integer, so that dimensions are
 * compared with `===` and multiplied by adding.
 */
export type Dimension = number;

const BASE = 1024;
const SYMBOLS = ["m", "rad", "kg", "s"];

export const PLAIN = 0;
export const [LENGTH, ANGLE, MASS, TIME] = SYMBOLS.map((_, digit) => BASE ** digit);
export const SPEED = LENGTH - TIME;

/** The dimensions that have a type, each with the unit that people write it in. */
export const NAMED_DIMENSIONS = [
  { name: "number", dimension: PLAIN, unit: "" },
  { name: "length", dimension: LENGTH, unit: "m" },
  { name: "time", dimension: TIME, unit: "s" },
  { name: "angle", dimension: ANGLE, unit: "deg" },
  { name: "mass", dimension: MASS, unit: "kg" },
  { name: "area", dimension: 2 * LENGTH, unit: "m^2" },
  { name: "speed", dimension: SPEED, unit: "m/s" },
  { name: "acceleration", dimension: SPEED - TIME, unit: "m/s^2" },
  { name: "turn_rate", dimension: ANGLE - TIME, unit: "deg/s" },
  { name: "frequency", dimension: -TIME, unit: "Hz" },
];

/** A unit is `times / over` in SI. Dividing keeps 35 cm the same number as 0.35 m. */
export interface Scale {
  dimension: Dimension;
  times: number;
  over: number;
}

export const UNITS: Record<UnitName, Scale> = {
  mm: { dimension: LENGTH, times: 1, over: 1000 },
  cm: { dimension: LENGTH, times: 1, over: 100 },
  m: { dimension: LENGTH, times: 1, over: 1 },
  km: { dimension: LENGTH, times: 1000, over: 1 },
  ft: { dimension: LENGTH, times: 3048, over: 10_000 },
  ms: { dimension: TIME, times: 1, over: 1000 },
  s: { dimension: TIME, times: 1, over: 1 },
  min: { dimension: TIME, times: 60, over: 1 },
  h: { dimension: TIME, times: 3600, over: 1 },
  deg: { dimension: ANGLE, times: Math.PI, over: 180 },
  rad: { dimension: ANGLE, times: 1, over: 1 },
  g: { dimension: MASS, times: 1, over: 1000 },
  kg: { dimension: MASS, times: 1, over: 1 },
  Hz: { dimension: -TIME, times: 1, over: 1 },
  "%": { dimension: PLAIN, times: 1, over: 100 },
};

function powersOf(dimension: Dimension): number[] {
  let rest = dimension;
  return SYMBOLS.map(() => {
    const power = rest - Math.round(rest / BASE) * BASE;
    rest = (rest - power) / BASE;
    return power;
  });
}

/** Nothing, where a unit would get a power that is not whole or is beyond the limit. */
export function raise(dimension: Dimension, exponent: number): Dimension | undefined {
  if (dimension === PLAIN) return PLAIN;
  const isUsable = (power: number): boolean =>
    Number.isInteger(power * exponent) && Math.abs(power * exponent) <= LANGUAGE_LIMITS.power;
  return powersOf(dimension).every(isUsable) ? Math.round(dimension * exponent) + 0 : undefined;
}

/** As the IR spells it: "m/s^2". */
export function siUnitOf(dimension: Dimension): string {
  return SI_UNITS.get(dimension) ?? spell(dimension);
}

const SI_UNITS = new Map(NAMED_DIMENSIONS.map(({ dimension }) => [dimension, spell(dimension)]));

function spell(dimension: Dimension): string {
  const powers = powersOf(dimension);
  const factors = (sign: number): string[] =>
    SYMBOLS.flatMap((symbol, digit) => {
      const power = powers[digit] * sign;
      return power <= 0 ? [] : power === 1 ? symbol : `${symbol}^${power}`;
    });
  return dimension === PLAIN ? "" : [factors(1).join("*") || "1", ...factors(-1)].join("/");
}

export function usualUnitOf(dimension: Dimension): string | undefined {
  return NAMED_DIMENSIONS.find((named) => named.dimension === dimension)?.unit;
}

/** "a length", "a quantity in m^3". */
export function describeDimension(dimension: Dimension): string {
  const name = NAMED_DIMENSIONS.find((named) => named.dimension === dimension)?.name;
  return name ? withArticle(name.replace("_", " ")) : `a quantity in ${siUnitOf(dimension)}`;
}

/** As it could be written in a mission: "90 deg". */
export function formatQuantity(value: number, dimension: Dimension): string {
  const unit = usualUnitOf(dimension) ?? siUnitOf(dimension);
  const shown = unit.startsWith("deg") ? (value * 180) / Math.PI : value;
  return `${Math.abs(shown) < 1e-9 ? shown + 0 : formatNumber(shown, 6)} ${unit}`.trim();
}
