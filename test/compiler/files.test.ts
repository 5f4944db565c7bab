import { expect, test } from "vitest";
import { checkFile } from "../../compiler/check.ts";
import { check, codesOf, flying, LAB, lower, readerOf } from "./support.ts";

const stepOf = (step, files, declarations) =>
  lower(flying(step, declarations), { files }).body[1].arguments;

test("paths lead from the file that names them, and spans from the main file's folder", () => {
  const read = readerOf({
    "/site/a/main.mission":
      'import "../lib/all.mission"\nimport "../lib/lab.mission"\nmission m on lab {\nscouts takeoff to 1 m\nscouts follow route("own.csv") + fixed\nscouts land\n}',
    "/site/a/own.csv": "x (cm);y (cm)\n150,5;200\n",
    "/site/lib/all.mission":
      'import "./lab.mission"\nfn route(file: string) = load_points(file)\nlet fixed = load_points("own.csv")',
    "/site/lib/own.csv": "3,4",
    "/site/lib/lab.mission": LAB,
  });
  const { diagnostics, mission, sources } = checkFile("/site/a/main.mission", { read });
  expect(diagnostics).toEqual([]);
  expect(mission.body[1].arguments.waypoints.value.value).toEqual([
    [1.505, 2],
    [3, 4],
  ]);
  expect([...sources.keys()]).toEqual(["main.mission", "../lib/all.mission", "../lib/lab.mission"]);
  expect(mission.world.span.file).toBe("../lib/lab.mission");
});

test("two imports that declare one name are one error", () => {
  const files = {
    "a.mission": "let x = 1",
    "b.mission": "let x = 2 m",
    "both.mission": 'import "a.mission"\nimport "b.mission"',
  };
  expect(codesOf('import "both.mission"\nlet y = x + 1 m', { files })).toEqual(["duplicate-name"]);
});

test("a grid and its scenario give a world, starts and goals", () => {
  const files = {
    "a.map": "type octile\nheight 2\nwidth 2\nmap\n.@\n..\n",
    "a.scen": "version 1\n0\ta.map\t2\t2\t0\t0\t1\t1\t2\n",
  };
  const text =
    'map m = load_map("a.map", cell: 2 m)\nlet jobs = load_scenario("a.scen", on: m)\nswarm s { vehicle: rover, start: jobs.starts }\nmission x on m { s move to jobs.goals }';
  const { world, robots, body } = lower(text, { files });
  expect([world.name, world.obstacles[0].shape.runs, robots[0].start]).toEqual([
    "m",
    [3, 1],
    [1, 3, 0],
  ]);
  expect(body[0].arguments.destination.value.value).toEqual([[3, 1]]);
  expect(codesOf(text.replace("on: m", "on: m, count: 2"), { files })).toEqual([
    "scenario-mismatch",
  ]);
});

test("GeoJSON is placed by the origin, as a whole map or as obstacles", () => {
  const ring = [
    [0, 0],
    [0.001, 0],
    [0, 0.001],
    [0, 0],
  ];
  const files = { "a.geojson": JSON.stringify({ type: "Polygon", coordinates: [ring] }) };
  const rest = "\nswarm s { vehicle: rover, start: (-9, -9) m }\nmission x on m { s wait }";
  const origin = "origin: geo(0 deg, 0 deg)";
  for (const map of [
    `= load_map("a.geojson", ${origin})`,
    `{ bounds: box((-99, -99) m, (200, 200) m), obstacles: load_shapes("a.geojson"), ${origin} }`,
  ]) {
    const { outline } = lower(`map m ${map}${rest}`, { files }).world.obstacles[0].shape;
    expect(outline.map((corner) => corner.map(Math.round))).toEqual([
      [0, 0],
      [111, 0],
      [0, 111],
    ]);
  }
});

test("formations come from CSV and from an SVG outline", () => {
  const files = {
    "a.csv": "0,0\n1,0\n2,0\n5,0",
    "a.svg": '<svg xmlns="http://www.w3.org/2000/svg"><rect width="10" height="10"/></svg>',
  };
  const offsetsOf = (formation) =>
    stepOf("scouts form logo", files, `formation logo = ${formation}`).formation.value.value
      .offsets;
  expect(offsetsOf('centred(load_points("a.csv"))')).toEqual([
    [-2, 0],
    [-1, 0],
    [0, 0],
    [3, 0],
  ]);
  expect(offsetsOf('load_outline("a.svg", width: 2 m)').map(([x, y]) => Math.hypot(x, y))).toEqual(
    Array(4).fill(expect.closeTo(Math.SQRT2)),
  );
  expect(codesOf('formation logo = load_outline("gone.svg", width: 2 m)')).toEqual([
    "unreadable-file",
  ]);
});

test("a trajectory is carried whole", () => {
  const files = { "a.csv": [2, 1, 0.5, ...Array(30).fill(0)].join(",") };
  const { trajectory, time_scale } = stepOf(
    'scouts[0] play load_trajectory("a.csv") { at: (0, 0, 1) m }',
    files,
  );
  expect([
    trajectory.value.value[0].duration,
    trajectory.value.value[0].x.slice(0, 2),
    time_scale.value.value,
  ]).toEqual([2, [1, 0.5], 1]);
});

test("a fault in a data file is reported at the call, with its own file and line", () => {
  const { diagnostics } = check('\nlet a = load_points("data/a.csv")', {
    files: { "data/a.csv": "x,y\n1,2\n3,four" },
  });
  expect(diagnostics).toMatchObject([
    {
      code: "malformed-file",
      span: { line: 2, column: 21 },
      details: { path: "data/a.csv", line: 3 },
    },
  ]);
});

const CLEAN = flying("  // Café\n  scouts hold 2 s { spin: 10°/s }\n  scouts light “red”");
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["a byte-order mark", `\ufeff${CLEAN}`],
  ["UTF-16", utf16(`\ufeff${CLEAN}`)],
  ["UTF-16, big-endian and unmarked", utf16(CLEAN).swap16()],
  ["Windows-1252", Buffer.from(CLEAN.replace("“", "\x93").replace("”", "\x94"), "latin1")],
  ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
  ["CR", CLEAN.replaceAll("\n", "\r")],
  ["tabs", CLEAN.replaceAll(" ", "\t")],
  ["no-break spaces", CLEAN.replaceAll(" ", "\u00a0")],
  ["no final newline", CLEAN.trimEnd()],
])("a file with %s gives the same IR", (_, saved) => {
  expect(lower(saved)).toEqual(lower(CLEAN));
});
