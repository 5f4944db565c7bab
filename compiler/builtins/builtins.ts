import type { Bound } from "../evaluation/arguments.ts";
import { anyOf, type Type } from "../values/type.ts";
import { isNumeric, type Value } from "../values/value.ts";
import { COLOURS } from "./colours.ts";
import { FORMATIONS } from "./formations.ts";
import { LOADERS } from "./loaders.ts";
import { MATHEMATICS } from "./mathematics.ts";
import { SHAPES } from "./shapes.ts";

/** Implements an `extern fn`. Its arguments have the types that the stdlib declares. */
export type Builtin = (given: Bound) => Value;

const CALCULATIONS = new Map(Object.entries(MATHEMATICS));
const CONSTRUCTORS = new Map(Object.entries({ ...SHAPES, ...FORMATIONS, ...LOADERS, ...COLOURS }));

export const BUILTIN_NAMES = [...CALCULATIONS.keys(), ...CONSTRUCTORS.keys()];

export function callBuiltin(name: string, given: Bound, result: Type): Value {
  const calculation = CALCULATIONS.get(name);
  // A calculation works out its unit even from numbers that are not known.
  const canRun = calculation
    ? given.isKnown || (!given.isFaulty && [...given.values.values()].every(isNumeric))
    : given.isKnown && given.scope.mode !== "skim";
  const builtin = calculation ?? CONSTRUCTORS.get(name);
  return canRun && builtin ? builtin(given) : anyOf(result);
}
