import { createHash } from "node:crypto";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { codesOf, HOP, project } from "./skein.ts";

/** Where a robot's pieces put it at a time. */
function poseAt(pieces, time) {
  let [index, local] = [0, time];
  while (index < pieces.length - 1 && local > pieces[index].duration)
    local -= pieces[index++].duration;
  return ["x", "y", "z", "yaw"].map((axis) =>
    pieces[index][axis].reduce((sum, coefficient, power) => sum + coefficient * local ** power, 0),
  );
}

test("it writes the trace of the plan and its report, and ends with where the replay is", () => {
  const { run, read, path, contents } = project();
  const { status, stdout, stderr } = run(
    "sim",
    "hop.mission",
    "-o",
    "flown",
    "--model",
    "kinematic",
  );
  expect([status, stderr]).toEqual([0, ""]);
  expect(Object.keys(contents("flown"))).toEqual(["replay.html", "report.json", "trace.csv"]);
  expect(fileURLToPath(/file:\S+(?=\n$)/.exec(stdout)[0])).toContain(path("flown/replay.html"));
  expect(read("flown/replay.html")).toMatch(/^<!doctype html>/i);

  run("compile", "hop.mission", "-o", "planned");
  const plan = JSON.parse(read("planned/plan.json"));
  const [header, ...rows] = read("flown/trace.csv")
    .trimEnd()
    .split("\n")
    .map((row) => row.split(","));
  expect(header).toEqual(["t", "robot", "x", "y", "z", "yaw"]);
  expect(rows.length).toBeGreaterThanOrEqual(2 * 20 * plan.duration);
  expect(Number(rows.at(-1)[0])).toBeCloseTo(plan.duration, 8);
  for (const [time, name, ...pose] of rows) {
    const planned = poseAt(plan.robots.find((robot) => robot.name === name).pieces, Number(time));
    pose.forEach((value, axis) => expect(Number(value)).toBeCloseTo(planned[axis], 5));
  }
  expect(JSON.parse(read("flown/report.json"))).toMatchObject({
    format: "skein-report",
    ok: true,
    planSha256: createHash("sha256").update(read("planned/plan.json")).digest("hex"),
    proof: plan.proof,
    collisions: [],
  });
});

test("the same source gives the same bytes, wherever it stands and however it is named", () => {
  const [here, there] = [project(), project({ "deep/down/hop.mission": HOP })];
  for (const command of ["compile", "sim"]) {
    expect(here.json(command, "hop.mission", "-o", "out").diagnostics).toEqual([]);
    there.run(command, there.path("deep/down/hop.mission"), "-o", "elsewhere");
  }
  const files = here.contents("out");
  expect(Object.keys(files)).toHaveLength(5);
  expect(there.contents("elsewhere")).toEqual(files);
});

test("files of a different plan in the same folder do not go unmentioned", () => {
  const { json } = project();
  const lower = ["--set", "height=50cm"];
  json("compile", "hop.mission");
  expect(json("sim", "hop.mission", ...lower)).toMatchObject({
    status: 0,
    diagnostics: [{ code: "stale-output", message: expect.stringContaining("plan.json") }],
  });
  expect(json("compile", "hop.mission").diagnostics).toMatchObject([
    { code: "stale-output", message: expect.stringContaining("replay.html") },
  ]);
  expect(codesOf(json("compile", "hop.mission", ...lower))).toEqual([]);
});

test("the replay lists the compiler's warnings", () => {
  const { run, read } = project({ "hop.mission": `let spare = 1 m\n${HOP}` });
  expect(run("sim", "hop.mission", "-o", "flown").status).toBe(0);
  expect(read("flown/replay.html")).toContain("`spare` is never used");
});
