import { expect, test } from "vitest";
import { expectRefusal, load } from "./support.ts";

const svg = (body) => `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100">${body}</svg>`;
const outline = (body, count, width) => load.outline(svg(body), count, width);
const near = (points) => points.map((point) => point.map((value) => expect.closeTo(value, 3)));
const SQUARE = '<rect x="10" y="10" width="20" height="20"/>';

test("a closed shape is centred, scaled to the width and sampled evenly, with its top to the north", () => {
  expect(outline(SQUARE, 8, 2)).toEqual(
    near([
      [-1, 1],
      [0, 1],
      [1, 1],
      [1, 0],
      [1, -1],
      [0, -1],
      [-1, -1],
      [-1, 0],
    ]),
  );
});

test("an open path has a point at each end", () => {
  expect(outline('<path d="M0 0v10h10"/>', 3, 2)).toEqual(
    near([
      [-1, 1],
      [-1, -1],
      [1, -1],
    ]),
  );
});

test("a circle's points are at equal angles", () => {
  const angles = Array.from({ length: 7 }, (_, index) => (-2 * Math.PI * index) / 7);
  expect(outline('<circle r="5"/>', 7, 2)).toEqual(
    near(angles.map((angle) => [Math.cos(angle), Math.sin(angle)])),
  );
});

test("shapes share the points by length, and always get the count asked for", () => {
  const body = '<circle r="10"/><circle r="20"/>';
  expect(outline(body, 30, 2).filter((point) => Math.hypot(...point) < 0.75)).toHaveLength(10);
  for (let count = 1; count < 40; count++) {
    const points = outline(`${body}<path d="M30 0h9M30 5h9M30 0v5"/>`, count);
    expect(new Set(points.map(String)).size).toBe(count);
  }
});

test.each([
  '<polygon points="0,0 4,0 4,4 0,4"/>',
  '<path d="m0 0 4 0V4H0z"/>',
  '<g transform="translate(5) rotate(90)"><path transform="scale(2 1)" d="M0 4V0h2v4z"/></g>',
  `<defs><g id="a">${SQUARE}</g></defs><use href="#a" x="7"/>`,
  `<rect width="100%" height="100%" fill="white"/>${SQUARE}`,
  `<style>.off{display:none}</style><circle class="off" r="9"/><circle style="opacity:0" r="9"/>${SQUARE}`,
  `${SQUARE}${SQUARE}<text> </text><!-- <g> -->`,
])("%s is the same square", (body) => expect(outline(body)).toEqual(near(outline(SQUARE))));

test.each([
  ["<text>Hi</text>", "has text"],
  ['<image href="a.png"/>', "no visible paths"],
  ['<path d="M0 0v9"/>', "no width"],
  ['<path d="M0 0L1"/>', "the path is not valid"],
  ['<circle r="-1"/>', "not a usable length"],
  ['<circle r="1" transform="turn(3)"/>', "not a transform"],
  ['<use href="other.svg#a"/>', "not an element of this drawing"],
  ["<g>", "not valid XML"],
])("%s is refused: %s", (body, message) => expectRefusal(() => outline(body), message));
