import { describe, expect, test } from "vitest";
import { expectRefusal, load, POLYNOMIAL_HEADER as HEADER, valueAt } from "./support.ts";

describe("polynomials", () => {
  const padded = (terms) => Array.from({ length: 8 }, (_, power) => terms[power] ?? 0);
  // The second piece does not start where the first ends.
  const pieces = [
    { duration: 1.5, x: [1, 2, 3, 4, 5, 6, 7, 0.25], y: [0], z: [0.5, 0, -0.125], yaw: [0, 1] },
    { duration: 2, x: [9], y: [-1, 0.5], z: [0], yaw: [0] },
  ];
  const rows = pieces
    .map(({ duration, x, y, z, yaw }) => [duration, ...[x, y, z, yaw].flatMap(padded)])
    .join("\n");
  const text = `${HEADER}\n${rows}`;
  const columns = (change) =>
    text
      .split("\n")
      .map((line) => change(line.split(",")).join())
      .join("\n");

  test.each(
    Object.entries({
      "a header": text,
      "no header": rows,
      "commas at the ends of lines": text.replace(/$/gm, ","),
      "those and no header": rows.replace(/$/gm, ","),
      "a comment for a header": `# ${text}`,
      capitals: text.toUpperCase(),
      "negative zeros": text.replace(/,0(?=,)/g, ",-0.000000"),
      "decimal commas": text.replaceAll(",", ";").replaceAll(".", ","),
      "reordered columns": columns((fields) => fields.toReversed()),
    }),
  )("with %s are read as they stand", (_, file) => {
    expect(load.trajectory(file)).toEqual({ kind: "polynomial", start: 0, pieces });
  });

  test("may leave out yaw", () => {
    const level = pieces.map((piece) => ({ ...piece, yaw: [0] }));
    expect(load.trajectory(columns((fields) => fields.slice(0, 25))).pieces).toEqual(level);
  });

  test.each([
    ["duration must be from", text.replace("1.5", "0"), 2],
    ["duration must be from", text.replace("1.5", "-1"), 2],
    ["`yaw^7` is missing", text.slice(0, -2), 3],
    ["this row has 32 fields", rows.slice(0, -2), 2],
    ["7 is the highest power", text.replace("y^7", "y^7,y^8"), 1],
    ["`y^6` twice", text.replace("y^7", "y^6"), 1],
    ["`ms` is not a unit", text.replace("duration", "duration (ms)"), 1],
    ["too large for a piece", text.replace("0.25", "1e300"), 2],
    ["is not a trajectory's", text.replaceAll("^", "_c"), 1],
    ["no rows", HEADER],
  ])("are refused: %s", (message, file, line) =>
    expectRefusal(() => load.trajectory(file), message, line),
  );
});

describe("samples", () => {
  const CLEAN = "t,x,y,z\n0.25,1,2,0\n1.5,1,2,0.75\n3,2.5,2,0.75\n";
  const ends = ({ pieces }, axis) => pieces.map((piece) => valueAt(piece[axis], piece.duration));

  test("start at the first one's time, and pass through them all", () => {
    const file = load.trajectory(CLEAN);
    expect(file).toMatchObject({
      kind: "sampled",
      start: 0.25,
      pieces: [{ duration: 1.25 }, { duration: 1.5 }],
    });
    expect(["x", "y", "z"].flatMap((axis) => ends(file, axis))).toEqual(
      [1, 2.5, 2, 2, 0.75, 0.75].map((value) => expect.closeTo(value, 12)),
    );
  });

  test.each([
    "0.25,1,2,0\n1.5,1,2,0.75\n3,2.5,2,0.75",
    "Time [msec],x [m],y [m],z [m],Red,Green,Blue\n250,1,2,0,255,0,0\n1500,1,2,0.75,0,0,0\n3000,2.5,2,0.75,0,0,9",
    "Time_msec,x_m,y_m,z_m\n250,1,2,0\n1500,1,2,0.75\n3000,2.5,2,0.75",
    "Flight 3\nZ (cm);Y (cm);X (cm);Time (s);vx\n0;200;100;0,25;9\n75;200;100;1,5;9\n75;200;250;3;9",
    "t,x,y,z,yaw\n0.25,1,2,0,\n1.5,1,2,0.75,\n1.5,1,2,0.75,\n3,2.5,2,0.75,",
  ])("may be written %j", (text) => expect(load.trajectory(text)).toEqual(load.trajectory(CLEAN)));

  test("with no column but t, x and y are on the floor", () => {
    expect(load.trajectory("t,x,y\n0,0,0\n1,1,1").pieces[0].z).toEqual([0]);
  });

  test.each([
    ["yaw", [3, -3, -2], [2 * Math.PI - 3, 2 * Math.PI - 2]],
    ["yaw", [5, 7, 9], [7, 9]],
    ["Yaw [deg]", [350, 10, 90], [370, 450].map((degrees) => (degrees * Math.PI) / 180)],
    ["yaw°", [0, 720, 0], [4 * Math.PI, 0]],
  ])("`%s` of %j is unwrapped only if it was wrapped", (title, angles, expected) => {
    const file = load.trajectory(
      `t,x,y,z,${title}\n${angles.map((angle, time) => `${time},0,0,1,${angle}`).join("\n")}`,
    );
    expect(ends(file, "yaw")).toEqual(expected.map((angle) => expect.closeTo(angle, 9)));
  });

  test.each([
    ["t,x,y,z\n1,0,0,0\n0,1,0,0", "goes back from 1 s to 0 s", 3],
    ["t,robot,x,y,z\n0,a,0,0,0\n0,b,1,0,0", "both are at 0 s", 3],
    ["t,x,y,z\n0,0,0,0", "two times or more"],
    ["t,x,y,z,yaw\n0,0,0,0,0\n1,0,0,0,90", "in degrees or in radians", 3],
    ["t,time,x,y,z\n0,0,0,0,0", "both name the column `t`", 1],
    ["t (frames),x,y,z\n0,0,0,0", "`frames` is not a unit", 1],
    ["Times in ms\nt,x,y,z\n0,0,0,0", "by the title", 1],
    ["t,x,y,Höhe\n0,0,0,1\n1,0,0,2", "no heights", 1],
    ["x,y,z,yaw\n0,0,0,0\n1,0,0,0", "is not a trajectory's", 1],
    ["0,0,1\n1,0,1", "3 numbers, and no header", 1],
    ["0,0,0,0,255,0,0\n250,0,0,1,255,0,0", "7 numbers, and no header", 1],
  ])("%j is refused: %s", (text, message, line) =>
    expectRefusal(() => load.trajectory(text), message, line),
  );
});
