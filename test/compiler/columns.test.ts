// A formation's rule is worked out for all slots at once. A list is worked out item by item, so the
// two must agree to the last bit, and in their errors.
import fc from "fast-check";
import { expect, test } from "vitest";
import { check } from "./support.ts";

const PRELUDE = `map field { bounds: box((-999, -999, 0) m, (999, 999, 99) m) }
vehicle speck from px4_quad { radius: 1 mm, tracking_error: 0 m }
swarm crew { vehicle: speck, start: [for i in 0..40: (i, 0)] m }
let _three = 3
fn _half(x: number, by: positive number = 2) = x / by
fn _root(x: nonnegative number): number = sqrt(x)
fn _whole(x: integer) = x
fn _flip(p: direction) = (p.y, p.x)`;

function outcomeOf(declaration) {
  const steps = "crew takeoff to 1 m\ncrew form shape\ncrew land";
  const { diagnostics, mission } = check(
    `${PRELUDE}\n${declaration}\nmission show on field {\n${steps}\n}`,
  );
  return mission?.body[1].arguments.formation.value.value.offsets ?? diagnostics[0].code;
}

function compare(slot) {
  const offset = `(i * 5 m, ${slot})`;
  const rule = outcomeOf(`formation shape for i of n = ${offset} + (0 * n, 0) m`);
  expect(rule).toEqual(
    outcomeOf(`let n = 40\nformation shape = [for i in 0..n: ${offset} + (0 * n, 0) m]`),
  );
  return rule;
}

const { number } = fc.letrec((tie) => {
  const of = (...forms) =>
    fc
      .tuple(fc.constantFrom(...forms), tie("number"), tie("number"))
      .map(([form, first, second]) => form.replaceAll("A", first).replaceAll("B", second));
  return {
    number: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("i", "i", "n", "_three", "0.1", "(30 - i)", "50 %"),
      of("(A + B)", "(A - B)", "(A * B)", "(A / B)", "(A ^ 2)", "(-A)", "(A * 1 cm / 1 ft)"),
      of("sin(A * 1 deg)", "mod(A, B)", "mod(b: A, a: B)", "max(A, B)", "ceil(A)", "sqrt(A)"),
      of("atan2(A, B) / 1 rad", "_half(A, B)", "_root(A)", "_whole(A)", "_flip((A, B) * 2).x"),
      of("(if A < B then A else B)", "(if A != 20 and not i >= 33 then 1 / (i - 33) else B)"),
    ),
  };
});

test("random rules give what a list gives", () => {
  let formed = 0;
  fc.assert(
    fc.property(number, (value) => {
      formed += Number(Array.isArray(compare(`(${value}) * 1 m`)));
    }),
    { seed: 7, numRuns: 300 },
  );
  expect(formed).toBeGreaterThan(150);
});

test.each([
  ["min(1, 1 / (i - 30)) * 1 m", "not-finite"],
  ["_root(30 - i) * 1 m", "out-of-range"],
  ["_whole(max(30, i) / 2) * 1 m", "out-of-range"],
  ["max(i - 30, 0) * 2000 km", "out-of-range"],
])("a mistake in a late slot of %s is found", (slot, code) => {
  expect(compare(slot)).toBe(code);
});
