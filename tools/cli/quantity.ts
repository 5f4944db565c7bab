import { parseDecimal } from "../../compiler/formats/text.ts";
import {
  describeDimension,
  type Dimension,
  PLAIN,
  type Scale,
  UNITS,
} from "../../compiler/values/dimension.ts";
import { alternatives, quoted } from "../../compiler/wording.ts";
import { isUnitName } from "../../grammar/units.ts";
import { UsageError } from "./problem.ts";

/** The values that a flag takes, from zero up. */
export interface Measure {
  /** As it is typed. Its unit gives the dimension. */
  example: string;
  most: string;
  /** The units that a bare number may have been meant in. */
  units: string[];
}

interface Quantity {
  value: number;
  dimension: Dimension;
}

const PARTS = /^\s*([-+\u2212]?[\d.,]+(?:e[-+]?\d+)?)\s*(.*?)\s*$/is;

/** A quantity in SI units. `usage` puts a value where this one stood, as in `--wind VALUE`. */
export function parseQuantity(
  text: string,
  measure: Measure,
  usage: (value: string) => string,
): number {
  const most = quantityOf(measure.most)!;
  const fits = (quantity?: Quantity): boolean =>
    quantity?.dimension === most.dimension && quantity.value >= 0 && quantity.value <= most.value;
  const given = quantityOf(text);
  if (given && fits(given)) return given.value;

  const [, digits = "", unit] = PARTS.exec(text) ?? [];
  const refusal = (reason: string, guesses: string[]): UsageError => {
    const fixes = guesses.filter((guess) => fits(quantityOf(guess))).map(usage);
    const hint =
      fixes.length > 0
        ? `write ${alternatives(fixes.map(quoted))}`
        : `write it as in ${quoted(usage(measure.example))}`;
    return new UsageError("bad-usage", `${quoted(usage(text))} ${reason}`, hint);
  };
  const wanted = most.dimension === PLAIN ? "a percentage" : describeDimension(most.dimension);
  const inUnits = measure.units.map((each) => digits + each);
  if (digits.includes(",")) throw refusal("has a comma in it", [text.replace(/,(?!\d{3})/, ".")]);
  if (Number.isNaN(parseDecimal(digits))) throw refusal(`is not ${wanted}`, []);
  if (unit === "") {
    const share = `${Number((parseDecimal(digits) * 100).toPrecision(12))}%`;
    throw refusal("needs a unit", [...new Set([share, ...inUnits])]);
  }
  if (!given) throw refusal(`has an unknown unit, ${quoted(unit)}`, []);
  if (given.dimension !== most.dimension) throw refusal(`is not ${wanted}`, []);
  throw refusal(`is out of range: it must be from 0 to ${measure.most}`, inUnits);
}

function quantityOf(text: string): Quantity | undefined {
  const [, digits = "", unit = ""] = PARTS.exec(text) ?? [];
  const [scale, number] = [scaleOf(unit), parseDecimal(digits)];
  if (!scale || Number.isNaN(number)) return undefined;
  return { value: (number * scale.times) / scale.over + 0, dimension: scale.dimension };
}

/** Of one of the language's units, or of one over others. */
export function scaleOf(unit: string): Scale | undefined {
  let scale: Scale | undefined;
  for (const factor of unit.split("/")) {
    const [, name = "", power = "1"] = /^(.+?)(?:\^(\d))?$/.exec(factor) ?? [];
    if (!isUnitName(name)) return undefined;
    const dimension = UNITS[name].dimension * Number(power);
    const [times, over] = [UNITS[name].times ** Number(power), UNITS[name].over ** Number(power)];
    scale = scale
      ? {
          dimension: scale.dimension - dimension,
          times: scale.times * over,
          over: scale.over * times,
        }
      : { dimension, times, over };
  }
  return scale;
}
