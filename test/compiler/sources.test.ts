import { expect, test } from "vitest";
import { stepsOf } from "../../compiler/ir/mission.ts";
import { check } from "./support.ts";

const checked = (body, declarations = "", options = {}) =>
  check(
    `
    map m { bounds: box((0, 0, 0) m, (9, 9, 3) m) }
    swarm s { vehicle: rover, start: [(1, 1), (2, 1)] m }
    target mast = source((5, 5) m, signal: quadratic)
    ${declarations}
    mission x on m {
      ${body}
    }`,
    options,
  );
const errorsIn = (...text) =>
  checked(...text)
    .diagnostics.filter(({ severity }) => severity === "error")
    .map(({ code }) => code);
const namesIn = (...text) =>
  stepsOf(checked(...text).mission.body).map(
    (step) =>
      Object.values(step.arguments).find(({ value }) => value.type === "source").value.value.name,
  );

test.for([
  "s seek mast\n s move to mast",
  "s seek mast\n s hold 1 s { face: mast }",
  "s[0] seek mast\n s[1] move to mast { face: mast }",
  "together { s[0] seek mast\n s[1] hold 1 s }\n s move to mast",
  "together { sequence { s[0] seek mast\n s[0] move to mast }\n s[1] hold 1 s }",
  "repeat 2 { s seek mast\n s move to mast }",
  "on link_lost { s seek mast\n s move to mast }\n s hold 1 s",
  "let same = mast\n s seek same\n s move to mast",
])("a source that is sure to have been found is a place: %j", (body) => {
  expect(errorsIn(body)).toEqual([]);
});

test.for([
  "s move to mast\n s seek mast",
  "s hold 1 s { face: mast }",
  "together { s[0] seek mast\n s[1] move to mast }",
  "together { for i in 0..2 { s[i] hold 1 s { face: mast }\n s[i] seek mast } }",
  "repeat 2 { s move to mast\n s seek mast }",
  "repeat 0 { s seek mast }\n s move to mast",
  "s seek mast\n on link_lost { s move to mast }",
  "on link_lost { s seek mast }\n s move to mast",
  "s seek source((2, 7) m, signal: quadratic)\n s move to source((7, 2) m, signal: quadratic)",
])("one that may not have been is refused: %j", (body) => {
  expect(errorsIn(body)).toEqual(["unsought-source"]);
});

test.for([
  "s move to mast + (1, 0) m",
  "s move to (mast.x, 1 m)",
  "s form circle(radius: 1 m) at mast",
  "s follow [mast]",
  "s survey cylinder(mast, radius: 1 m) { swath: 1 m }",
])("nothing is worked out from a source, even after the search: %j", (step) => {
  const { diagnostics } = checked(`s seek mast\n ${step}`);
  expect(diagnostics).toMatchObject([
    { code: "unsought-source", message: expect.stringContaining("known only in flight") },
  ]);
});

test("a mistake in the search is not reported again where the source is used", () => {
  expect(errorsIn("s seek mast { memory: -1 }\n s move to mast")).toEqual(["out-of-range"]);
});

test("a backend can be handed a source only in a mission that seeks none", () => {
  const text = "extern control cheat(truth: source)\nextern avoidance peek(truths: [source])";
  const errorsOf = (body) => errorsIn(body, "", { declarations: [{ file: "plugin", text }] });
  expect(errorsOf("s seek mast { control: cheat(mast) }")).toEqual(["unsought-source"]);
  expect(errorsOf("s seek mast { avoid: [orca, peek([mast])] }")).toEqual(["unsought-source"]);
  expect(errorsOf("s move to (4, 4) m { control: cheat(mast), avoid: peek([mast]) }")).toEqual([]);
});

test("sources that have no names of their own are told apart", () => {
  const list = "let masts = [for x in [3, 6] m: source((x, 5 m), signal: quadratic)]";
  const body = "for each in masts { s seek each }\n s move to masts[0]\n s seek mast";
  expect(namesIn(body, list)).toEqual(["source", "source 2", "source", "mast"]);
});

test("only a source that has a height is sought in space", () => {
  const levelOf = (step) => checked(step).mission.body[0].arguments.level.value.value;
  const high = "s seek source((5, 5, 2) m, signal: quadratic)";
  expect(levelOf("s seek mast { level: false }")).toBe(true);
  expect(levelOf(high)).toBe(false);
  expect(levelOf(`${high} { level: true }`)).toBe(true);
});
