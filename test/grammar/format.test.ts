import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { lex } from "../../grammar/lex.ts";
import { parse } from "../../grammar/parse.ts";
import { check } from "../../index.ts";
import { findMissions } from "../../tools/find-missions.ts";
import { formatText } from "../../tools/format.ts";
import { readFromDisk } from "../../tools/read-from-disk.ts";

const FILES = ["missions", "stdlib", "tools/cli/templates"].flatMap((folder) =>
  findMissions(folder),
);
const without = (keys, value) =>
  JSON.stringify(value, (key, part) => (keys.includes(key) ? undefined : part));
const treeOf = (text) => without(["start", "end"], parse(text).tree.declarations);
const commentsOf = (text) => parse(text).tree.comments.map((comment) => comment.text.trimEnd());

async function expectFaithful(text) {
  const formatted = await formatText(text);
  expect(treeOf(formatted)).toBe(treeOf(text));
  expect(commentsOf(formatted)).toEqual(commentsOf(text));
  expect(await formatText(formatted)).toBe(formatted);
  return formatted;
}

test.each([
  ["let a=(1,2.50,)cm+ - b*2^ n", "let a = (1, 2.50) cm + -b * 2^n\n"],
  [
    "let a = [90°, 2 m/s², 2 m ^ 2, 0 .. .5, 1 .. n]",
    "let a = [90 deg, 2 m/s^2, 2 m ^ 2, 0 .. .5, 1..n]\n",
  ],
  [
    "\n\nswarm a\n{\n\n\nvehicle:b,count:2\n\n\n\nstart:c}\n\n\n",
    "swarm a {\n  vehicle: b\n  count: 2\n\n  start: c\n}\n",
  ],
  [
    "mission a on b {on battery<20% {all land}\nc[0]land{}}",
    "mission a on b {\n  on battery < 20 % { all land }\n  c[0] land {}\n}\n",
  ],
  [
    "let a = [ // first\n1, // one\n\n// two\n2\n// last\n] // all",
    "let a = [\n  // first\n  1, // one\n\n  // two\n  2,\n  // last\n] // all\n",
  ],
  ["let  a = (1 + // why\n   2)\nlet  b = 1", "let  a = (1 + // why\n   2)\nlet b = 1\n"],
  [
    "// prettier-ignore\nlet a = [1,  0,\n         0, -1]",
    "// prettier-ignore\nlet a = [1,  0,\n         0, -1]\n",
  ],
  ["fn f( // (x)\n) = 1", "fn f(\n  // (x)\n) = 1\n"],
  ["let  a = 1\r\n// b\r\n", "let a = 1\r\n// b\r\n"],
  ["", ""],
])("%j", async (text, formatted) => {
  expect(await expectFaithful(text)).toBe(formatted);
});

test("a long line breaks only where a break does not end the statement", async () => {
  const sum = Array(30).fill("name").join(" + ");
  const formatted = await expectFaithful(`mission a on b {\n c hold ${sum}\n c hold (${sum})\n}`);
  expect(formatted.split("\n").filter((line) => line.length > 100)).toEqual([`  c hold ${sum}`]);
});

test("a syntax error is refused with its place", async () => {
  await expect(formatText("let a = 1\nlet b = )")).rejects.toThrow("(2:9)");
});

test.each(FILES)("%s is formatted", async (file) => {
  const text = readFileSync(file, "utf8");
  expect(await formatText(text)).toBe(text);
});

/** Puts spaces, line breaks and comments between tokens, wherever the file then still means the same. */
function dishevel(text, marks) {
  let messy = text;
  const tree = treeOf(text);
  for (const [place, mark] of marks) {
    const { tokens } = lex(messy);
    const at = tokens[place % tokens.length].startOffset;
    const tried = messy.slice(0, at) + mark + messy.slice(at);
    if (parse(tried).problems.length === 0 && treeOf(tried) === tree) messy = tried;
  }
  return messy;
}

const MARK = fc.constantFrom(
  "  ",
  "\t",
  "\n",
  "\n\n\n",
  " // a (b) ",
  "\n// c, ] }\n",
  " // 🛸\n\n",
  "\n/// d\n",
  ",",
  " // e\n // f\n",
);

test("however a file is laid out, formatting is idempotent, and keeps its IR and its comments", async () => {
  const marks = fc.array(fc.tuple(fc.nat(), MARK), { minLength: 5, maxLength: 40, size: "max" });
  const property = fc.asyncProperty(fc.constantFrom(...FILES), marks, async (file, chosen) => {
    const messy = dishevel(readFileSync(file, "utf8"), chosen);
    const formatted = await expectFaithful(messy);
    const irOf = (text) => {
      const read = (path) => (path === file ? Buffer.from(text) : readFromDisk(path));
      const { names } = check(file, { read });
      return without(["span"], check(file, { read, mission: names[0] }).mission);
    };
    expect(irOf(formatted)).toBe(irOf(messy));
  });
  await fc.assert(property, { seed: 10, numRuns: 150 });
});

const { expression } = fc.letrec((tie) => {
  const one = tie("expression").map(String);
  const many = fc.array(one, { maxLength: 4 });
  const unit = fc.constantFrom("", " m", " m/s^2", "%");
  const operator = fc.constantFrom("+", "-", "*", "/", "^", "..", "<", "and", "at");
  return {
    expression: fc.oneof(
      { maxDepth: 5, depthSize: "large" },
      fc.constantFrom(
        "1",
        ".5",
        "2 m",
        "3 deg",
        "s",
        "a_rather_long_name_for_a_value",
        "a.b[0]",
        '"// é"',
      ),
      fc.tuple(one, operator, one).map((parts) => parts.join(" ")),
      fc.tuple(fc.constantFrom("-", "not "), one).map((parts) => parts.join("")),
      fc.tuple(many, unit).map(([items, after]) => `(${items.join()})${after}`),
      fc.tuple(many, unit).map(([items, after]) => `[${items.join()}]${after}`),
      many.map((items) => `call(${items.map((item, at) => (at ? `at: ${item}` : item)).join()})`),
      fc.tuple(one, one).map(([source, body]) => `[for i in ${source}: ${body}]`),
      fc
        .tuple(one, one, one)
        .map(([condition, first, second]) => `if ${condition} then ${first} else ${second}`),
    ),
  };
});

test("any expression keeps its meaning, in any place", async () => {
  const property = fc.asyncProperty(expression, expression, async (first, second) => {
    await expectFaithful(
      `let a = ${first}\nfn f(x: any = ${second}) = ${first}\nmission b on c { d move to ${first} { e: ${second}, f: 1 } }`,
    );
  });
  await fc.assert(property, { seed: 10, numRuns: 300 });
});
