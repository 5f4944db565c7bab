import fc from "fast-check";
import picocolors from "picocolors";
import { expect, test } from "vitest";
import { excerptOf } from "../../../tools/cli/terminal/excerpt.ts";
import { summariseFlight } from "../../../tools/cli/terminal/flight.ts";
import { renderProblems } from "../../../tools/cli/terminal/problems.ts";
import { ProgressLine } from "../../../tools/cli/terminal/progress-line.ts";
import { summarisePlan } from "../../../tools/cli/terminal/summary.ts";
import { wrap } from "../../../tools/cli/terminal/text.ts";
import { handPlan, route } from "../../support/hand-plan.ts";

const PLAIN = { colours: picocolors.createColors(false), width: Infinity };

const spanOf = (line, column, endColumn, rest) => ({
  file: "a.mission",
  line,
  column,
  endLine: line,
  endColumn,
  ...rest,
});
const problemIn = (source, span, rest) => ({
  code: "some-code",
  severity: "error",
  message: "it is wrong",
  span,
  sources: new Map([
    ["a.mission", source],
    ["lib/b.mission", "let size = 2 s"],
  ]),
  ...rest,
});

test("a problem shows its source, related places, hint and fix", () => {
  const span = spanOf(10, 7, 9);
  const problem = problemIn(`${"\n".repeat(9)}\thold 20 { spin: 1 }`, span, {
    related: [{ span: spanOf(1, 5, 9, { file: "lib/b.mission" }), message: "declared here" }],
    hint: "give it a unit",
    fix: { title: "write `20 s`", edits: [{ span, text: "20 s" }] },
  });
  expect(renderProblems([problem], PLAIN).split("\n")).toEqual([
    "error[some-code]: it is wrong",
    "    ┌─ a.mission:10:7",
    " 10 │     hold 20 { spin: 1 }",
    "    │          ^^",
    "    ├─ lib/b.mission:1:5",
    "  1 │ let size = 2 s",
    "    │     ---- declared here",
    "    = hint: give it a unit",
    "    = fix: write `20 s`",
    " 10 │     hold 20 s { spin: 1 }",
    "    │          ~~~~",
    "",
    "`skein explain some-code` says more.",
  ]);
});

test.each([
  ["a\t", 4],
  ["\t\t", 8],
  ["日本語", 6],
  ["😀", 2],
  ["👩‍👩‍👧", 2],
  ["🇬🇧", 2],
  ["e\u0301", 1],
  ["한".normalize("NFD"), 2],
  ["°−", 2],
  ["\x1b[2J", "<U+001B>[2J".length],
  ["\u202e", "<U+202E>".length],
])("after %j the carets start at column %i", (before, indent) => {
  const excerpt = excerptOf(`${before}bad ok`, before.length, before.length + 3, 80);
  expect(excerpt).toMatchObject({ indent, length: 3 });
});

test("a line of any length is cut around its mark", () => {
  const sizes = fc.oneof(fc.nat(100), fc.nat(100_000));
  const property = fc.property(
    sizes,
    fc.integer({ min: 1, max: 300 }),
    sizes,
    (left, size, right) => {
      const line = "a".repeat(left) + "X".repeat(size) + "b".repeat(right);
      const { text, indent, length } = excerptOf(line, left, left + size, 60);
      expect(text.length).toBeLessThanOrEqual(60);
      expect([text.indexOf("X"), text.lastIndexOf("X") + 1]).toEqual([indent, indent + length]);
      expect(text.replaceAll("…", "") === line).toBe(!text.includes("…"));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("no text and no span, however wrong, gets a control character to the terminal", () => {
  const odd = fc.constantFrom(
    "\x1b",
    "\x9b",
    "\x07",
    "\r",
    "\n",
    "\t",
    "\u202e",
    "\ud800",
    "語",
    "a",
  );
  const text = fc.string({ unit: fc.oneof(odd, fc.string({ unit: "grapheme", maxLength: 1 })) });
  const place = fc.integer({ min: 1, max: 6 });
  const span = fc.record({
    file: fc.constant("a.mission"),
    line: place,
    column: place,
    endLine: place,
    endColumn: place,
  });
  const property = fc.property(text, text, span, (source, words, span) => {
    const problem = problemIn(source, span, {
      message: words,
      hint: words,
      related: [{ span: { ...span, file: words }, message: words }],
      fix: { title: words, edits: [{ span, text: words }] },
    });
    const shown = renderProblems([problem], { ...PLAIN, width: 40 });
    expect(shown.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\p{Cs}\u202e]/u);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("a flood is cut with a count, and warnings make way for errors", () => {
  const many = (count, severity) =>
    Array.from({ length: count }, () => problemIn("x", spanOf(1, 1, 2), { severity }));
  const shown = renderProblems([...many(30, "warning"), ...many(5, "error")], PLAIN);
  expect(shown.match(/^error/gm)).toHaveLength(5);
  expect(shown.match(/^warning/gm)).toHaveLength(15);
  expect(shown).toMatch(/\n5 errors and 30 warnings, of which 15 not shown; .*$/m);
});

test("a long list of legs keeps its start and its end, and a rehearsed leg is never hidden", () => {
  const plan = handPlan([route(1, [0, 0], [1, 0])]);
  plan.legs = Array.from({ length: 500 }, (_, at) => ({ ...plan.legs[0], line: at + 1 }));
  plan.legs[200].status = "rehearsed";
  const summary = summarisePlan(plan, new Map(), PLAIN);
  expect(summary).toContain("is proven but for 1 rehearsed leg");
  expect(summary).toMatch(/ 10 {2}move.*\n +… 486 more legs, which --json lists\n +497 {2}move/);
});

test("progress is silent for quick work, throttled for slow, and erased at the end", () => {
  let now = 0;
  const drawn = [];
  const stream = { isTTY: true, columns: 50, write: (text) => drawn.push(text) };
  const line = new ProgressLine(stream, () => now);
  const work = (until) => {
    for (; now < until; now++)
      line.show({ message: "planning ".repeat(20), done: now, total: 2000 });
  };
  // Either stage may be the last that is heard of for a minute.
  for (const message of ["takeoff", "move"]) line.show({ message, done: 0, total: 2 });
  expect(drawn).toEqual([expect.stringMatching(/takeoff$/), expect.stringMatching(/move$/)]);
  work(2000);
  expect(drawn.length).toBeGreaterThan(10);
  expect(drawn.length).toBeLessThan(30);
  expect(drawn.at(-1)).toMatch(/1 s {2}planning.*…$/);
  line.clear();
  expect(drawn.at(-1)).toBe("\r\x1b[K");
});

test("a leg's coverage and its pruning are shown, and never rounded up to the whole", () => {
  const plan = handPlan([route(2, [0, 0], [1, 0])]);
  const coordination = { combinations: 1_048_576, searched: 3, diagrams: [] };
  Object.assign(plan.legs[0], {
    coverage: 0.99371,
    coordination,
    figures: { convergenceRadius: 0.25 },
  });
  const summary = summarisePlan(plan, new Map(), PLAIN);
  expect(summary).toContain("convergence radius 25 cm");
  expect(summary).toContain("covers 99.3 % of the area");
  expect(summary).toContain("pruned 99.9 % of 1,048,576 route combinations");
});

test.each([60, 80])("a summary fits a terminal of %i columns", (width) => {
  const plan = handPlan([route(2, [0, 0], [1, 0])]);
  const robots = ["searchers[238]", "searchers[250]"];
  const closest = { value: 0.658, limit: 0.54, worstCase: 0.618, time: 184.3, robots };
  plan.proof.separation = closest;
  plan.legs[0].method = "shortest, baked";
  plan.legs[0].span.endColumn = 90;
  const sources = new Map([["hand.mission", "far ".repeat(30)]]);
  const measured = { separation: closest, clearance: closest };
  const cuts = [{ robot: robots[0], time: 20 }];
  const report = {
    model: "kinematic",
    modelReason: "the default for over 100 robots",
    conditions: { latency: 0.7, noise: 0.02, loss: 0.1, wind: 1, battery: 0.3, live: true, cuts },
    flown: { ok: false, duration: 190 },
    measured,
    collisions: [],
    trackingError: { robot: robots[1], max: 0.031, declared: 0.03, coasted: 0.07 },
    guard: { interventions: 1200, stops: 1 },
    stalls: 0,
    replans: 2,
    failsafes: [{ kind: "link-lost", robots, time: 21 }],
    finds: [{ source: "beacon", time: 150, estimate: [3.2, 1], error: 0.12 }],
  };
  const style = { ...PLAIN, width };
  const text = `${summarisePlan(plan, sources, style)}\n${summariseFlight(report, style)}`;
  expect(text.split("\n").filter((line) => line.length > width)).toEqual([]);
  expect(text).toContain("searchers[238] and searchers[250] at 184.3 s");
  const prose = text.replaceAll(/\s+/g, " ");
  expect(prose).toContain("the default for over 100 robots");
  expect(prose).toContain("3.1 cm for searchers[250], BEYOND the declared 3 cm");
  expect(prose).toContain("missed commands took a robot 7 cm off its path");
  expect(prose).toContain("1,200 guard interventions, 1 guard stop, 2 replans");
  expect(prose).toContain("found beacon at (3.2, 1) m after 150 s, 12 cm from where it is");
});

test("a line never breaks between a number and its unit", () => {
  const text = "at (1, 2) m, 30 cm from 2 ships at 1.5 m/s with 20 % left";
  expect(wrap(text, 1)).toEqual([
    "at",
    "(1,",
    "2) m,",
    "30 cm",
    "from",
    "2",
    "ships",
    "at",
    "1.5 m/s",
    "with",
    "20 %",
    "left",
  ]);
});
