import { expect, test } from "vitest";
import { missionOf, SPELLINGS, useEditor, WORLD } from "./editor.ts";

const editor = useEditor();
const labelsAt = async (text) =>
  (await editor.open(text).ask("completion")).map(({ label }) => label);

test.each([
  ["‸", ["drones", "carts", "all", "together", "require", "on"], ["room", "land"]],
  ["together {\n ‸\n }", ["drones", "sequence"], ["require"]],
  ["drones ‸", ["takeoff", "move", "land"], ["drones"]],
  ["carts[0] ‸", ["move", "follow"], ["takeoff"]],
  ["all ta‸", ["move"], ["takeoff"]],
  ["for cart in carts { cart ‸ }", ["move"], ["takeoff"]],
  [
    "drones move to (1, 1) m { speed: 1 m/s, ‸, face: path }",
    ["planner", "formation"],
    ["speed", "face", "swath"],
  ],
  ["drones takeoff to 1 m {\n ‸\n }", ["speed", "within"], ["planner"]],
  [
    "drones move to (1, 1) m { planner: ‸ }",
    ["rrt", "lacam"],
    ["primitives", "orca", "circle", "sin"],
  ],
  ["carts move to (1, 1) m { planner: p‸ }", ["primitives"], ["min_snap"]],
  ["carts move to (1, 1) m { avoid: [orca(), ‸", ["wall_follow", "shells"], ["rrt", "direct"]],
  ["drones move to (1, 1) m { planner: rrt_star(‸", ["step", "iterations"], ["paths"]],
  ["drones move to (1, 1) m { face: ‸ }", ["path"], ["rrt"]],
  ["drones form ‸", ["circle", "grid"], ["rrt"]],
  [
    "let gap = 1 m\n for side in [1, 2] {\n drones move to [for i in 0..2: (‸",
    ["gap", "side", "i", "cos"],
    ["orca"],
  ],
  ["sequence {\n let inner = 1 m\n }\n drones takeoff to ‸", ["pi"], ["inner"]],
  ['drones light "r‸', ["red", "teal"], ["drones"]],
])("in `%s`", async (body, offered, withheld) => {
  const labels = await labelsAt(missionOf(body));
  expect(labels).toEqual(expect.arrayContaining(offered));
  expect(labels.filter((label) => withheld.includes(label))).toEqual([]);
});

test.each([
  [missionOf("drones takeoff to 1 ‸"), "mm cm m km ft"],
  [missionOf("drones hold 2‸ s"), ""],
  [missionOf("drones hold 2m‸"), "ms s min h"],
  [missionOf("drones move to [(1, 1), (2, 1)] ‸"), "mm cm m km ft"],
  [missionOf("drones hold 2 s { spin: 10 ‸ }"), "deg/s rad/s"],
  [missionOf("drones land { speed: 1 km/‸ }"), "km/h"],
  [missionOf("require duration <= 3 ‸"), "ms s min h"],
  [missionOf("require ‸"), "separation clearance duration"],
  [missionOf("on ‸"), "battery link_lost"],
  [missionOf("drones move to (1, 1) m { assign: ‸ }"), "order nearest"],
  [missionOf("drones move to drones[0..1].‸"), "count starts"],
  [missionOf("drones land // the ‸"), ""],
  [`${WORLD}mission test on ‸`, "room"],
  [`${WORLD}swarm more {\n  vehicle: ‸\n}`, "crazyflie px4_quad eyebot rover"],
  [`${WORLD}swarm more { vehicle: rover, ‸`, "count start heading links"],
  [`${WORLD}let x = drones.starts[0].‸`, "x y"],
  [`${WORLD}let ‸`, ""],
  [`${WORLD}sw‸`, "import let param fn map vehicle swarm formation target avoidance mission"],
])("exactly what fits, case %#", async (text, labels) => {
  expect((await labelsAt(text)).join(" ")).toBe(labels);
});

test("a function's parameters are in scope in its body, and types after their colons", async () => {
  expect(await labelsAt("formation ring(gap: length) for i of n =\n  ‸")).toEqual(
    expect.arrayContaining(["gap", "i", "n"]),
  );
  expect(await labelsAt("fn twice(x: ‸")).toEqual(expect.arrayContaining(["length", "point"]));
});

test("what is of the right type comes first, and has its documentation", async () => {
  const items = await editor
    .open(`let a = 2 s\n/// Cruising.\nlet z = 1 m\n${missionOf("drones takeoff to ‸")}`)
    .ask("completion");
  const [first] = items.toSorted((one, other) => one.sortText.localeCompare(other.sortText));
  expect(first).toMatchObject({ label: "z", documentation: { value: "Cruising." } });
});

test("paths lead from the file", async () => {
  for (const name of ["lab/walls.mission", "lab/goals.csv", "lab/maps/a.map"])
    editor.save(name, "");
  expect(await labelsAt('import "lab/‸')).toEqual(["maps/", "walls.mission"]);
  expect(await labelsAt('let goals = load_points("lab/g‸")')).toEqual(["goals.csv", "maps/"]);
  expect(await labelsAt('import "absent/‸"')).toEqual([]);
});

test.each(SPELLINGS)("an item replaces the word that is being typed, in %s", async (_, spell) => {
  const buffer = editor.open(spell('let a = ["#", circle(rad‸)]\n'));
  const item = (await buffer.ask("completion")).find(({ label }) => label === "radius");
  expect(buffer.edited([item.textEdit])).toBe(spell('let a = ["#", circle(radius: )]\n'));
});

test("typing a `/` that divides brings up no list", async () => {
  const context = { triggerKind: 2, triggerCharacter: "/" };
  expect(await editor.open("let a = 4 /‸").ask("completion", { context })).toEqual([]);
});

test.each([
  ["let a = cylinder((0, ‸", "centre"],
  ["let a = cylinder((0, 0) m, ‸", "radius"],
  ["let a = cylinder((0, 0) m, height: 1 ‸, radius: 1 m)", "height"],
  ["fn f(near: length, far: length) = near\nlet a = f(1 m, ‸)", "far"],
  [missionOf("drones takeoff to ‸"), "height"],
])("signature help knows the parameter in `%s`", async (text, name) => {
  const { signatures, activeParameter } = await editor.open(text).ask("signatureHelp");
  const [{ label, parameters }] = signatures;
  expect(label.slice(...parameters[activeParameter].label)).toMatch(new RegExp(`^${name}\\??: `));
});
