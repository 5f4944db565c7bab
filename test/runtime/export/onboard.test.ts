import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import * as compressed from "../../../runtime/drivers/crazyflie/onboard/compressed.ts";
import { decodePlain, encodePlain } from "../../../runtime/drivers/crazyflie/onboard/plain.ts";
import { planUploads } from "../../../runtime/drivers/crazyflie/onboard/uploads.ts";
import { compileText, expectRefused, expectSafe } from "../../support/compile.ts";
import * as onboard from "../../support/onboard.ts";
import { needsShared, sharedPath } from "../../support/shared.ts";

const { auditFlown, auditSkewed, inFile, laps, piecesInMemory, poseOf, strayOf } = onboard;

function radios(count, each = count) {
  const uris = Array.from({ length: count }, (_, at) => {
    const dongle = Math.floor(at / each);
    return `"radio://${dongle}/${80 + dongle}/2M/${at}"`;
  });
  return `, links: [${uris.join(", ")}]`;
}

const found = ({ diagnostics }) =>
  diagnostics.map(({ severity, code, span }) => `${severity} ${code} ${span.line}`);

/** A drone's whole flight, where all of it is on board. A trajectory's end is held until the next. */
function flightOf({ memory, segments }) {
  return segments.flatMap((segment) => {
    const pieces = piecesInMemory(memory, segment);
    const left = pieces.reduce((rest, each) => rest - each.duration, segment.to - segment.from);
    const [x, y, z, yaw] = poseOf(pieces, Infinity).map((value) => [value]);
    return left > 1e-5 ? [...pieces, { duration: left, x, y, z, yaw }] : pieces;
  });
}

describe("against Bitcraze's own code", () => {
  const read = (...path) => readFileSync(sharedPath(...path), "utf8");
  const imageOf = (index) =>
    JSON.parse(read("hardware", "crtp-vectors.json")).trajectoryUploads[index].imageHex;

  function expectFirmware(name, ...readings) {
    const { cases } = JSON.parse(read("hardware", "pptraj-vectors.json"));
    for (const { t, pos, yaw } of cases.find((each) => each.name === name).samples) {
      const wanted = [...pos, yaw].map((value) => expect.closeTo(value, 3.7));
      for (const pieces of readings) expect(poseOf(pieces, t)).toEqual(wanted);
    }
  }

  test("plain pieces are cflib's bytes, and read back as the firmware flies them", (context) => {
    needsShared(context);
    const bytes = encodePlain(onboard.piecesOfTable(read("data", "crazyswarm", "figure8.csv")));
    expect(Buffer.from(bytes).toString("hex")).toBe(imageOf(0));
    const witness = piecesInMemory(bytes, { offset: 0, pieces: 10 });
    expectFirmware("figure8", decodePlain(bytes, 0, 10), witness);
  });

  test("so are compressed pieces, with the end mark that cflib leaves out", (context) => {
    needsShared(context);
    const bytes = Buffer.from(`${imageOf(1)}000000`, "hex");
    const witness = piecesInMemory(bytes, { offset: 0, compressed: true });
    expectFirmware("compressed", compressed.decodeCompressed(bytes, 0), witness);
    expect(Buffer.from(compressed.encodeCompressed(witness))).toEqual(bytes);
  });
});

test("a piece beyond the compressed format's range is refused, and does not wrap round", () => {
  const at = (x, milliseconds) =>
    compressed.roundCompressed({ duration: 1, x: [x], y: [0], z: [1], yaw: [0] }, milliseconds);
  expect(at(32.767, 65_535)).toMatchObject({ x: [32.767], duration: 65.535 });
  expect([at(32.768, 1000), at(0, 65_536), at(0, 0)]).toEqual([undefined, undefined, undefined]);
});

describe("trajectory memory", () => {
  test("a flight of too many pieces is compressed to fit, and is safe as stored", async () => {
    const compiled = await compileText(laps(6, radios(1)));
    expect(found(compiled)).toEqual([]);
    const { plan } = compiled;
    expect(plan.robots[0].pieces.length).toBeGreaterThan(31);
    const upload = planUploads(plan, [0]).uploads.get(0);
    expect(upload.memory.length).toBeLessThanOrEqual(4096);
    expect(upload.segments.map(({ offset }) => offset % 4)).toEqual(plan.legs.map(() => 0));
    expect(upload.segments.some((segment) => segment.compressed)).toBe(true);
    expect(auditFlown(plan, [flightOf(upload)])).toEqual([]);
    expect(strayOf(flightOf(upload), plan.robots[0].pieces)).toBeLessThan(0.01);
  });

  test("what does not fit is streamed, and the warning is at the step", async () => {
    const compiled = await compileText(laps(30, radios(1)));
    expect(found(compiled)).toEqual(["warning trajectory-memory 6"]);
    expect(compiled.diagnostics[0].details.found).toBeGreaterThan(4096);
    expectSafe(compiled, 0.1);
  });
});

describe("a late start", () => {
  const flownOf = (plan) => [...planUploads(plan, [0, 1]).uploads.values()].map(flightOf);

  test("is harmless where there is room", async () => {
    const compiled = await compileText(inFile("30 cm", { links: radios(2) }));
    expect(found(compiled)).toEqual([]);
    expect(auditSkewed(compiled.plan, flownOf(compiled.plan))).toEqual([]);
  });

  test("slows the one step that it would spoil", async () => {
    const paper = expectSafe(await compileText(inFile("27 cm")));
    const pieces = paper.robots.map((robot) => robot.pieces);
    expect(auditSkewed(paper, pieces).join()).toMatch(/^downwash/);

    const compiled = await compileText(inFile("27 cm", { links: radios(2) }));
    expect(found(compiled)).toEqual(["warning slowed-step 5"]);
    const plan = expectSafe(compiled);
    expect(auditSkewed(plan, flownOf(plan))).toEqual([]);
    expect(plan.actions[0].time).toBe(plan.legs[1].end);
  });

  test("has a step streamed, if its deadline lets it go no slower", async () => {
    const text = inFile("27 cm", { links: radios(2), options: "{ within: 3.5 s }" });
    const compiled = await compileText(text);
    expect(found(compiled)).toEqual(["warning streamed-step 5"]);
    const { segments } = planUploads(compiled.plan, [0, 1]).uploads.get(0);
    expect(segments.map(({ from }) => from)).toEqual([0, compiled.plan.legs[3].start]);
  });
});

describe("radio load", () => {
  const crowd = (count, each, { spacing = "50 cm", steps = "all hold 1 s" } = {}) =>
    compileText(`map hall { bounds: box((-9, -9, 0) m, (9, 9, 2) m) }
swarm many { vehicle: crazyflie, count: ${count}, start: grid(spacing: ${spacing}) at (0, 0) m${radios(count, each)} }
mission rest on hall { ${steps.replaceAll(";", "\n")} }`);

  test.each([
    [12, 12, []],
    [13, 13, ["warning radio-overload 2"]],
    [41, 41, ["warning radio-overload 2"]],
    [42, 42, ["error radio-overload 2"]],
    [42, 12, []],
  ])("%i drones, %i to a dongle", async (count, each, wanted) => {
    expect(found(await crowd(count, each))).toEqual(wanted);
  });

  test("a step that must be streamed to too many is refused at its line", async () => {
    const steps = "all takeoff to 1 m; all move to (2, 0) m { within: 3.5 s }; all land";
    const error = expectRefused(await crowd(26, 26, { spacing: "27 cm", steps }), "radio-overload");
    expect(error).toMatchObject({ span: { line: 4 }, details: { found: 520, limit: 500 } });
  });

  test("a mission with no motion still compiles", async () => {
    expectSafe(await crowd(2, 2, { steps: 'all light "red"' }));
  });
});
