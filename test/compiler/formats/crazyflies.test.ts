import { expect, test } from "vitest";
import { expectRefusal, load } from "./support.ts";

const NAMED = `robots:
  cf9:
    enabled: true
    uri: radio://0/80/2M/E7E7E7E70A
    initial_position: [1, -0.5, 1e-3]
  cf5:
    enabled: false
  2:
    initial_position:
      - 0
      - 2
      - 0
`;
const NUMBERED = `crazyflies:
  - id: 26
    channel: 100
    initialPosition: [1.5, 1.5, 0.0]
  - id: 2
    channel: 80
    initialPosition: [0, 1, 0]
`;

test("Crazyswarm 2's enabled robots come in file order", () => {
  expect(load.crazyflies(NAMED)).toEqual([
    { name: "cf9", id: 10, uri: "radio://0/80/2M/E7E7E7E70A", position: [1, -0.5, 0.001] },
    { name: "2", position: [0, 2, 0] },
  ]);
});

test("Crazyswarm 1's addresses follow from ids and channels", () => {
  expect(load.crazyflies(NUMBERED)).toEqual([
    { name: "cf26", id: 26, uri: "radio://1/100/2M/E7E7E7E71A", position: [1.5, 1.5, 0] },
    { name: "cf2", id: 2, uri: "radio://0/80/2M/E7E7E7E702", position: [0, 1, 0] },
  ]);
});

test.each([NAMED, NUMBERED])("tabs and pasted spaces make no difference", (text) => {
  for (const [from, to] of [
    ["  ", "\t"],
    ["    ", "\t"],
    [": ", ":\u00a0"],
  ]) {
    expect(load.crazyflies(text.replaceAll(from, to))).toEqual(load.crazyflies(text));
  }
});

test("anchors and merges are followed", () => {
  const text =
    "spare: &spare {enabled: false, initial_position: [1, 2, 0]}\nrobots:\n  a: *spare\n  b: {<<: *spare, enabled: true}";
  expect(load.crazyflies(text)).toEqual([{ name: "b", position: [1, 2, 0] }]);
});

test.each([
  ["lists no robots", "image: lab.pgm"],
  ["no robot in the file is enabled", "robots:\n  a: {enabled: no}"],
  ["`cf9` is given twice", NAMED.replace("cf5", "cf9"), 6],
  ["`cf5` has no `initial_position`", NAMED.replace("false", "true"), 7],
  ["`enabled` must be", NAMED.replace("false", "flase"), 7],
  ["must be three numbers", NAMED.replace("-0.5", "-0,5"), 5],
  ["`.inf` in `initial_position`", NAMED.replace("-0.5", ".inf"), 5],
  ["two robots have the id 2", NUMBERED.replace("26", "2"), 5],
  ["as octal", NUMBERED.replace("26", "026"), 2],
  ["from 0 to 255", NUMBERED.replace("26", "256"), 2],
  ["nothing above is marked", "robots: *all", 1],
])("it is refused: %s", (message, text, line) =>
  expectRefusal(() => load.crazyflies(text), message, line),
);
