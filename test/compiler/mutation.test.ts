import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CODES } from "../../compiler/codes.ts";
import { validateMission } from "../../compiler/ir/validate.ts";
import { check, flying } from "./support.ts";

const TEMPLATES = new URL("../../tools/cli/templates/", import.meta.url);

const files = {
  "a.csv": "0,0\n1,0\n2,0\n3,1",
  "a.map": "type octile\nheight 1\nwidth 2\nmap\n..\n",
  "b.mission": "param rise = 2 m",
};

const SEEDS = [
  ...readdirSync(TEMPLATES)
    .filter((name) => name.endsWith(".mission"))
    .map((name) => readFileSync(new URL(name, TEMPLATES), "utf8")),
  flying(
    `let ends = scouts[[0, 3]]
    on link_lost { all return { planner: pareto(paths: 2, traversal: left_greedy) } }
    repeat depth(2) { ends form turned(vee(spacing: rise), by: 30 deg) at (1, 1, 2) m }
    scouts move to load_points("a.csv") * 2 { assign: nearest, speed: crazyflie.max_speed / 2 }
    scouts survey prism([(0, 0), (9, 0), (0, 9)] m, holes: [[(1, 1), (2, 1), (1, 2)] m]) { swath: 1 m }`,
    `import "b.mission"
    fn depth(n: integer from 0 to 9, side: choice(up, down) = up): number = if n < 1 or side != up then 0 else 1 + depth(n - 1)
    map _grid = load_map("a.map", cell: 1 m)
    map _more { bounds: lab.bounds, obstacles: [lab.obstacles, moving(hidden(sphere((1, 1, 1) m, 1 m)), (1, 0) m/s)] }
    target _mast = source((1, 2) m, signal: quadratic())
    vehicle _own from eyebot { downwash: (1, 1, 1) m, sensors: [all_round(2 m)] }`,
  ),
];

const split = (text) =>
  text.replace(/\/\/.*/g, "").match(/\s+|\d+\.\d+|\w+|"[^"]*"|\.\.|[<>=!]=|./g);
const ODDITIES = [
  "0",
  "-1",
  "1e308",
  "1e-320",
  "0.5",
  "[]",
  "()",
  "[[]]",
  '""',
  '"',
  "true",
  "__proto__",
  "°",
  "\n",
  "\ud800",
  "/*",
  ";",
  "?",
  "|",
  "extern",
  "(0 / 0)",
  "geo(1 deg, 1 deg)",
  "ball(1 m)",
];
const PIECES = [...new Set([...SEEDS.flatMap(split), ...ODDITIES])];

/** Keeps a token's kind, so that most results get past the parser. */
function alike(token, choice) {
  const pattern = [/^[-\d]|^[[("]./, /^\w/, /^[-+*/^<>]/].find((each) => each.test(token));
  const pool = pattern ? PIECES.filter((piece) => pattern.test(piece)) : [token];
  return pool[choice % pool.length];
}

const EDITS = [
  (tokens, at) => tokens.toSpliced(at, 1),
  (tokens, at, choice) => tokens.toSpliced(at, 0, PIECES[choice % PIECES.length]),
  (tokens, at, choice) => tokens.toSpliced(at, 0, ...tokens.slice(at, at + (choice % 30))),
  (tokens, at, choice) =>
    choice % 4 === 0 ? tokens.slice(0, at + 1) : tokens.toSpliced(at, choice % 30),
  ...Array(8).fill((tokens, at, choice) => tokens.with(at, alike(tokens[at], choice))),
];

test("the seeds are sound", () => {
  for (const seed of SEEDS) expect(check(seed, { files }).diagnostics).toEqual([]);
});

test("a mutated mission gives diagnostics with true places, or valid IR", () => {
  const outcomes = { refused: 0, lowered: 0 };
  const edit = fc.tuple(fc.nat(EDITS.length - 1), fc.nat(), fc.nat());
  const mutant = fc
    .tuple(fc.constantFrom(...SEEDS.map(split)), fc.array(edit, { minLength: 1, maxLength: 2 }))
    .map(([seed, edits]) =>
      edits
        .reduce(
          (tokens, [kind, at, choice]) =>
            tokens.length > 0 ? EDITS[kind](tokens, at % tokens.length, choice) : tokens,
          seed,
        )
        .join(""),
    );
  fc.assert(
    fc.property(mutant, (text) => {
      const { diagnostics, mission, names, sources } = check(text, { files });
      for (const { code, span, message, hint, related = [], fix } of diagnostics) {
        expect(
          code in CODES && !/undefined|NaN|\[object/.test(message + (hint ?? "")),
          message,
        ).toBe(true);
        for (const { file, line, column, endLine, endColumn } of [
          span,
          ...[...related, ...(fix?.edits ?? [])].map((part) => part.span),
        ]) {
          const last = sources.get(file).split("\n")[endLine - 1];
          expect(column >= 1 && line <= endLine && endColumn <= last.length + 1, message).toBe(
            true,
          );
        }
      }
      const isRefused = diagnostics.some(({ severity }) => severity === "error");
      expect(mission !== undefined).toBe(!isRefused && names.length === 1);
      // JSON has no NaN or infinity, so the schema would meet a null.
      if (mission) validateMission(JSON.parse(JSON.stringify(mission)));
      outcomes[mission ? "lowered" : "refused"]++;
    }),
    { seed: 3, numRuns: 800, unbiased: true, endOnFailure: true },
  );
  expect(Math.min(outcomes.refused, outcomes.lowered)).toBeGreaterThan(80);
});
