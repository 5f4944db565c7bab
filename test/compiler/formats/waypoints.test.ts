import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readWaypoints } from "../../../compiler/formats/waypoints.ts";
import { eastNorth } from "../../support/earth.ts";
import { needsShared, sharedPath } from "../../support/shared.ts";

const SITE = [47.397742, 8.545594, 488];
const site = {
  latitude: (SITE[0] * Math.PI) / 180,
  longitude: (SITE[1] * Math.PI) / 180,
  altitude: 488,
};
const read = (text, origin = site) => readWaypoints("a", () => Buffer.from(text), origin);
const sample = (name) => readFileSync(sharedPath("data", "qgc", name));
const wpl = (...rows) =>
  [
    "QGC WPL 110",
    "0 1 0 16 0 0 0 0 47.4 8.5 488 1",
    ...rows.map((row, at) => `${at + 1} 0 ${row} 1`),
  ].join("\n");
const HERE = "0 0 0 nan 47.398 8.546";

test.for([
  ["MC_mission_box.plan", 6],
  ["qgroundcontrol_sample.plan", 4],
  ["qgroundcontrol_sample_with_survey.plan", 8],
])("%s gives its waypoints, where WGS 84 has them", ([name, count], context) => {
  needsShared(context);
  const points = read(sample(name));
  const items = JSON.parse(sample(name)).mission.items.flatMap(
    (each) => each.TransectStyleComplexItem?.Items ?? each,
  );
  const { params } = items.findLast(({ command }) => command === 16);
  expect(points).toHaveLength(count);
  expect(points).toContainEqual(
    [...eastNorth(SITE, params.slice(4)), params[6]].map((each) => expect.closeTo(each, 2)),
  );
});

test("a first row that is no home is kept, and a scan with no waypoints is refused", (context) => {
  needsShared(context);
  const text = sample("mission_planner_sample.txt");
  expect(read(text, { ...site, altitude: 0 }).map(([, , z]) => z)).toEqual([15, 15, 15]);
  expect(() => read(text)).toThrow("item 0 is 473 m below the map's floor");
  expect(() => read(sample("qgroundcontrol_sample_with_structured_scan.plan"))).toThrow(
    /item 2 is a `StructureScan`/,
  );
});

test("heights go by their frames, a landing is the point above it, and a return ends the path", () => {
  const rows = [
    "3 22 0 0 0 0 0 0 5",
    `3 16 ${HERE} 10`,
    "2 178 1 5 -1 0 0 0 0",
    `0 16 ${HERE} 500`,
  ];
  const points = read(
    wpl(...rows, "3 21 0 0 0 0 47.399 8.546 0", "2 20 0 0 0 0 0 0 0", `3 16 ${HERE} 30`),
  );
  expect(points.map(([, y, z]) => [Math.round(y), z]).join(" ")).toBe("29,10 29,12 140,12");
});

test.each([
  ["x,y\n1,2", /neither a `.plan` nor/],
  ['{"type": "FeatureCollection"}', /not a QGroundControl plan/],
  ['{"fileType": "Plan", "version": 2, "mission": {"items": []}}', /version `2`/],
  ['{"fileType": "Plan", "version": 1, "mission": {"items": [null]}}', /item 1 needs a `command`/],
  [wpl(), /no waypoints/],
  [wpl("3 16 0 0 0 47.398 8.546 10"), /12 fields, and this one has 11/],
  [wpl(`3 16 ${HERE} 10,5`), /`10,5` is not a number/],
  [wpl(`3 16 ${HERE} 10`).replace("\n1 0", "\n2 0"), /row 1, and is numbered 2/],
  [wpl(`1 16 ${HERE} 10`), /frame 1/],
  [wpl(`3 34 ${HERE} 10`), /command 34/],
  [wpl("2 177 1 3 0 0 0 0 0"), /is a jump/],
  [wpl("3 16 0 0 0 0 473980000 85460000 10"), /no latitude and longitude in degrees/],
  [wpl("3 16 0 0 0 0 8.546 47.398 10"), /km from the map's origin/],
])("%j is refused", (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test("a height above the sea needs the origin's", () => {
  expect(() => read(wpl(`0 16 ${HERE} 500`), { ...site, altitude: undefined })).toThrow(
    /origin has no altitude/,
  );
});
