import { describe, expect, test } from "vitest";
import { readMap } from "../../../compiler/formats/map.ts";
import { draw, expectRefusal, files, load, ORIGIN, refusal, SAMPLES } from "./support.ts";

const HEADER = "type octile\nheight 2\nwidth 4\nmap\n";
const mapOf = (file, options) =>
  readMap("file", files({ file, "lab.pgm": "P2 1 1 255 254" }), options);

describe("a MovingAI map", () => {
  test("has its first row northmost and its corner at the origin", () => {
    const map = mapOf(`${HEADER}@OTW\n.GS@\n`, { cell: 0.5, height: 2 });
    expect(draw(map)).toEqual(["####", "...#"]);
    expect(map.bounds).toEqual({ min: [0, 0, 0], max: [2, 1, 2] });
  });

  test.each([
    [`${HEADER}....\n...\n`, "this row has 3 cells", 6],
    [`${HEADER}....\n`, "the map has 1 rows", 5],
    [`${HEADER}....\n....\n....\n`, "more rows", 7],
    [`${HEADER}....\n..x.\n`, "`x` is not a kind of terrain", 6],
    ["type octile\nheight 2\nmap\n", "no `width`", 3],
    ["type octile\nheight -2\n", "does not belong in the header", 2],
    ["type octile\nheight 0\nwidth 4\nmap\n", "is empty", 4],
  ])("%j is refused: %s", (text, message, line) =>
    expectRefusal(() => load.grid(text), message, line),
  );

  test.each([undefined, 0, -1, NaN, Infinity])("needs a usable cell, not %s", (cell) => {
    expect(refusal(() => mapOf(`${HEADER}....\n....`, { cell })).code).toBe("bad-load-option");
  });
});

describe("a scenario", () => {
  const row = (...cells) => `0\ta.map\t${cells.join("\t")}\t3.5\n`;
  const text = `version 1\n${row(4, 3, 0, 0, 3, 2)}${row(4, 3, 2, 0, 1, 2)}`;

  test("puts robots at cell centres, counting rows from the north", () => {
    expect(load.scenario(text, 1)).toEqual({ starts: [[0.5, 2.5]], goals: [[3.5, 0.5]] });
    expect(load.scenario(text).starts).toHaveLength(2);
  });

  test.each([
    text.replaceAll("\t", " ").replaceAll("a.map", "my lab.map"),
    text.replaceAll("\t", ","),
    text.replaceAll("\t", ";").replaceAll("3.5", "3,5"),
  ])("may be written %j", (variant) => expect(load.scenario(variant)).toEqual(load.scenario(text)));

  test.each([
    [row(4, 3, 1, 0, 3, 2), 1, "the start cell (1, 0) is blocked"],
    [row(4, 3, 0, 0, 4, 2), 1, "the goal cell (4, 2) is off the map"],
    [row(8, 8, 0, 0, 3, 2), 1, "for a map of 8 x 8 cells"],
    [row(4, 3, 0, 0, 3), 1, "this one has 8"],
    [text, 3, "has only 2"],
    [text, 0.5, "whole number"],
  ])("%j of %d is refused: %s", (file, count, message) =>
    expectRefusal(() => load.scenario(file, count), message),
  );
});

describe("a voxel map", () => {
  const text = "1,0,0\n0,0,0\n\n0,0,0\n0,1,1\n";

  test("has its first row southmost and its first layer on the floor", () => {
    const map = load.grid(text);
    expect(draw(map)).toEqual([".##", "...", "...", "#.."]);
    expect(map.bounds).toEqual({ min: [0, 0, 0], max: [3, 2, 2] });
  });

  test("turns a closed outer ring into its bounds, and leaves the cells in place", () => {
    const map = load.grid("1,1,1,1\n1,0,1,1\n1,1,1,1\n");
    expect(draw(map)).toEqual([".#"]);
    expect(map.bounds).toEqual({ min: [1, 1, 0], max: [3, 2, 1] });
    expect(map.shapes[0].origin).toEqual([1, 1, 0]);
  });

  test.each([
    text.replaceAll(",", ";").replace("\n\n", "\n;;\n"),
    text.replaceAll(",", "\t"),
    `sep=,\nLab 1,,\n\n${text}`,
    text.replace(/\d/g, "$&E+00"),
    text.replaceAll(",", ", "),
    text.replace(/\d/g, '"$&"'),
    text.replace(/\d/g, "$&.00"),
    text.replace(/\d/g, "$&.000000000000000000e+00"),
    `# lab\n${text.replace("\n\n", "\n\n\n")}`,
  ])("may be written %j", (variant) => expect(load.grid(variant)).toEqual(load.grid(text)));

  test.each([
    ["#DIV/0!,0\n0,0\n", "`#DIV/0!` is not a cell", 1],
    ["NaN,0\n0,0\n", "`NaN` is not a cell", 1],
    ["NaN 0 0\n0 0 0\n", "`NaN` is not a cell", 1],
    ["0,0\n0,2\n", "`2` is not a cell", 2],
    ["0,0\n0,10\n", "`10` is not a cell", 2],
    ["0,0\n0,0.01\n", "`0.01` is not a cell", 2],
    ["0,0,0\n0,,0\n", "is empty", 2],
    ["0,0\n0,0,0\n", "this row has 3 cells", 2],
    ["0,0\n0,0\n\n0,0\n", "this layer has 1 rows", 4],
    ["0,0\n\n0,0\n\n0,0\n", "one layer or many", 2],
  ])("%j is refused: %s", (file, message, line) =>
    expectRefusal(() => load.grid(file), message, line),
  );
});

describe("a map's format", () => {
  const told = ["world", "maze", "ROS", "GeoJSON"];
  test.each(SAMPLES.filter(([name]) => told.includes(name)))(
    "is told by content: %s",
    (name, read, text) => {
      const expected = name === "ROS" ? read(text, "P2 1 1 255 254") : read(text);
      expect(mapOf(text, { origin: ORIGIN })).toEqual(expected);
    },
  );

  test.each([
    ["version 1\n", "a scenario, not a map"],
    ["world small.maz\nS4 S 90\n", "an EyeSim scene"],
    ["P2 1 1 255 0", "an image alone"],
    ["hello", "no map format starts with `hello`"],
  ])("%j is not one: %s", (text, message) =>
    expectRefusal(() => mapOf(text, { cell: 1 }), message),
  );
});
