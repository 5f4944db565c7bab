import { expect, test } from "vitest";
import { formatLength, formatLengths } from "../../../compiler/ir/format.ts";

test.each([
  [0, "0 m"],
  [1.52e-6, "0.00152 mm"],
  [-0.002, "-2 mm"],
  [0.01, "1 cm"],
  [0.095, "9.5 cm"],
  [1.25, "1.25 m"],
])("%d m is written %s", (metres, text) => {
  expect(formatLength(metres)).toBe(text);
});

test("two lengths are not told apart by their units alone", () => {
  expect(formatLengths(0.009999, 0.01)).toEqual(["9.999 mm", "1 cm"]);
  expect(formatLengths(0.9999, 1)).toEqual(["99.99 cm", "1 m"]);
});
