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
    scope.spend(count * 2, place);
    const original = scope.program.deeper(place, scope, () => formation.offsets(count));
    const changed = original && (change(original) as Point[]);
    if (!changed?.some(isTooLarge)) return changed;
    scope.refuse("out-of-range", place, "this formation is too large to fly");
    return undefined;
  });
  return { ...formation, offsets };
}

function isTooLarge(offset: Point): boolean {
  const size = Math.max(Math.abs(offset[0]), Math.abs(offset[1]), Math.abs(offset[2] ?? 0));
  return size > LANGUAGE_LIMITS.largest;
}

/** To the picometre, so that what is symmetric in theory is so in the IR. */
function tidy(metres: number): number {
  return Math.round(metres * 1e12) / 1e12 + 0;
}

export const FORMATIONS: Record<string, Builtin> = {
  centred: (given) =>
    transform(given, (offsets) => {
      const sums = new Float64Array(3);
      for (const offset of offsets)
        for (let axis = 0; axis < offset.length; axis++) sums[axis] += offset[axis] ?? 0;
      const centroid = sums.map((sum) => sum / offsets.length);
      const isLevel = offsets.every(({ length }) => length === 2);
      return offsets.map((offset) => {
        const [x, y] = [tidy(offset[0] - centroid[0]), tidy(offset[1] - centroid[1])];
        return isLevel ? [x, y] : [x, y, tidy((offset[2] ?? 0) - centroid[2])];
      });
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
  tilted: (given) => {
    const angle = given.take("by", "quantity").value;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return transform(given, (offsets) =>
      offsets.map(([x, y, z = 0]) => [x, tidy(y * cos - z * sin), tidy(y * sin + z * cos)]),
    );
  },
};
