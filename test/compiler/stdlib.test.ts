import { expect, test } from "vitest";
import { BUILTIN_NAMES } from "../../compiler/builtins/builtins.ts";
import { checkDeclaration } from "../../compiler/declarations/declaration.ts";
import { Scope } from "../../compiler/evaluation/scope.ts";
import { Program } from "../../compiler/program.ts";
import { listDeclarations } from "../../compiler/reference.ts";
import { Reporter } from "../../compiler/reporter.ts";
import { loadLibrary } from "../../compiler/source/library.ts";
import { check, readerOf } from "./support.ts";

const declared = listDeclarations();
const named = (name) => declared.find((each) => each.name === name);

test("the stdlib passes the checks that it is spared when a mission is checked", () => {
  const reporter = new Reporter();
  const library = loadLibrary([], reporter);
  const inputs = { path: "", read: readerOf({}), settings: new Map() };
  const program = new Program(inputs, library.standard[0], library, reporter);
  for (const binding of library.names.values())
    checkDeclaration(binding, new Scope(program, binding.module));
  expect(reporter.list()).toEqual([]);
});

test("the compiler implements just the functions that are declared", () => {
  const functions = declared.filter(({ kind, extern }) => extern && kind === "fn");
  expect(functions.map(({ name }) => name).toSorted()).toEqual(BUILTIN_NAMES.toSorted());
});

test("everything is documented, and so is each parameter that is not a plain function's", () => {
  const parts = declared.flatMap((each) => [
    each,
    ...each.options,
    ...(each.kind === "fn" ? [] : each.parameters),
  ]);
  expect(parts.filter(({ documentation }) => !documentation).map(({ name }) => name)).toEqual([]);
});

test("declarations are listed with their signatures, defaults and shared options", () => {
  expect(named("lacam")).toMatchObject({
    kind: "planner",
    extern: true,
    signature: "lacam(cell?: positive length, budget?: nonnegative time)",
  });
  expect(named("rrt").parameters[2]).toMatchObject({
    name: "goal_bias",
    default: "10 %",
    required: false,
  });
  expect(named("takeoff")).toMatchObject({ kind: "step", models: ["quadrotor"] });
  expect(
    named("form")
      .options.map(({ name }) => name)
      .join(" "),
  ).toBe("assign planner smooth control avoid bake speed within face lights light_time");
  expect(named("rover").options[1]).toMatchObject({ name: "radius", default: "20 cm" });
  expect(
    listDeclarations([{ file: "a", text: "/// Mine.\nextern control mine()" }]).at(-1),
  ).toMatchObject({ name: "mine", documentation: "Mine." });
});

const COUNTS = [...Array.from({ length: 33 }, (_, index) => index + 1), 50, 97, 400];

/** A formation's offsets for each of the counts, taken by drones too small to be refused. */
function offsetsOf(formation, counts = COUNTS) {
  const { diagnostics, mission } = check(`
    map m { bounds: box((-999, -999, 0) m, (999, 999, 999) m) }
    vehicle speck from px4_quad { radius: 1 mm, tracking_error: 0 m }
    swarm s { vehicle: speck, start: [for i in 0..400: (i, 0)] m }
    mission x on m {
      s takeoff to 1 m
      for count in [${counts.join(", ")}] { s[0..count] form ${formation} }
      s land
    }`);
  expect(diagnostics).toEqual([]);
  return mission.body.slice(1, -1).map((step) => step.arguments.formation.value.value.offsets);
}

test.each([
  "line(",
  "column(",
  "grid(",
  "grid(columns: 3, ",
  "circle(",
  "polygon(sides: 3, ",
  "polygon(sides: 7, ",
  "vee(",
  "vee(angle: 20 deg, ",
  "vee(angle: 180 deg, ",
  "rhombus(",
  "ball(",
  "helix(",
  "grid(rows: 2, ",
  "helix(radius: 3 m, ",
  "helix(radius: 10 cm, ",
])("%sspacing: 2 m) is centred, and keeps its spacing with little to spare", (call) => {
  offsetsOf(`${call}spacing: 2 m)`).forEach((offsets, index) => {
    expect(offsets).toHaveLength(COUNTS[index]);
    const points = offsets.map(([x, y, z = 0]) => [x, y, z]);
    for (const axis of [0, 1, 2])
      expect(points.reduce((sum, point) => sum + point[axis], 0)).toBeCloseTo(0, 6);
    let least = Infinity;
    points.forEach(([x, y, z], first) => {
      for (const other of points.slice(first + 1))
        least = Math.min(least, Math.hypot(x - other[0], y - other[1], z - other[2]));
    });
    expect(least).toBeGreaterThan(2 - 1e-9);
    if (points.length >= 7) expect(least).toBeLessThan(2.3);
  });
});

test.each([
  [
    "line(1 m)",
    [
      [-0.5, 0],
      [0.5, 0],
    ],
  ],
  [
    "column(1 m)",
    [
      [0, -0.5],
      [0, 0.5],
    ],
  ],
  [
    "circle(radius: 2 m)",
    [
      [2, 0],
      [0, 2],
      [-2, 0],
      [0, -2],
    ],
  ],
  [
    "polygon(4, radius: 1 m)",
    [
      [0, 1],
      [-1, 0],
      [0, -1],
      [1, 0],
    ],
  ],
  [
    "rhombus(radius: 1 m)",
    [
      [0, 1],
      [-1, 0],
      [0, -1],
      [1, 0],
    ],
  ],
  [
    "grid(2 m, rows: 3)",
    [
      [0, -2],
      [0, 0],
      [0, 2],
    ],
  ],
  [
    "helix(radius: 2 m, pitch: 6 m)",
    [
      [0.5, -0.866025403784, -0.5],
      [-0.5, 0.866025403784, 0.5],
    ],
  ],
  [
    "vee(sqrt(18) * 1 m)",
    [
      [0, 2],
      [-3, -1],
      [3, -1],
    ],
  ],
])("%s lies as its documentation says", (formation, offsets) => {
  expect(offsetsOf(formation, [offsets.length])).toEqual([offsets]);
});
