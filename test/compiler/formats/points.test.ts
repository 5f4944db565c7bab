import { expect, test } from "vitest";
import { expectRefusal, load } from "./support.ts";

test.each([
  "x,y,z\n1.5,-2,0.35\n3,4.25,1\n",
  "1.5,-2,0.35\n3,4.25,1",
  "1.5   -2  0.35\n3 4.25 1",
  "x\ty\tz\n1,5\t-2\t0,35\n3\t4,25\t1",
  "X;Y;Z\n1,5;-2;0,35\n3;4,25;1",
  "1,5;-2;0,35\n3;4,25;1",
  "sep=;\nx;y;z\n1.5;-2;0.35\n3;4.25;1",
  'x,y,z\n"1,5","-2","0,35"\n"3","4,25","1"',
  "Goals for 3 May,,\n,,\nx,y,z\n\n1.5,-2,0.35\n,,\n3,4.25,1,\n",
  "Goals\n\n1.5,-2,0.35\n3,4.25,1",
  "# x y z\n1.5 -2 0.35\n# a note\n3 4.25 1",
  'id,Z,note,Y,X\n1,0.35,"a, b\nc",-2,1.5\n2,1,,4.25,3',
  "a,1.5,-2,0.35\nb,3,4.25,1",
  ",x,y,z\n0,1.5,-2,0.35\n1,3,4.25,1",
  "x (cm),y [mm],z_m\n150,-2000,0.35\n300,4250,1",
  "x,y,z\ncm,cm,cm\n150,-200,35\n300,425,100",
  "x,y,z\n-,-,-\n1.5,-2,0.35\n3,4.25,1",
  "x,y,z,unit\n150,-200,35,cm\n300,425,100,cm",
  "x,y,z\n1.5 m,-2m,35 cm\n3 m,4.25 m,1 m",
  "East,North,Altitude\n1.5,−2,.35\n+3,425e-2,1.",
  "“x”, “y”, “z”\n1.5, -2, 0.35\n3, 4.25, 1",
  "x,y,z\n1.5,-2,0.35\nx,y,z\n3,4.25,1",
])("%j holds the same two points", (text) => {
  expect(load.points(text)).toEqual([
    [1.5, -2, 0.35],
    [3, 4.25, 1],
  ]);
});

test.each(["x,y\n1,2", "x,y,z\n1,2,", "x,y,velocity_z\n1,2,3"])("%j has no heights", (text) => {
  expect(load.points(text)).toEqual([[1, 2]]);
});

test("thousands may be grouped where the file shows how", () => {
  expect(load.points("x;y\n1.200,5;1.300")).toEqual([[1200.5, 1300]]);
});

test.each([
  ["x;y\n1.200;2,5", "`1.200` may mean 1.2 or 1200", 2],
  ["x,y\n1,5,2,5", "this row has 4 fields, but the header has 2", 2],
  ["1,5,2,5", "more than three columns", 1],
  ["x (cm),y\n1,2", "`y` has no unit", 1],
  ["Goals in cm\nx,y\n1,2", "by the title", 1],
  ["x (px),y (px)\n1,2", "`px` is not a unit", 1],
  ["start_x,start_y,goal_x,goal_y\n1,2,3,4", "may be the column `x`", 1],
  ["lat,lon\n47.4,8.5", "lacks `x` or `y`", 1],
  ["name,x,y\na,1,2\nb,3,4\nTotal,4,6", "a summary of the rows above", 4],
  ["name,x,y\na,-,-\nb,3,4", "`x` is `-`", 2],
  ["x,y,z\n1,2,3\n4,5", "`z` is missing", 3],
  ["x,y\n1,2\n#N/A,3", "`#N/A`, which is not a number", 3],
  ["1,2o.5x\n3,4", "not a number", 1],
  ["x,y\nNaN,2", "not a number", 2],
  ["x,y\n1e999,2", "too large", 2],
  ["x,y\n1e9,2", "not within 10,000 km", 2],
  ['x,y,name\n1,2,"a\n3,4,b', "does not end in a quote", 2],
  ["x,y\n", "no points"],
])("%j is refused: %s", (text, message, line) =>
  expectRefusal(() => load.points(text), message, line),
);
