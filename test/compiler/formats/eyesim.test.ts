import { expect, test } from "vitest";
import { expectRefusal, load } from "./support.ts";

/** Each straight wall's centre line, in whole millimetres. */
function walls({ shapes }) {
  return shapes
    .map(({ min, max }) => [...min.map((low) => low + 0.005), ...max.map((high) => high - 0.005)])
    .map((ends) => ends.map((metres) => Math.round(metres * 1000)).join(" "))
    .sort();
}

test("a world is in millimetres, with either way of giving its floor", () => {
  const world = load.world("floor 4000 3000\n0 100 2000 100 # a wall\n");
  expect(world.bounds).toEqual({ min: [0, 0, 0], max: [4, 3, 3] });
  expect(walls(world)).toEqual(["0 100 2000 100"]);
  expect(load.world("; old\nWidth\t4000\nheight 3000\n0 100 2000 100")).toEqual(world);
});

test("push and pop nest frames", () => {
  const text = "floor 9000 9000\npush 1000 0 90\npush 500 0 0\n0 0 200 0\npop\npop\n0 0 200 0";
  expect(walls(load.world(text))).toEqual(["0 0 200 0", "1000 500 1000 700"]);
});

test("a slanted wall is a thin prism along its segment", () => {
  const [{ outline }] = load.world("0 0 3000 4000").shapes;
  const inFrame = outline.map(([x, y]) =>
    [0.6 * x + 0.8 * y, 0.6 * y - 0.8 * x].map((part) => part.toFixed(3)).join(),
  );
  expect(inFrame).toEqual(["-0.005,-0.005", "5.005,-0.005", "5.005,0.005", "-0.005,0.005"]);
});

test.each([
  ["floor 10 10\n1 2 3\n", "`x1 y1 x2 y2`", 2],
  ["floor 10 10\nwall 1 2 3 4\n", "`wall` has no meaning", 2],
  ["floor -10 10\n", "at least 1 mm", 1],
  ["floor 10 10\npop\n", "has no `push`", 2],
])("the world %j is refused: %s", (text, message, line) =>
  expectRefusal(() => load.world(text), message, line),
);

test("a maze has its first line northmost, and a capital stands on a wall", () => {
  const maze = load.maze("100\n ___\n|s _|\n|S| |\n");
  expect(maze.bounds.max).toEqual([0.2, 0.2, 3]);
  expect(walls(maze)).toEqual([
    "0 0 0 200",
    "0 0 100 0",
    "0 200 200 200",
    "100 0 100 100",
    "100 100 200 100",
    "200 0 200 200",
  ]);
});

test("a maze's cell size may come first or last, and is 360 mm without", () => {
  const art = " ___\n|___|\n";
  expect(load.maze(`${art}360`)).toEqual(load.maze(art));
  expect(load.maze(`500\n${art}`).bounds.max).toEqual([1, 0.5, 3]);
});

test("a maze may be indented, or drawn with tabs of a width that its east wall shows", () => {
  const art = " _______\n|       |\n|_______|\n";
  expect(load.maze(art.replace(/^(?=.)/gm, "   "))).toEqual(load.maze(art));
  expect(load.maze(art.replace("       ", "\t"))).toEqual(load.maze(art));
});

test.each([
  [" ___\n|_|_|\n||__|\n", "in the middle of a cell", 3],
  [" ___\n|_x_|\n", "`x` has no meaning", 2],
  ["0.5\n ___\n|___|\n", "too small", 1],
  ["500\n ___\n|___|\n600\n", "second cell size", 4],
  [" ___\n|\t|\n", "drawn with tabs", 2],
])("the maze %j is refused: %s", (text, message, line) =>
  expectRefusal(() => load.maze(text), message, line),
);
