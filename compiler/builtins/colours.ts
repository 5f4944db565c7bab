import type { Bound } from "../evaluation/arguments.ts";
import type { Value } from "../values/value.ts";
import type { Builtin } from "./builtins.ts";

function colourOf({ scope }: Bound, shares: readonly number[]): Value {
  const digits = shares.map((share) =>
    Math.round(255 * share)
      .toString(16)
      .padStart(2, "0"),
  );
  return { kind: "string", value: `#${digits.join("")}`, file: scope.module.source.file };
}

export const COLOURS: Record<string, Builtin> = {
  rgb: (given) =>
    colourOf(
      given,
      ["red", "green", "blue"].map((name) => given.number(name)!),
    ),
  hsv(given) {
    const [hue, saturation, value] = ["hue", "saturation", "value"].map((name) =>
      given.number(name)!,
    );
    // A primary is full within a sixth of a turn of its own hue, and fades out over the next sixth.
    const shareOf = (primary: number): number => {
      const turns = hue / (2 * Math.PI) - primary / 3;
      const sixths = 6 * Math.abs(turns - Math.round(turns));
      return value * (1 - saturation * Math.min(1, Math.max(0, sixths - 1)));
    };
    return colourOf(given, [0, 1, 2].map(shareOf));
  },
};
