import { expect, test } from "vitest";
import { check, codesOf, flying, lower } from "./support.ts";

const PROBE = [{ file: "probe.mission", text: "extern action show(value: any)" }];

/** An expression's value, as the IR holds it. */
function valueOf(expression, declarations = "", options = {}) {
  const text = flying(`scouts show ${expression}`, declarations);
  return lower(text, { declarations: PROBE, ...options }).body[1].arguments.value.value;
}

test.each([
  ["35 cm", 0.35, "m"],
  ["10 ft + 2 mm", 3.05, "m"],
  ["36 km/h", 10, "m/s"],
  ["2 m/s^2 * 1.5 min", 180, "m/s"],
  ["90 deg/s", Math.PI / 2, "rad/s"],
  ["1 / 4 Hz", 0.25, "s"],
  ["250 g", 0.25, "kg"],
  ["20 %", 0.2, ""],
  ["3 m / 50 cm", 6, ""],
  ["sqrt((3 m)^2 + (4 m)^2)", 5, "m"],
  ["norm((1, 2, 2) m)", 3, "m"],
  ["mod(-1, 4)", 3, ""],
  ["mod(370 deg, 360 deg)", Math.PI / 18, "rad"],
  ["atan2(1 m, 100 cm)", Math.PI / 4, "rad"],
  ["floor(0.3 / 0.1) + ceil(0.1 * 3 * 10) + round(-2.5)", 3, ""],
  ["max(1 m, 2 ft) - min(abs(-1 cm), 1 m)", 0.99, "m"],
  ["ln(exp(2)) * tan(45 deg) * cos(acos(0.5))", 1, ""],
  ["if 0.1 m + 0.2 m == 0.3 m and not 1 > 2 then 1 else 0", 1, ""],
  ["if false and 1 / 0 > 1 then 1 / 0 else 2", 2, ""],
  ["([for i in 2..5: i * i] + [1])[1..4][1]", 16, ""],
  ["(3..1).count + scouts[1..3].count", 2, ""],
  ["crazyflie.radius + scouts.starts[3].x", 1.565, "m"],
  ["−90° × 2", -Math.PI, "rad"],
  ["2 m/s²", 2, "m/s^2"],
])("%s is %f %s", (expression, value, unit) => {
  expect(valueOf(expression)).toEqual({ type: "quantity", value: expect.closeTo(value, 12), unit });
});

test.each([
  ["(1, 2, 0.8) m", [1, 2, 0.8]],
  ["(50 cm, 1 m) + (0, 0, 2) m", [0.5, 1, 2]],
  ["-(cos(90 deg), sin(90 deg)) * 2 m", [0, -2]],
  [
    "[(1, 0), (0, 1)] m * 2 + (1, 1) m",
    [
      [3, 1],
      [1, 3],
    ],
  ],
  ["“red”", "red"],
])("%s is %j", (expression, value) => {
  expect(valueOf(expression).value).toEqual(value);
});

test("functions take defaults and named arguments, and may recur", () => {
  const power =
    "fn power(base: number, times: integer = 2): number =\n  if times == 0 then 1 else base * power(base, times: times - 1)";
  expect(valueOf("power(3) + power(times: 10, base: 2)", power).value).toBe(1033);
});

test("a choice is a bare word, even where a name is spelt the same", () => {
  const pick = "let left = 7\nfn pick(side: choice(left, right)) = if side == left then 1 else 2";
  expect(valueOf("pick(left) * 10 + pick(right) + left", pick).value).toBe(19);
});

test("order does not matter, and a user's name shadows the stdlib's but not within it", () => {
  const declarations =
    "let a = min * 2\nlet min = 3\nfn ceil(x: number) = 100\nlet _row = grid(spacing: 1 m)";
  expect(valueOf("min(a, 10) + ceil(1)", declarations).value).toBe(106);
  expect(valueOf("grid(spacing: 1 m)", declarations).value.offsets[3]).toEqual([0.5, 0.5]);
});

test.each(["__proto__", "constructor", "toString", "hasOwnProperty"])(
  "%s is a name like any other",
  (name) => {
    expect(
      valueOf(name, `param ${name} = 4`, { set: Object.fromEntries([[name, "5"]]) }).value,
    ).toBe(5);
    const uses = [name, `${name}(1)`, `(1, 2).${name}`, `1 ${name}`, `abs(${name}: 1)`];
    expect(codesOf(uses.map((use, index) => `let a${index} = ${use}`).join("\n"))).toEqual([
      "unknown-name",
      "unknown-member",
      "unknown-unit",
      "unknown-argument",
    ]);
    expect(codesOf(flying(`scouts ${name}\nrequire ${name} > 1\non ${name} { all land }`))).toEqual(
      ["unknown-step", "bad-requirement", "bad-handler"],
    );
  },
);

test.each([
  "1e999",
  "0 / 0",
  "1e308 * 10",
  "1e308 km",
  "sqrt(-1)",
  "asin(2)",
  "ln(0)",
  "tan(90 deg)",
  "mod(1, 0)",
  "(-8) ^ 0.5",
  "(1, 2) / 0",
])("%s is refused", (expression) => {
  expect(codesOf(`let a = ${expression}`)).toEqual(["not-finite"]);
});

test("`--set` replaces a param before anything uses it", () => {
  const declarations = 'param gap = 1 m\nlet twice = gap * 2\nparam file = "a"';
  expect(valueOf("twice", declarations, { set: { gap: "10cm" } }).value).toBe(0.2);
  expect(valueOf("file", declarations, { set: { file: "my goals.csv" } }).value).toBe(
    "my goals.csv",
  );
});

test.each([
  [{ gap: "10" }, ["bad-parameter"], "`--set gap=10m`"],
  [{ gap: "2 s" }, ["bad-parameter"], "unit such as `m`"],
  [{ gap: "1 m\nlet b = 1" }, ["bad-parameter"], "`--set gap=2.5m`"],
  [{ gap: "0,5m" }, ["bad-parameter"], "`--set gap=2.5m`"],
  [{ gap: "-1 m" }, ["bad-parameter"], "a length"],
  [{ gapp: "1 m", other: "1" }, ["unknown-parameter", "unknown-parameter"], "`gap`"],
  [{ fixed: "1" }, ["unknown-parameter"], "`param`"],
])("`--set` refuses %j", (set, codes, hint) => {
  const { diagnostics } = check("param gap: positive length = 1 m\nlet fixed = 2", { set });
  expect(diagnostics.map(({ code }) => code)).toEqual(codes);
  expect(diagnostics[0].hint).toContain(hint);
});

test("a mistake that only some arguments show is reported with the call", () => {
  const [problem] = check("fn share(n: number) = 1 m / n\nlet a = share(0)").diagnostics;
  expect(problem).toMatchObject({
    code: "not-finite",
    span: { line: 1 },
    related: [{ span: { line: 2 } }],
  });
});

test("a mistake in a function is one error, however it is called", () => {
  expect(
    codesOf(
      "fn bad(x: length) = x + 1 s\nlet a = [for i in 0..9: bad(i * 1 m)]\nlet b = a[3] + 1 kg",
    ),
  ).toEqual(["wrong-unit"]);
});

test("units are followed through the body of a function that nobody calls", () => {
  const helper = "fn reach(p: point) = norm(p) * 2\n";
  expect(codesOf(`${helper}fn late(ps: [point]) = [for p in ps: reach(p) + 1 s]`)).toEqual([
    "wrong-unit",
  ]);
  expect(
    codesOf(`${helper}fn post(ps: [point], i: integer) = cylinder(ps[i], radius: reach(ps[0]))`),
  ).toEqual([]);
});
