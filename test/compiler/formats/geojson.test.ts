import { expect, test } from "vitest";
import { readGeoShapes } from "../../../compiler/formats/geojson.ts";
import { readMap } from "../../../compiler/formats/map.ts";
import { expectRefusal, files, load, ORIGIN } from "./support.ts";

/** A closed ring from thousandths of a degree east and north of the origin. */
const ring = (...corners) =>
  [...corners, corners[0]].map(([east, north]) => [8.5 + east / 1000, 47.4 + north / 1000]);
const SQUARE = ring([0, 0], [1, 0], [1, 1], [0, 1]);
const polygon = (...coordinates) => ({ type: "Polygon", coordinates });
const feature = (geometry, properties) => ({ type: "Feature", geometry, properties });
const shapesOf = (value, height) =>
  readGeoShapes("file", files({ file: JSON.stringify(value) }), ORIGIN, { height });

test("corners are metres east and north of the origin", () => {
  // The series for the length of a degree on WGS 84.
  const cos = (multiple) => Math.cos(multiple * ORIGIN.latitude);
  const north = (111_132.92 - 559.82 * cos(2) + 1.175 * cos(4)) / 1000;
  const east = (111_412.84 * cos(1) - 93.5 * cos(3) + 0.118 * cos(5)) / 1000;
  const [{ outline }] = shapesOf(polygon(SQUARE));
  expect(outline.flat()).toEqual(
    [0, 0, east, 0, east, north, 0, north].map((metres) => expect.closeTo(metres, 2)),
  );
});

test("a feature's own height wins over the option, and one that is unknown has no top", () => {
  const heights = [12, "40 ft", null, 0];
  const collection = {
    type: "FeatureCollection",
    features: heights.map((height) => feature(polygon(SQUARE), { height })),
  };
  const tops = (height) => shapesOf(collection, height).map((shape) => shape.heights?.[1]);
  expect(tops(5)).toEqual([12, 12.192, 5, 5]);
  expect(tops()).toEqual([12, 12.192, undefined, undefined]);
});

test("holes, multipolygons and collections are kept", () => {
  const hole = ring([0.2, 0.2], [0.4, 0.2], [0.3, 0.4]);
  const geometries = [
    { type: "MultiPolygon", coordinates: [[SQUARE, hole], [SQUARE]] },
    polygon(hole),
  ];
  expect(
    shapesOf({ type: "GeometryCollection", geometries }).map(({ holes }) => holes?.length),
  ).toEqual([1, undefined, undefined]);
});

test("as a map, it has open ground around it, and needs an origin", () => {
  const text = JSON.stringify(polygon(SQUARE));
  const { min, max } = load.geo(text).bounds;
  expect([...min, ...max].map(Math.round)).toEqual([-50, -50, 0, 125, 161, 120]);
  expectRefusal(() => readMap("a.json", files({ "a.json": text }), {}), "needs an `origin`");
});

test.each([
  ["has its latitude first", polygon(SQUARE.map((corner) => corner.toReversed()))],
  ["more than 100 km from the origin", polygon(ring([0, 0], [9000, 0], [0, 1]))],
  ["not a longitude and a latitude", polygon([[2_683_000, 1_247_000]])],
  ["not WGS 84", { ...polygon(SQUARE), crs: { properties: { name: "EPSG:2056" } } }],
  ["crosses itself", polygon(ring([0, 0], [1, 1], [1, 0], [0, 1]))],
  ["outside the outline", polygon(SQUARE, ring([2, 2], [3, 2], [3, 3]))],
  ["(`mast`) is a `Point`", feature({ type: "Point", coordinates: [8.5, 47.4] }, { name: "mast" })],
  ["which is not a height", feature(polygon(SQUARE), { height: -3 })],
  ["no polygons", { type: "FeatureCollection", features: [] }],
])("it is refused: %s", (message, value) => expectRefusal(() => shapesOf(value), message));

test("a mistake in the JSON is placed", () => {
  expectRefusal(() => load.geo('{\n"type": "Polygon",\n}'), "`}` is not expected", 3);
  expectRefusal(() => load.geo("{\n“type”: 1}"), "`“type”: 1}` is not expected", 2);
});
