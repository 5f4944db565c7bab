import type { Bound } from "../evaluation/arguments.ts";
import { formationOf } from "../evaluation/formation.ts";
import type { Point } from "../ir/world.ts";
import { LANGUAGE_LIMITS } from "../limits.ts";
import type { Value } from "../values/value.ts";
import type { Builtin } from "./builtins.ts";

/** A formation whose offsets are another's, changed. */
function transform(given: Bound, change: (offsets: Point[]) => number[][]): Value {
  const { scope, place } = given;
  const formation = given.take("formation", "formation");
  const { offsets } = formationOf((count) => {
    scope.spend(count * 4, place);
    const original = scope.program.deeper(place, scope, () => formation.offsets(count));
    const changed = original && (change(original) as Point[]);
    if (
      !changed?.some((offset) => offset.some((value) => Math.abs(value) > LANGUAGE_LIMITS.largest))
    )
      return changed;
    scope.refuse("out-of-range", place, "this formation is too large to fly");
    return undefined;
  });
  return { ...formation, offsets };
}

/** To the picometre, so that what is symmetric in theory is so in the IR. */
function tidy(metres: number): number {
  return Math.round(metres * 1e12) / 1e12 + 0;
}

export const FORMATIONS: Record<string, Builtin> = {
  centred: (given) =>
    transform(given, (offsets) => {
      const centroid = [0, 1, 2].map(
        (axis) => offsets.reduce((sum, offset) => sum + (offset[axis] ?? 0), 0) / offsets.length,
      );
      const axes = offsets.some(({ length }) => length === 3) ? [0, 1, 2] : [0, 1];
      return offsets.map((offset) =>
        axes.map((axis) => tidy((offset[axis] ?? 0) - centroid[axis])),
      );
    }),
  scaled: (given) => {
    const factor = given.take("by", "quantity").value;
    return transform(given, (offsets) =>
      offsets.map((offset) => offset.map((value) => value * factor)),
    );
  },
  turned: (given) => {
    const angle = given.take("by", "quantity").value;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return transform(given, (offsets) =>
      offsets.map(([x, y, ...z]) => [tidy(x * cos - y * sin), tidy(x * sin + y * cos), ...z]),
    );
  },
};
