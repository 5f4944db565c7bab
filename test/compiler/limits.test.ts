import { expect, test } from "vitest";
import { check, flying } from "./support.ts";

const fleet = (count, body = "") =>
  `map m { bounds: box((-999, -999) m, (999, 999) m) }
swarm s { vehicle: rover, count: ${count}, start: grid(spacing: 1 m) at (0, 0) m }
mission x on m { ${body} }`;
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

test.each([
  ["4 MiB", () => " ".repeat(2 ** 22 + 1)],
  ["500,000 words", () => "1,".repeat(250_001)],
  ["10,000 declarations", () => lines(10_001, (index) => `let a${index} = 1`)],
  ["nested more than 200", () => `let a = ${"(".repeat(5000)}1${")".repeat(5000)}`],
  ["nested more than 200", () => flying("sequence {".repeat(5000) + "}".repeat(5000))],
  ["100,000 at most", () => "let a = 0..1e12"],
  ["nested 16 deep", () => `let a = ${"[".repeat(17)}${"]".repeat(17)}`],
  ["chain of more than 600", () => lines(2000, (index) => `let a${index} = a${index + 1}`)],
  [
    "chain of more than 600",
    () => lines(2000, (index) => `fn a${index}(x: number) = abs(a${index + 1}(x))`),
  ],
  [
    "chain of more than 600",
    () => lines(2000, (index) => `fn a${index}(x: number = a${index + 1}) = x`),
  ],
  [
    "chain of more than 600",
    () =>
      flying(
        "scouts form f2000",
        `let f0 = line(1 m)\n${lines(2000, (index) => `let f${index + 1} = centred(f${index})`)}`,
      ),
  ],
  ["operations", () => "let a = 0..99999\nlet b = [for i in a: a + a[0..1]]"],
  ["operations", () => flying("repeat 1e9 { }")],
  ["30,000 steps", () => flying("repeat 1e9 { scouts wait }")],
  ["5,000,000 robots", () => fleet(1000, "repeat 1e9 { s wait }")],
  ["50,000 robots", () => fleet(1e9)],
  ["within 10000000 m", () => flying("scouts move to (1e300, 0) m")],
])("beyond a limit, the one error says %s", (words, text) => {
  expect(check(text()).diagnostics.map(({ message }) => message)).toEqual([
    expect.stringContaining(words),
  ]);
});

test("a chain of imports ends", () => {
  const files = Object.fromEntries(
    Array.from({ length: 300 }, (_, index) => [`${index}`, `import "${index + 1}"`]),
  );
  expect(check('import "0"', { files }).diagnostics).toMatchObject([{ code: "limit-exceeded" }]);
});

test("checking stops after 200 errors", () => {
  const { diagnostics } = check(lines(1000, (index) => `let a${index} = 1 / 0`));
  expect([diagnostics.length, diagnostics.at(-1).code]).toEqual([201, "limit-exceeded"]);
});

test("10,000 robots are within the limits", () => {
  const forms = ["grid", "circle", "vee", "rhombus"].map(
    (name) => `s form ${name}(spacing: k * 1 m)`,
  );
  const { diagnostics, mission } = check(fleet(10_000, `for k in 1..13 {\n${forms.join("\n")}\n}`));
  expect([diagnostics, mission.robots.length, mission.body.length]).toEqual([[], 10_000, 48]);
});
