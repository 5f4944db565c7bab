import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { countTokens, createLexer, lex } from "../../grammar/lex.ts";
import { LineMap } from "../../grammar/line-map.ts";
import { nearName } from "../../grammar/near-name.ts";
import { parse, parseValue } from "../../grammar/parse.ts";
import { MissionParser } from "../../grammar/parser.ts";
import { childrenOf, documentationOf, walk } from "../../grammar/walk.ts";
import { STDLIB } from "../../stdlib/index.ts";
import { needsShared, sharedPath } from "../support/shared.ts";

/** An expression with its grouping spelt out. */
function grouped(source) {
  const { text, value } = parseValue(source);
  const show = (node) => {
    if (node.kind === "binary") return `(${show(node.left)} ${node.operator} ${show(node.right)})`;
    if (node.kind === "unary") return `(${node.operator} ${show(node.operand)})`;
    return text.slice(node.start, node.end);
  };
  return show(value);
}

function expectNested(node) {
  let end = node.start;
  for (const child of childrenOf(node)) {
    expect(child.start >= end && child.end <= node.end, `${child.kind} in ${node.kind}`).toBe(true);
    end = child.end;
  }
}

test("Chevrotain finds no fault in the tokens or the rules", () => {
  expect(() => [createLexer(true), new MissionParser(true)]).not.toThrow();
});

test.for(["beacon", "convoy", "field", "passage", "swap", "warehouse"])(
  "%s.mission parses",
  (name, context) => {
    needsShared(context);
    const { tree, problems } = parse(
      readFileSync(sharedPath("missions", `${name}.mission`), "utf8"),
    );
    expect(problems).toEqual([]);
    expect(tree.declarations.at(-1).kind).toBe("mission");
    walk(tree, expectNested);
  },
);

test.each(STDLIB)(
  "in $file, each node lies within its parent and each name on its text",
  ({ text }) => {
    const { tree, problems } = parse(text);
    expect(problems).toEqual([]);
    walk(tree, (node) => {
      expectNested(node);
      if (node.kind === "name") expect(text.slice(node.start, node.end)).toBe(node.text);
    });
  },
);

test.each([
  ["1 + 2 * 3", "(1 + (2 * 3))"],
  ["1 - 2 - 3", "((1 - 2) - 3)"],
  ["2 ^ 3 ^ 2", "(2 ^ (3 ^ 2))"],
  ["-2 ^ 2", "(- (2 ^ 2))"],
  ["0..n - 1", "(0 .. (n - 1))"],
  ["not a < b and c or d", "(((not (a < b)) and c) or d)"],
  ["ring(2 m) at a + b", "(ring(2 m) at (a + b))"],
  ["3 m/s^2 * t", "(3 m/s^2 * t)"],
  ["360 deg/n", "(360 deg / n)"],
  ["3 m / s", "(3 m / s)"],
  ["2 min + min(h, s)", "(2 min + min(h, s))"],
])("%s groups as %s", (source, expected) => {
  expect(grouped(source)).toBe(expected);
});

test("a line goes on inside brackets and after `=`, and nowhere else", () => {
  expect(parse("let a =\n  [1,\n  2,\n] m\nlet b = f(\n  on: 1,\n)").problems).toEqual([]);
  expect(parse("let a = 1 +\n2").problems[0].hint).toContain("parentheses");
});

test("comments are kept, and `///` lines document what is directly below", () => {
  const text = "/// Far.\n\n/// One.\n/// Two.\nlet a = 1 /// Beside.\nlet b = 2";
  const { tree } = parse(text);
  expect(tree.comments).toHaveLength(4);
  expect(tree.declarations.map((node) => documentationOf(tree, text, node))).toEqual([
    "One.\nTwo.",
    "",
  ]);
});

test("a broken line is one node, and its neighbours are whole", () => {
  const { tree, problems } = parse(
    "let a = * 2\nmission x on y {\n  all hold 1 +\n  all land\n}\nlet b = 1",
  );
  expect(problems).toHaveLength(2);
  expect(tree.declarations.map(({ kind }) => kind)).toEqual(["broken", "mission", "constant"]);
  expect(tree.declarations[1].body.items.map(({ kind }) => kind)).toEqual(["broken", "step"]);
});

test("the quick count of tokens is the lexer's", () => {
  const text = 'let a = [1.5, "//"] m // note\r\n\n  b.c';
  const { tokens, comments } = lex(text);
  expect(countTokens(text, 100)).toBe(tokens.length + comments.length);
  expect(countTokens(text, 3)).toBe(4);
});

test("places count from 1, whatever ends the lines", () => {
  const lines = new LineMap("a\r\nb\rc\nde");
  expect([3, 5, 8].map((offset) => Object.values(lines.placeOf(offset)))).toEqual([
    [2, 1],
    [3, 1],
    [4, 2],
  ]);
  expect(lines.offsetOf(4, 2)).toBe(8);
});

test("a near name is offered only where it is near", () => {
  const names = ["max_speed", "radius", "endurance"];
  expect(["maxSpeed", "speed", "raidus", "colour"].map((word) => nearName(word, names))).toEqual([
    "max_speed",
    "max_speed",
    "radius",
    undefined,
  ]);
});
