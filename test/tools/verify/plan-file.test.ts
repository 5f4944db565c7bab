import { expect, test } from "vitest";
import { randomShape, SHAPE_KINDS } from "../../runtime/proof/random-shapes.ts";
import { randomOf } from "../../runtime/proof/seeded.ts";
import { auditPlan } from "../../support/audit.ts";
import { handPlan, route } from "../../support/hand-plan.ts";
import { codesOf, placesOf, verifyFiles } from "./files.ts";

const planOf = (gap) =>
  handPlan([1, gap].map((y, robot) => route(4, [0, robot, 0], [2, robot * y, 0])));
const verifyPlan = (plan, options) => verifyFiles({ "plan.json": JSON.stringify(plan) }, options);

test("a plan is measured again, whatever figures it records", () => {
  const verified = verifyPlan(planOf(0.5));
  expect(verified).toMatchObject({ ok: true, kind: "plan", unchecked: [] });
  expect(verified.plan.proof.separation.value).toBeCloseTo(0.5, 9);
});

test("an unsafe plan is refused on its mission's line, and still measured", () => {
  const verified = verifyPlan(planOf(0.4));
  expect(placesOf(verified)).toEqual(["robots-too-close hand.mission:1"]);
  expect(verified.plan.proof.separation.value).toBeCloseTo(0.4, 9);
});

test("flags add to a plan's requirements, and replace its vehicle and map", () => {
  expect(codesOf(verifyPlan(planOf(0.5), { separation: "60cm" }))).toEqual(["robots-too-close"]);
  const shrunk = planOf(0.4);
  shrunk.mission.vehicles[0].radius = 0.01;
  expect(codesOf(verifyPlan(shrunk))).toEqual([]);
  expect(codesOf(verifyPlan(shrunk, { vehicle: "rover" }))).toEqual(["robots-too-close"]);
  shrunk.mission.requirements.separation = { value: 0.5, span: shrunk.mission.span };
  expect(codesOf(verifyPlan(shrunk, { separation: "1cm" }))).toEqual(["robots-too-close"]);
  const files = {
    "plan.json": JSON.stringify(planOf(1)),
    "room.mission": "map room { bounds: box((-1, -1, 0) m, (2, 2, 2) m) }",
  };
  expect(codesOf(verifyFiles(files, { map: "room.mission" }))).toEqual(["out-of-bounds"]);
});

test("a plan with no legs is refused, and a rehearsed leg is listed as unchecked", () => {
  expect(codesOf(verifyPlan({ ...planOf(1), legs: [] }))).toEqual(["malformed-plan"]);
  const plan = planOf(1);
  plan.legs[0].status = "rehearsed";
  expect(verifyPlan(plan).unchecked).toEqual([expect.stringContaining("rehearsal")]);
});

test("a plan is known by its content, in any encoding", () => {
  const bytes = Buffer.from(`\ufeff\r\n${JSON.stringify(planOf(1))}`, "utf16le");
  expect(verifyFiles({ saved: bytes }, { paths: ["saved"] })).toMatchObject({
    ok: true,
    kind: "plan",
  });
});

function withHugeGrid() {
  const plan = planOf(1);
  const shape = { kind: "grid", origin: [0, 0, 0], cell: 1, size: [1e6, 1e6], runs: [1e12] };
  plan.mission.world.obstacles.push({ shape, span: plan.mission.span });
  return JSON.stringify(plan);
}

test.each([
  ["newer-format", JSON.stringify({ ...planOf(1), version: 2 })],
  ["wrong-format", JSON.stringify(planOf(1).mission)],
  ["wrong-format", "[]"],
  ["damaged-file", JSON.stringify({ ...planOf(1), robots: planOf(1).robots.slice(1) })],
  ["damaged-file", JSON.stringify({ ...planOf(1), duration: 2 })],
  ["malformed-file", JSON.stringify(planOf(1)).slice(0, 500)],
  ["malformed-file", ""],
  ["malformed-file", "{\u0001"],
  ["file-too-large", withHugeGrid()],
])("%s: there is nothing to prove (%#)", (code, text) => {
  const verified = verifyFiles({ "plan.json": text });
  expect([verified.kind, ...placesOf(verified)]).toEqual([undefined, `${code} plan.json:1`]);
});

test("a plan stands alone, and takes no offsets", () => {
  const text = JSON.stringify(planOf(1));
  expect(codesOf(verifyFiles({ "a.json": text, "b.json": text }))).toEqual(["bad-usage"]);
  expect(codesOf(verifyPlan(planOf(1), { hover: "1m" }))).toEqual(["bad-usage"]);
});

test("a plan with any number changed gets a verdict, and passes only if sampling agrees", () => {
  const plan = planOf(0.5);
  plan.mission.world.obstacles = SHAPE_KINDS.map((kind, seed) => ({
    shape: randomShape(kind, seed, [1, -1.5, 0]),
    velocity: [seed % 2, 0, 0],
    span: plan.mission.span,
  }));
  const text = JSON.stringify(plan);
  const numbers = [...text.matchAll(/(?<=[[:,])-?\d[\d.e+-]*/g)];
  const { pick } = randomOf(0);
  const outcomes = new Set();
  for (let round = 0; round < Number(process.env.SKEIN_PROOF_SETS ?? 150); round++) {
    const { index, 0: old } = pick(numbers);
    const changed = pick([
      "0",
      "-1",
      "1.5",
      "3",
      "1e-300",
      "9e7",
      "1e300",
      "-1e300",
      "1e999",
      "null",
    ]);
    const edited = text.slice(0, index) + changed + text.slice(index + old.length);
    const { ok, kind, diagnostics } = verifyFiles({ "plan.json": edited });
    outcomes.add(`${ok} ${kind}`);
    expect(JSON.stringify(diagnostics), `round ${round}`).not.toMatch(/NaN|undefined/);
    if (ok)
      expect(auditPlan(JSON.parse(edited), { step: 0.1 }).violations, `round ${round}`).toEqual([]);
  }
  expect(outcomes).toEqual(new Set(["true plan", "false plan", "false undefined"]));
});
