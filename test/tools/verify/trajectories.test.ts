import { describe, expect, test } from "vitest";
import { route } from "../../support/hand-plan.ts";
import { codesOf, placesOf, polynomialCsv, sampledCsv, verifyFiles } from "./files.ts";

const eastward = (y, z = 1) => route(4, [0, y, z], [1, y, z], [3, y, z]);
const line = (from, to) =>
  `t,x,y,z\n${[0, 1, 2, 3, 4].map((t) => `${t},${from + t / 4},${to},1`).join("\n")}`;

const LAB = `map lab {
  bounds: box((-2, -2, 0) m, (5, 2, 2) m)
  obstacles: [cylinder((2, 0.5) m, radius: 20 cm)]
}

vehicle slow from crazyflie { max_speed: 0.5 m/s }
`;

describe("robots", () => {
  test("that keep apart are proven, with their figures and what was left out", () => {
    const verified = verifyFiles({
      "a.csv": polynomialCsv(eastward(0)),
      "b.csv": sampledCsv(eastward(0.5)),
    });
    expect(verified).toMatchObject({ ok: true, kind: "trajectories", diagnostics: [] });
    const { separation, speed } = verified.plan.proof;
    expect(separation).toMatchObject({
      robots: ["a", "b"],
      value: expect.closeTo(0.5, 5),
      worstCase: expect.closeTo(0.44, 5),
    });
    expect(speed.value).toBeCloseTo(0.75, 3);
    expect(verified.checked).toEqual([
      "separation",
      "downwash",
      "floor",
      "rates",
      "battery",
      "continuity",
    ]);
    expect(verified.unchecked.join()).toMatch(/no map.*take-off.*between samples/);
  });

  test("that meet are refused on the rows of both files, and still measured", () => {
    const hover = route(8, [2, 0.1, 1], [2, 0.1, 1]);
    const verified = verifyFiles({
      "a.csv": polynomialCsv(eastward(0)),
      "b.csv": sampledCsv(hover),
    });
    expect(placesOf(verified)).toEqual(["robots-too-close a.csv:3"]);
    expect(verified.diagnostics[0].message).toBe("a and b are 10 cm apart at 6 s, and need 19 cm");
    expect(verified.diagnostics[0].related[0].span).toMatchObject({ file: "b.csv", line: 62 });
    expect([...verified.sources.keys()]).toEqual(["a.csv", "b.csv"]);
    expect(verified.plan.proof.separation.value).toBeCloseTo(0.1, 6);
  });

  test("are held to --separation, in any unit, and never to less than their margins", () => {
    const files = (y) => ({
      "a.csv": polynomialCsv(eastward(0)),
      "b.csv": polynomialCsv(eastward(y)),
    });
    expect(codesOf(verifyFiles(files(0.3), { separation: "300mm" }))).toEqual([]);
    expect(codesOf(verifyFiles(files(0.3), { separation: "1 ft" }))).toEqual(["robots-too-close"]);
    expect(codesOf(verifyFiles(files(0.1), { separation: "1cm" }))).toEqual(["robots-too-close"]);
  });

  test("stay where their files end, and wait where they begin", () => {
    const early = polynomialCsv(route(1, [2, 0.2, 1], [2, 0, 1]));
    const late = sampledCsv(route(4, [2, 0, 1], [2, 1, 1]), { start: 100 });
    for (const other of [early, late]) {
      const { diagnostics } = verifyFiles({ "a.csv": polynomialCsv(eastward(0)), "b.csv": other });
      expect(diagnostics).toMatchObject([
        { code: "robots-too-close", details: { time: expect.closeTo(6, 3) } },
      ]);
    }
  });

  test("are read from Skybrush's columns", () => {
    const text = sampledCsv(eastward(0), { header: "Time [msec],x [m],y [m],z [m]", scale: 1000 });
    expect(verifyFiles({ "show.csv": text })).toMatchObject({
      ok: true,
      plan: { duration: expect.closeTo(8, 9) },
    });
  });
});

describe("joins and ends", () => {
  test("a rounded join passes, and a jump is refused on its row", () => {
    const jumping = (gap) => polynomialCsv([...eastward(0), ...route(4, [3, gap, 1], [4, gap, 1])]);
    expect(codesOf(verifyFiles({ "a.csv": jumping(0.001) }))).toEqual([]);
    expect(placesOf(verifyFiles({ "a.csv": `# a title\n\n${jumping(0.003)}` }))).toEqual([
      "discontinuity a.csv:6",
    ]);
  });

  test("samples may be cut from a flight, but not stop dead in the midst of one", () => {
    const alone = verifyFiles({ "a.csv": line(0, 0) });
    expect([alone.ok, ...placesOf(alone)]).toEqual([
      true,
      "not-at-rest a.csv:2",
      "not-at-rest a.csv:6",
    ]);
    const { diagnostics } = verifyFiles({
      "a.csv": line(0, 0),
      "b.csv": polynomialCsv(eastward(1)),
    });
    expect(diagnostics.map(({ severity }) => severity)).toEqual(["warning", "error"]);
  });

  test("polynomials must come to rest", () => {
    const cut = [{ ...eastward(0)[0], duration: 2 }];
    expect(verifyFiles({ "a.csv": polynomialCsv(cut) })).toMatchObject({
      ok: false,
      diagnostics: [{ code: "not-at-rest" }],
    });
  });

  test("a hover longer than the battery is refused", () => {
    expect(
      codesOf(verifyFiles({ "a.csv": polynomialCsv(route(400, [0, 0, 1], [0, 0, 1])) })),
    ).toEqual(["battery-limit"]);
  });
});

describe("heights", () => {
  test.each([polynomialCsv, sampledCsv])(
    "of zero throughout are a hover point's, unless that is given (%#)",
    (write) => {
      const files = { "a.csv": write(eastward(0, 0)) };
      const guessed = verifyFiles(files);
      expect([guessed.ok, ...codesOf(guessed)]).toEqual([true, "relative-heights"]);
      expect(guessed.checked).not.toContain("floor");
      expect(codesOf(verifyFiles(files, { hover: "1m" }))).toEqual([]);
      expect(codesOf(verifyFiles(files, { hover: "0m" }))).toEqual(["low-flight"]);
      expect(codesOf(verifyFiles(files, { vehicle: "rover" }))).toEqual([]);
    },
  );

  test.each([polynomialCsv, sampledCsv])("are the floor's after a take-off (%#)", (write) => {
    const hop = (z) => ({ "a.csv": write(route(4, [0, 0, 0], [0, 0, 1], [1, 0, 1], [1, 0, z])) });
    expect(verifyFiles(hop(0))).toMatchObject({
      diagnostics: [],
      checked: expect.arrayContaining(["floor"]),
    });
    expect(codesOf(verifyFiles(hop(-0.1)))).toEqual(["off-floor"]);
  });
});

describe("offsets", () => {
  const file = polynomialCsv(eastward(5));
  const startsOf = ({ plan }) => plan.mission.robots.map(({ name, start }) => [name, ...start]);
  const yaml = `robots:
  cf1: { enabled: true, initial_position: [0, 1, 0] }
  off: { enabled: false, initial_position: [0, 1, 0] }
  cf2: { enabled: true, initial_position: [0, 2, 0.5] }
`;

  test("are added, and one file serves for several", () => {
    const verified = verifyFiles({ "a.csv": file }, { offsets: ["(0, 0) m", "(-100, 50, 50) cm"] });
    expect(startsOf(verified)).toEqual([
      ["a[0]", 0, 5, 1],
      ["a[1]", -1, 5.5, 1.5],
    ]);
  });

  test.each(["-1,0.5m", "-100, 50, 0 cm", "-1m,50cm"])("need no parentheses: %s", (offset) => {
    expect(startsOf(verifyFiles({ "a.csv": file }, { offsets: [offset] }))).toEqual([
      ["a", -1, 5.5, 1],
    ]);
  });

  test("from crazyflies.yaml put each file's beginning over its robot", () => {
    const placed = (...paths) =>
      startsOf(
        verifyFiles(
          { ...Object.fromEntries(paths.map((path) => [path, file])), "c.yaml": yaml },
          { crazyflies: "c.yaml" },
        ),
      );
    const [first, second] = [
      ["cf1", 0, 1, 1],
      ["cf2", 0, 2, 1.5],
    ];
    expect(placed("a.csv")).toEqual([first, second]);
    expect(placed("a.csv", "b.csv")).toEqual([first, second]);
    expect(placed("cf2.csv", "cf1.csv")).toEqual([second, first]);
  });
});

describe("maps and vehicles", () => {
  test.each(["lab.mission", "lab.mission:lab"])("come from a mission file: %s", (map) => {
    const at = (y, options) =>
      verifyFiles({ "a.csv": polynomialCsv(eastward(y)), "lab.mission": LAB }, { map, ...options });
    expect(at(0).plan.proof.clearance.value).toBeCloseTo(0.3 - 0.065, 6);
    expect(codesOf(at(0))).toEqual([]);
    expect(codesOf(at(0, { clearance: "25cm" }))).toEqual(["obstacle-too-close"]);
    expect(codesOf(at(1.95))).toEqual(["out-of-bounds"]);
    expect(at(0.25).diagnostics).toMatchObject([
      { code: "obstacle-too-close", related: [{ span: { file: "lab.mission", line: 3 } }] },
    ]);
  });

  test.each(["lab.mission", "lab.mission:slow"])("a vehicle too: %s", (vehicle) => {
    const verified = verifyFiles(
      { "a.csv": polynomialCsv(eastward(0)), "lab.mission": LAB },
      { vehicle },
    );
    expect(placesOf(verified)).toEqual(["speed-limit a.csv:3"]);
    expect(verified.diagnostics[0].hint).toContain("1.5 times as slowly");
  });

  test("a map file takes its cell and ceiling from flags", () => {
    const files = {
      "a.csv": polynomialCsv(route(4, [0.5, 0.5, 1], [1.5, 0.5, 1])),
      "m.map": "type octile\nheight 2\nwidth 3\nmap\n...\n..@\n",
    };
    const codes = (options) => codesOf(verifyFiles(files, { map: "m.map", ...options }));
    expect(codes({ cell: "1m" })).toEqual([]);
    expect(codes({ cell: "70cm" })).toEqual(["obstacle-too-close"]);
    expect(codes({ cell: "1m", ceiling: "1.05m" })).toEqual(["out-of-bounds"]);
    expect(verifyFiles(files, { map: "m.map" }).diagnostics[0].hint).toContain("--cell");
  });
});

test.each([
  [{ separation: "0.3" }, /--separation/],
  [{ separation: "3 s" }, /--separation/],
  [{ separation: "-1m" }, /--separation/],
  [{ hover: "1m }\nmission x" }, /--hover/],
  [{ offsets: ["1m"] }, /--offset/],
  [{ offsets: ["(0, 0) m"] }, /2 files, and 1 offset/],
  [{ offsets: ["(0, 0) m"], crazyflies: "c.yaml" }, /both/],
  [{ vehicle: "crazyfly" }, /crazyfly/],
  [{ vehicle: "lab.mission:lab" }, /no vehicle `lab`/],
  [{ map: "gone.mission" }, /cannot read/],
  [{ map: "lab.mission:attic" }, /attic/],
  [{ map: "lab.mission", cell: "1m" }, /--cell/],
  [{ cell: "1m" }, /--cell/],
  [{ paths: ["a.csv", "gone.csv"] }, /cannot read/],
  [{ paths: ["a.csv", "far.txt"] }, /after the flight begins/],
  [{ paths: ["lab.mission"] }, /mission file/],
  [{ paths: ["a.csv", "crazyflies.yaml"] }, /not a plan or a trajectory/],
  [{ offsets: ["1,0,0"] }, /no unit/],
  [{ paths: [] }, /no file/],
])("there is nothing to prove with %j", (options, words) => {
  const file = polynomialCsv(eastward(0));
  const files = {
    "a.csv": file,
    "b.csv": file,
    "lab.mission": LAB,
    "far.txt": sampledCsv(eastward(0), { start: 1.7e9 }),
  };
  const { ok, kind, diagnostics } = verifyFiles(files, options);
  expect([ok, kind, diagnostics.length]).toEqual([false, undefined, 1]);
  expect(diagnostics[0].message).toMatch(words);
});
