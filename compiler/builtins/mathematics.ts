import type { Bound } from "../evaluation/arguments.ts";
import { agree } from "../evaluation/mismatch.ts";
import { NO_FINITE_RESULT } from "../evaluation/operators.ts";
import { ANGLE, describeDimension, type Dimension, PLAIN, raise } from "../values/dimension.ts";
import { quantity, UNKNOWN, type Value } from "../values/value.ts";
import type { Builtin } from "./builtins.ts";

/** By which a computed number may fall short of a whole one. */
const ROUNDING = 1e-9;
/** What the stdlib calls a formula's parameters, where they are not just `x`. */
const PAIRS = [
  ["a", "b"],
  ["y", "x"],
];

function finite(
  given: Bound,
  value: number,
  dimension: Dimension,
  problem = NO_FINITE_RESULT,
): Value {
  if (Number.isFinite(value)) return quantity(value + 0, dimension);
  return given.isKnown
    ? given.scope.refuse("not-finite", given.place, problem)
    : quantity(NaN, dimension);
}

/** A function of one quantity, or of two that have one dimension. */
interface Formula {
  compute: (first: number, second: number) => number;
  /** Of the result, from that of the arguments. Nothing, if they cannot have it. */
  dimension: (given: Dimension) => Dimension | undefined;
  /** Why a result is not finite. */
  problem?: string;
}

/** With no dimension, the result has the arguments'. */
function formula(compute: Formula["compute"], dimension?: Dimension, problem?: string): Formula {
  return { compute, dimension: (given) => dimension ?? given, problem };
}

function calculate({ compute, dimension, problem }: Formula, given: Bound): Value {
  const names = PAIRS.find(([first]) => given.values.has(first)) ?? ["x"];
  const values = names.map((name) => given.take(name, "quantity"));
  const [first, second = first] = values;
  if (first.dimension !== second.dimension) {
    const nodes = names.flatMap((name) => given.nodes.get(name) ?? []);
    agree(values, nodes, given.scope, "both arguments");
    return UNKNOWN;
  }
  const result = dimension(first.dimension);
  if (result !== undefined)
    return finite(given, compute(first.value, second.value), result, problem);
  const message = `${describeDimension(first.dimension)} has no square root`;
  return given.scope.error("wrong-unit", given.rangeOf("x"), message, {
    hint: "`sqrt` takes a plain number, or a square such as an area",
  });
}

/** Makes the sine of 180 degrees zero, as it would be if π were exact. */
function snap(value: number): number {
  return Math.abs(value) < 1e-15 ? 0 : value;
}

const BEYOND_ONE = "a sine or cosine is from -1 to 1";

export const FORMULAS: ReadonlyMap<string, Formula> = new Map(
  Object.entries({
    sin: formula((x) => snap(Math.sin(x)), PLAIN),
    cos: formula((x) => snap(Math.cos(x)), PLAIN),
    tan: formula((x) => snap(Math.sin(x)) / snap(Math.cos(x)), PLAIN),
    asin: formula(Math.asin, ANGLE, BEYOND_ONE),
    acos: formula(Math.acos, ANGLE, BEYOND_ONE),
    atan2: formula(Math.atan2, ANGLE),
    exp: formula(Math.exp),
    ln: formula(Math.log, PLAIN, "only a number above zero has a logarithm"),
    abs: formula(Math.abs),
    floor: formula((x) => Math.floor(x + ROUNDING)),
    ceil: formula((x) => Math.ceil(x - ROUNDING)),
    round: formula((x) => Math.sign(x) * Math.round(Math.abs(x))),
    min: formula(Math.min),
    max: formula(Math.max),
    mod: formula((a, b) => a - b * Math.floor(a / b), undefined, "this divides by zero"),
    sqrt: {
      compute: Math.sqrt,
      dimension: (given: Dimension) => raise(given, 1 / 2),
      problem: "a negative number has no square root",
    },
  }),
);

export const MATHEMATICS: Record<string, Builtin> = {
  ...Object.fromEntries(
    [...FORMULAS].map(([name, each]) => [name, (given: Bound) => calculate(each, given)]),
  ),
  norm: (given) => {
    const { components, dimension } = given.take("v", "vector");
    return finite(given, Math.hypot(...components), dimension);
  },
};
