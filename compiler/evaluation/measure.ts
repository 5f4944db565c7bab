import { nearName } from "../../grammar/near-name.ts";
import type { Measure, Unit } from "../../grammar/tree.ts";
import { isUnitName, UNIT_NAMES } from "../../grammar/units.ts";
import { PLAIN, raise, type Scale, UNITS } from "../values/dimension.ts";
import { describeValue } from "../values/type.ts";
import {
  isBlank,
  isNumeric,
  listOf,
  quantity,
  UNKNOWN,
  type Value,
  vector,
} from "../values/value.ts";
import { quoted, replaceWith } from "../wording.ts";
import { NO_FINITE_RESULT } from "./operators.ts";
import type { Scope } from "./scope.ts";

/** How else people spell each unit. */
const SPELLINGS = new Map(
  Object.entries({
    mm: "millimetre millimeter",
    cm: "centimetre centimeter",
    m: "metre meter",
    km: "kilometre kilometer",
    ft: "foot feet",
    ms: "millisecond msec",
    s: "second sec",
    min: "minute",
    h: "hour hr",
    deg: "degree",
    rad: "radian",
    g: "gram",
    kg: "kilogram",
    Hz: "hertz hz",
    "%": "percent pct",
    "m/s": "mps",
    "km/h": "kph kmh kmph",
    "deg/s": "dps",
  }).flatMap(([unit, words]) => [unit, ...words.split(" ")].map((word) => [word, unit])),
);

const scales = new WeakMap<Unit, Scale>();

/** Of a simple unit, or of one that has been evaluated and had no mistake. */
export function knownScale(unit: Unit): Scale | undefined {
  const [{ name, power }] = unit.factors;
  return unit.factors.length === 1 && power === 1 && isUnitName(name)
    ? UNITS[name]
    : scales.get(unit);
}

export function evaluateMeasure(node: Measure, scope: Scope): Value {
  const content = scope.evaluate(node.value);
  scope.spend(2, node);
  const scale = knownScale(node.unit) ?? scaleOf(node, scope);
  if (!scale) return UNKNOWN;
  const { dimension, times, over } = scale;
  const convert = (value: Value): Value => {
    if (isBlank(value)) return value;
    if (value.kind === "list") {
      scope.spend(value.items.length * 4, node);
      return listOf(value.items.map(convert), value.isOpen);
    }
    if (!isNumeric(value))
      return scope.error("wrong-type", node.unit, `${describeValue(value)} cannot take a unit`);
    if (value.dimension !== PLAIN) {
      return scope.error("wrong-unit", node.unit, "what stands before this unit has one already", {
        hint: "give a unit either to each number or to the whole",
        fix: replaceWith(scope.spanOf({ start: node.value.end, end: node.end }), ""),
      });
    }
    const numbers = (value.kind === "quantity" ? [value.value] : value.components).map(
      (number) => (number * times) / over,
    );
    if (numbers.some((number) => Math.abs(number) === Infinity))
      return scope.refuse("not-finite", node, NO_FINITE_RESULT);
    return value.kind === "quantity" ? quantity(numbers[0], dimension) : vector(numbers, dimension);
  };
  return convert(content);
}

function scaleOf(node: Measure, scope: Scope): Scale | undefined {
  const scale = { dimension: PLAIN, times: 1, over: 1 };
  for (const { name, power } of node.unit.factors) {
    if (!isUnitName(name)) return reportUnknown(name, node, scope);
    const unit = UNITS[name];
    const raised = raise(unit.dimension, power);
    const [times, over] = power < 0 ? [unit.over, unit.times] : [unit.times, unit.over];
    scale.times *= times ** Math.abs(power);
    scale.over *= over ** Math.abs(power);
    scale.dimension += raised ?? 0;
    if (
      raised === undefined ||
      raise(scale.dimension, 1) === undefined ||
      !Number.isFinite(scale.times * scale.over)
    ) {
      scope.error("unknown-unit", node.unit, "the power of a unit must be a small whole number");
      return undefined;
    }
  }
  scales.set(node.unit, scale);
  return scale;
}

function reportUnknown(name: string, node: Measure, scope: Scope): undefined {
  const message = `there is no unit ${quoted(name)}`;
  const start = node.unit.start + Math.max(0, scope.textOf(node.unit).indexOf(name));
  const range = { start, end: start + name.length };
  if (scope.findLocal(name) ?? (name === "pi" || scope.module.names.has(name))) {
    scope.error("unknown-unit", range, message, {
      hint: `to multiply by ${quoted(name)}, write \`*\``,
      fix: replaceWith(scope.spanOf({ start: node.value.end, end: range.end }), ` * ${name}`),
    });
    return undefined;
  }
  if (name === "times") {
    const fix = replaceWith(scope.spanOf({ start: node.value.end, end: range.end }), "");
    scope.error("unknown-unit", range, message, {
      hint: "a count stands alone: `repeat 3 { … }`",
      fix,
    });
    return undefined;
  }
  const word = name.toLowerCase();
  const spelling =
    [word, word.replace(/s$/, "")].find((each) => SPELLINGS.has(each)) ??
    nearName(word, SPELLINGS.keys());
  const meant = spelling && SPELLINGS.get(spelling);
  const advice = meant
    ? { hint: `did you mean \`${meant}\`?`, fix: replaceWith(scope.spanOf(range), meant) }
    : { hint: `the units are ${UNIT_NAMES.join(" ")}, and compounds such as m/s` };
  scope.error("unknown-unit", range, message, advice, `${scope.module.source.file} ${name}`);
  return undefined;
}
