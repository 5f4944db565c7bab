import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { compile, verify } from "../../../index.ts";
import { stemsOf } from "../../../runtime/export/export-plan.ts";
import { compileText, expectRefused, expectSafe, poseAt } from "../../support/compile.ts";
import * as onboard from "../../support/onboard.ts";
import { enterFolder, save, type } from "../../support/terminal.ts";

const { auditSkewed, inFile, laps, piecesOfTable, poseOf, strayOf, textOf } = onboard;
const CRAZYSWARM = { target: "crazyswarm" };

const tablesOf = (files) => Object.keys(files).filter((name) => name.endsWith(".csv"));
const flownOf = (files) => tablesOf(files).map((name) => piecesOfTable(textOf(files[name])));
const rowsOf = (text) => text.match(/^\d.*/gm).map((row) => row.split(",").map(Number));

function verifyFiles(files, options = {}) {
  const read = (path) =>
    path in files ? new TextEncoder().encode(textOf(files[path])) : readFileSync(path);
  return verify(tablesOf(files), { read, ...options });
}

describe("crazyswarm", () => {
  test("the passage flies from ground to ground, and is safe however late a drone is", async () => {
    const map = "missions/passage.mission";
    const compiled = await compile(map, CRAZYSWARM);
    const [plan, files] = [expectSafe(compiled), compiled.exports.crazyswarm];
    const flown = flownOf(files);
    expect(auditSkewed(plan, flown)).toEqual([]);
    const { robots } = parse(textOf(files["crazyflies.yaml"]));
    expect(Object.keys(robots).map((name) => `${name}.csv`)).toEqual(tablesOf(files));
    flown.forEach((pieces, robot) => {
      expect(pieces.length).toBeLessThanOrEqual(31);
      expect(poseOf(pieces, 0).slice(0, 3)).toEqual(robots[`scouts_${robot}`].initial_position);
      expect(poseOf(pieces, Infinity)[2]).toBeCloseTo(0, 4);
    });
    expect((await verifyFiles(files, { map, separation: "25cm" })).diagnostics).toEqual([]);
  });

  test("a longer flight is merged into 31 pieces, and a far longer one refused at its step", async () => {
    const { plan, exports } = await compileText(laps(3), CRAZYSWARM);
    const [pieces] = flownOf(exports.crazyswarm);
    expect(plan.robots[0].pieces.length).toBeGreaterThan(31);
    expect(pieces.length).toBeLessThanOrEqual(31);
    expect(auditSkewed(plan, [pieces])).toEqual([]);
    expect(strayOf(pieces, plan.robots[0].pieces)).toBeLessThan(0.03);
    const error = expectRefused(await compileText(laps(12), CRAZYSWARM), "trajectory-memory");
    expect(error.span.line).toBe(6);
  });

  test("a mission that is safe on paper is refused, if a late start would spoil it", async () => {
    const text = inFile("27 cm", { options: "{ within: 3.5 s }" });
    const paper = expectSafe(await compileText(text));
    const pieces = paper.robots.map((robot) => robot.pieces);
    expect(auditSkewed(paper, pieces).join()).toMatch(/^downwash/);
    const error = expectRefused(await compileText(text, CRAZYSWARM), "unproven-export");
    expect(error).toMatchObject({
      span: { line: 5 },
      message: expect.stringMatching(/50 ms late/),
    });
  });

  test("a moving obstacle gets room for a late drone, and a narrow door stays open", async () => {
    const { plan, exports, diagnostics } = await compileText(
      `map room {
  bounds: box((0, 0, 0) m, (4, 2, 1) m)
  obstacles: [
    box((3, 0) m, (3.1, 0.895) m), box((3, 1.105) m, (3.1, 2) m),
    moving(cylinder((1.5, -1.2) m, radius: 30 cm), velocity: (0, 0.8) m/s),
  ]
}
swarm solo { vehicle: crazyflie, start: [(0.5, 1)] m }
mission cross on room {
  solo takeoff to 0.5 m
  solo move to (3.6, 1) m
  solo land
}`,
      CRAZYSWARM,
    );
    expect(diagnostics).toEqual([]);
    expect(auditSkewed(plan, flownOf(exports.crazyswarm))).toEqual([]);
  });

  test("a drone that stays parked gets two rows, which is the least that loads", async () => {
    const text = inFile("1 m").replaceAll("  pair ", "  pair[1] ");
    const { exports, diagnostics } = await compileText(text, CRAZYSWARM);
    const { crazyswarm } = exports;
    expect(diagnostics).toEqual([]);
    expect(flownOf(crazyswarm)[0]).toHaveLength(2);
    expect(textOf(crazyswarm["fly.py"])).toMatch(/"pair_0".*False.*\n.*"pair_1".*True/);
  });

  test("one that flies, and waits on the floor with its motors running, is warned of", async () => {
    const text = inFile("1 m").replace("pair land", "pair[0] land\npair[1] hold 3 s\npair[1] land");
    expect((await compileText(text, CRAZYSWARM)).diagnostics).toMatchObject([
      { code: "floor-wait", span: { line: 8 }, details: { robots: ["pair[0]"] } },
    ]);
  });

  test("a hostile host stays text in the fleet file and in the script", async (context) => {
    const host = "a'\\\u2028\u007f #{x}: é\u{1f681}\\";
    const links = `, links: [udp("${host}", 1), "radio://0/80"]`;
    const { crazyswarm } = (await compileText(inFile("1 m", { links }), CRAZYSWARM)).exports;
    const uris = [`udp://[${host}]:1`, "radio://0/80/2M/E7E7E7E7E7"];
    const { robots } = parse(textOf(crazyswarm["crazyflies.yaml"]));
    expect(Object.values(robots).map(({ uri }) => uri)).toEqual(uris);

    const program = `import ast, json, sys
calls = [n for n in ast.walk(ast.parse(sys.stdin.read())) if isinstance(n, ast.Call)]
print(json.dumps([ast.literal_eval(n.args[1]) for n in calls if getattr(n.func, "id", "") == "Drone"]))`;
    const python = spawnSync("python3", ["-c", program], { input: textOf(crazyswarm["fly.py"]) });
    context.skip(python.error !== undefined, "needs python3");
    expect(JSON.parse(python.stdout)).toEqual(uris);
  });
});

describe("sampled files", () => {
  test("csv and skybrush hold the plan at 20 Hz, and skybrush its lights", async () => {
    const compiled = await compileText(inFile("1 m"), { target: ["csv", "skybrush"] });
    const { plan, exports, diagnostics } = compiled;
    expect(diagnostics).toMatchObject([{ code: "left-out", span: { line: 6 } }]);
    const [table, show] = [exports.csv, exports.skybrush].map((each) => textOf(each["pair_1.csv"]));
    expect(table).toMatch(/^t,x,y,z,yaw\n/);
    expect(show).toMatch(/^Time_msec,x_m,y_m,z_m,Red,Green,Blue\n/);
    const poses = Array.from({ length: Math.ceil(plan.duration * 20) + 1 }, (_, at) =>
      poseAt(plan, 1, Math.min(at / 20, plan.duration)).map((value) => expect.closeTo(value, 7)),
    );
    const redAt = (at) => (at / 20 >= plan.actions[0].time ? 255 : 0);
    expect(rowsOf(table)).toEqual(poses.map((pose, at) => [at / 20, ...pose]));
    expect(rowsOf(show)).toEqual(poses.map(([x, y, z], at) => [at * 50, x, y, z, redAt(at), 0, 0]));

    const parts = [];
    exports.skybrush["show.zip"]((bytes) => parts.push(bytes));
    const zipped = unzipSync(Buffer.concat(parts));
    expect(Object.keys(zipped)).toEqual(["pair_0.csv", "pair_1.csv"]);
    expect(strFromU8(zipped["pair_1.csv"])).toBe(show);
    expect((await verifyFiles(exports.skybrush)).diagnostics).toEqual([]);
  });

  test("verify forgives its own spline's ringing, and not the samples' acceleration", async () => {
    const { csv } = (await compile("missions/planners/window.mission", { target: "csv" })).exports;
    const verified = await verifyFiles(csv);
    expect(verified.diagnostics).toEqual([]);
    expect(verified.unchecked.join()).toMatch(/it rings/);

    // One sample that is 5 mm out takes 4 m/s^2.
    const rows = Array.from({ length: 21 }, (_, at) => `${at / 20},${at === 10 ? 0.005 : 0},0,1`);
    const jolt = await verifyFiles({ "a.csv": (write) => write(`t,x,y,z\n${rows.join("\n")}`) });
    expect(jolt.diagnostics.map(({ code }) => code)).toEqual(["acceleration-limit"]);
  });
});

test.each([
  ["a step that senses", "csv", ["(2, 0) m", "(2, 0) m { avoid: orca, bake: false }"], 5],
  ["a wait", "skybrush", ['light "red"', "wait"], 6],
  ["an end in the air", "crazyswarm", ["pair land", "pair hold 1 s"], 7],
  ["another vehicle", "crazyswarm", ["crazyflie", "small"], 4],
])("%s cannot be exported to %s", async (_, target, [old, better], line) => {
  const small = "vehicle small from crazyflie { driver: mavlink }";
  const compiled = await compileText(`${inFile("1 m").replace(old, better)}\n${small}`, { target });
  expect(expectRefused(compiled, "not-exportable").span.line).toBe(line);
  expect(compiled.exports).toBeUndefined();
});

test("names become files that are safe on any system, and distinct", () => {
  const names = ["../a[0]", "A_0", "é[1]", "=1+1", "CON", "all", "鳥", "魚", "x".repeat(300)];
  expect(stemsOf(names).join(" ")).toBe(
    `a_0 A_0_2 e_1 robot_1_1 robot_CON robot_all robot robot_2 ${"x".repeat(60)}`,
  );
});

test("the command keeps a target's folder true to the plan, or says that it is not", async () => {
  enterFolder();
  const run = (flags = " --target crazyswarm") => type(`skein compile a.mission -o out${flags}`);
  const listing = () => readdirSync("out/crazyswarm").filter((name) => !name.startsWith("."));
  const refused = inFile("24.5 cm");
  save("a.mission", refused);
  expect(await run()).toMatchObject({ status: 1, found: ["error[unproven-export]"] });
  expect(existsSync("out")).toBe(false);

  save("a.mission", inFile("1 m"));
  expect((await run()).found).toEqual([]);
  expect(listing()).toEqual(["crazyflies.yaml", "fly.py", "pair_0.csv", "pair_1.csv"]);
  const before = readFileSync("out/crazyswarm/pair_0.csv");
  save("a.mission", refused);
  expect((await run()).screen).toMatch(/older files remain[^]*crazyswarm/);
  expect((await run("")).found).toEqual(["warning[stale-output]"]);
  expect(readFileSync("out/crazyswarm/pair_0.csv")).toEqual(before);

  save("a.mission", laps(1));
  save("out/crazyswarm/mine.csv", "");
  expect((await run()).found).toEqual(["warning[stale-output]"]);
  expect(listing()).toEqual(["crazyflies.yaml", "fly.py", "mine.csv", "solo_0.csv"]);
  expect((await run(" --target px5")).status).toBe(2);
});
