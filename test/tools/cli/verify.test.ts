import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { handPlan, route } from "../../support/hand-plan.ts";
import { polynomialCsv } from "../verify/files.ts";
import { codesOf, project } from "./skein.ts";

const FILES = {
  "east.csv": polynomialCsv(route(4, [0, 0, 1], [2, 0, 1])),
  "west.csv": polynomialCsv(route(4, [2, 0.3, 1], [0, 0.3, 1])),
};

test("a safe flight exits with 0, prints its figures and writes nothing", () => {
  const { run, contents } = project(FILES);
  const { status, stdout, stderr } = run("verify", "east.csv", "west.csv");
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/separation +30 cm +≥ 19 cm +24 cm +east and west at 2\.0 s/);
  expect(stdout).toMatch(/not checked +obstacles and bounds/);
  expect(contents(".")).toEqual(FILES);
});

test("an unsafe flight exits with 1, shows its row, and still gets figures and a replay", () => {
  const { run, read } = project(FILES);
  const { status, stdout, stderr } = run(
    "verify",
    "east.csv",
    "west.csv",
    "--separation",
    "40cm",
    "-o",
    "out",
  );
  expect(status).toBe(1);
  expect(stderr).toMatch(/robots-too-close[^]*east\.csv:2:1[^]*2 │ 4\.000000,[^]*west\.csv:2:1/);
  expect(stdout).toMatch(/not proven[^]*separation +30 cm +≥ 40 cm/);
  expect(read("out/replay.html")).toContain("east and west are 30 cm apart");
  expect(run("verify", "gone.csv", "-o", "out").stderr).toContain("stale-output");
});

test("--json gives the figures, and --offset may be repeated", () => {
  const skein = project(FILES);
  expect(
    skein.json("verify", "east.csv", "--offset", "(0, 0) m", "--offset", "(0, -50) cm"),
  ).toMatchObject({
    status: 0,
    stderr: "",
    ok: true,
    kind: "trajectories",
    robots: 2,
    duration: 4,
    proof: { separation: { value: 0.5 }, speed: { value: 0.75 } },
    files: [],
  });
});

test("what cannot be read, parsed or written exits with 2", () => {
  const newer = JSON.stringify({ ...handPlan([route(4, [0, 0, 0], [1, 0, 0])]), version: 2 });
  const skein = project({
    ...FILES,
    "plan.json": newer,
    "bad.csv": "t,x,y,z\n0,0,0,1\n1,a,0,1\n",
  });
  for (const [code, ...words] of [
    ["unreadable-file", "gone.csv", "-o", "out"],
    ["malformed-file", "bad.csv"],
    ["newer-format", "plan.json"],
    ["bad-usage", "east.csv", "--separation", "0.3"],
    ["unwritable-output", "east.csv", "-o", "west.csv"],
  ]) {
    const result = skein.json("verify", ...words);
    expect([result.status, ...codesOf(result)]).toEqual([2, code]);
  }
  expect(existsSync(skein.path("out"))).toBe(false);
});

test("a compiled plan is proven, with the figures that it records, until it is edited", () => {
  const skein = project();
  const { proof } = skein.json("compile", "hop.mission", "-o", "out");
  expect(skein.json("verify", "out/plan.json")).toMatchObject({ status: 0, kind: "plan", proof });
  const plan = JSON.parse(skein.read("out/plan.json"));
  plan.robots[0].pieces.at(-1).x[0] += 0.01;
  skein.write("edited.json", JSON.stringify(plan));
  expect(skein.json("verify", "edited.json")).toMatchObject({
    status: 1,
    diagnostics: [{ code: "discontinuity", file: "hop.mission", line: 16 }],
  });
});
