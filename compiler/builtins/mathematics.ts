import type { Bound } from "../evaluation/arguments.ts";
import { agree } from "../evaluation/mismatch.ts";
import { NO_FINITE_RESULT } from "../evaluation/operators.ts";
import { ANGLE, describeDimension, type Dimension, PLAIN, raise } from "../values/dimension.ts";
import { quantity, UNKNOWN, type Value } from "../values/value.ts";
import type { Builtin } from "./builtins.ts";

/** By which a computed number may fall short of a whole one. */
const ROUNDING = 1e-9;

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

/** A function of one argument, `x`. With no dimension, the result has the argument's. */
function unary(compute: (x: number) => number, dimension?: Dimension, problem?: string): Builtin {
  return (given) => {
    const x = given.take("x", "quantity");
    return finite(given, compute(x.value), dimension ?? x.dimension, problem);
  };
}

/** A function of two quantities of one dimension. */
function binary(
  names: [string, string],
  compute: (first: number, second: number) => number,
  dimension?: Dimension,
  problem?: string,
): Builtin {
  return (given) => {
    const values = names.map((name) => given.take(name, "quantity"));
    const [first, second] = values;
    if (first.dimension === second.dimension) {
      return finite(
        given,
        compute(first.value, second.value),
        dimension ?? first.dimension,
        problem,
      );
    }
    agree(
      values,
      names.flatMap((name) => given.nodes.get(name) ?? []),
      given.scope,
      "both arguments",
    );
    return UNKNOWN;
  };
}

/** Makes the sine of 180 degrees zero, as it would be if π were exact. */
function snap(value: number): number {
  return Math.abs(value) < 1e-15 ? 0 : value;
}

const BEYOND_ONE = "a sine or cosine is from -1 to 1";

export const MATHEMATICS: Record<string, Builtin> = {
  sin: unary((x) => snap(Math.sin(x)), PLAIN),
  cos: unary((x) => snap(Math.cos(x)), PLAIN),
  tan: unary((x) => snap(Math.sin(x)) / snap(Math.cos(x)), PLAIN),
  asin: unary(Math.asin, ANGLE, BEYOND_ONE),
  acos: unary(Math.acos, ANGLE, BEYOND_ONE),
  atan2: binary(["y", "x"], Math.atan2, ANGLE),
  exp: unary(Math.exp),
  ln: unary(Math.log, PLAIN, "only a number above zero has a logarithm"),
  abs: unary(Math.abs),
  floor: unary((x) => Math.floor(x + ROUNDING)),
  ceil: unary((x) => Math.ceil(x - ROUNDING)),
  round: unary((x) => Math.sign(x) * Math.round(Math.abs(x))),
  min: binary(["a", "b"], Math.min),
  max: binary(["a", "b"], Math.max),
  mod: binary(["a", "b"], (a, b) => a - b * Math.floor(a / b), undefined, "this divides by zero"),
  sqrt: (given) => {
    const { value, dimension } = given.take("x", "quantity");
    const root = raise(dimension, 1 / 2);
    if (root !== undefined)
      return finite(given, Math.sqrt(value), root, "a negative number has no square root");
    return given.scope.error(
      "wrong-unit",
      given.rangeOf("x"),
      `${describeDimension(dimension)} has no square root`,
      {
        hint: "`sqrt` takes a plain number, or a square such as an area",
      },
    );
  },
  norm: (given) => {
    const { components, dimension } = given.take("v", "vector");
    return finite(given, Math.hypot(...components), dimension);
  },
};
