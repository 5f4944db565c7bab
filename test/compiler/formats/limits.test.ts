import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { LIMITS } from "../../../compiler/formats/limits.ts";
import { expectRefusal, load, png, refusal } from "./support.ts";

const svg = (body) => `<svg>${body}</svg>`;
const levels = (count, line) =>
  Array.from({ length: count }, (_, level) => line(level + 1, level)).join("");
const star = Array.from({ length: 9000 }, (_, index) => {
  const [reach, angle] = [index % 2 ? 0.01 : 1e-6, (index / 9000) * 2 * Math.PI];
  return [8.5 + reach * Math.cos(angle), 47.4 + reach * Math.sin(angle)];
});

test.each([
  ["bytes in the file", () => load.points(Buffer.alloc(LIMITS.textBytes + 1, 32))],
  ["lines in the file", () => load.points(`1,2${"\n".repeat(LIMITS.lines)}`)],
  ["characters in this line", () => load.grid("0,".repeat(LIMITS.lineLength))],
  ["fields in the table", () => load.points(`1,2${",".repeat(999)}\n`.repeat(2001))],
  ["points in the file", () => load.points("1,2\n".repeat(LIMITS.points + 1))],
  ["samples in the trajectory", () => load.trajectory("1,2,3,4\n".repeat(LIMITS.samples + 1))],
  [
    "pieces in the trajectory",
    () => load.trajectory(`1${",0".repeat(32)}\n`.repeat(LIMITS.pieces + 1)),
  ],
  [
    "cells in a 999999 x 999999 map",
    () => load.grid("type octile\nheight 999999\nwidth 999999\nmap\n"),
  ],
  ["cells in a 99999 x 99999 map", () => load.image("P5 99999 99999 255\n")],
  ["cells in a 60000 x 60000 map", () => load.image(png({ width: 60_000, height: 60_000 }, [0]))],
  ["bytes of pixels", () => load.image(png({ width: 8192, height: 8192, colour: 6 }, [0]))],
  ["walls in the file", () => load.world("1 2 3 4\n".repeat(LIMITS.shapes + 1))],
  ["levels of nesting", () => load.geo("[".repeat(10_000))],
  ["keys and values", () => load.geo(`[${"1,".repeat(LIMITS.values)}1]`)],
  [
    "pairs of edges",
    () => load.geo(JSON.stringify({ type: "MultiPolygon", coordinates: [[star], [star], [star]] })),
  ],
  ["levels of nesting", () => load.crazyflies("[".repeat(10_000))],
  ["levels of nesting", () => load.crazyflies("- ".repeat(10_000))],
  ["levels of nesting", () => load.crazyflies("robots: &self {<<: *self}")],
  ["words, marks and gaps", () => load.crazyflies("]".repeat(100_000))],
  [
    "with those of its aliases",
    () =>
      load.crazyflies(
        `a0: &a0 {}\n${levels(30, (next, last) => `a${next}: &a${next} {<<: [*a${last}, *a${last}]}\n`)}robots: *a30`,
      ),
  ],
  ["groups within groups", () => load.outline(svg('<g a="/>">'.repeat(5000)))],
  ["groups within groups", () => load.outline(svg('<use id="self" href="#self"/>'))],
  [
    "elements in the drawing",
    () =>
      load.outline(
        svg(
          `<g id="a0"/>${levels(30, (next, last) => `<g id="a${next}">${`<use href="#a${last}"/>`.repeat(2)}</g>`)}`,
        ),
      ),
  ],
  [
    "lines and curves",
    () => load.outline(svg(`<path d="M0 0${"h1".repeat(LIMITS.segments + 1)}"/>`)),
  ],
])("too many %s are refused", (what, read) => {
  expect(refusal(read)).toMatchObject({
    code: "file-too-large",
    message: expect.stringContaining(what),
  });
});

test("the manual gives every limit that counts something", () => {
  const manual = readFileSync(new URL("../../../docs/files.md", import.meta.url), "utf8");
  const section = manual.slice(manual.indexOf("\n## Limits"));
  for (const [name, limit] of Object.entries(LIMITS)) {
    if (limit < 1 || name === "distance" || name === "reach") continue;
    const shown = name.endsWith("Bytes") ? `${limit / 2 ** 20} MiB` : limit.toLocaleString("en");
    expect(section, name).toMatch(new RegExp(` ${shown},? `));
  }
});

test("a PNG is not unpacked beyond its stated size", () => {
  const bomb = png({ width: 10, height: 10 }, Buffer.alloc(2 ** 24));
  expectRefusal(() => load.image(bomb), "more pixels than its header says");
});

test("XML entities are never expanded", () => {
  const entities = levels(30, (next, last) => `<!ENTITY a${next} "&a${last};&a${last};">`);
  const drawing = svg('<title>&a30;</title><circle r="1"/>');
  expect(load.outline(`<!DOCTYPE svg [<!ENTITY a0 "ha">${entities}]>${drawing}`)).toEqual(
    load.outline(svg('<circle r="1"/>')),
  );
});

test.each([
  [
    "MovingAI",
    () =>
      load.grid(
        `type octile\nheight 4096\nwidth 4096\nmap\n${`${".".repeat(4095)}@\n`.repeat(4096)}`,
      ),
  ],
  [
    "PNG",
    () =>
      load.image(
        png(
          { width: 4096, height: 4096 },
          Buffer.alloc(4097 * 4096, `00${"fe".repeat(4095)}00`, "hex"),
        ),
      ),
  ],
])("a 4096 x 4096 %s map loads", (_, read) => {
  const [{ size, runs }] = read().shapes;
  expect(size).toEqual([4096, 4096]);
  expect(runs).toEqual(Array.from({ length: 8192 }, (_, index) => (index % 2 ? 1 : 4095)));
});
