import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { validateMission, validatePlan } from "../../../compiler/ir/validate.ts";
import { auditPlan } from "../../support/audit.ts";
import { codesOf, HOP, project } from "./skein.ts";

const IS_WINDOWS = process.platform === "win32";
const INTO_THE_POST = HOP.replace("[(0, 1), (1, 1)]", "[(0, 1), (2, 2)]");

test("it writes an IR and a safe plan to out/NAME, and sums them up", () => {
  const { run, read, contents } = project();
  const { status, stdout, stderr } = run("compile", "hop.mission");
  expect([status, stderr]).toEqual([0, ""]);
  expect(Object.keys(contents("out/hop"))).toEqual(["ir.json", "plan.json"]);
  const plan = validatePlan(JSON.parse(read("out/hop/plan.json")));
  expect(validateMission(JSON.parse(read("out/hop/ir.json")))).toEqual(plan.mission);
  expect(auditPlan(plan).violations).toEqual([]);

  expect(stdout).toMatch(/^✓ hop is proven: 2 robots/);
  expect(stdout).toMatch(/ 15 {2}pair move to \[\(0, 1\), \(1, 1\)] m .* s {2}straight +proven\n/);
  expect(stdout).toMatch(/separation +1 m +≥ \S+ cm +94 cm +pair\[0] and pair\[1]/);
  expect(stdout).toMatch(/speed +\S+ m\/s +≤ 1 m\/s/);
  expect(stdout).toMatch(/plan\.json +\S+ k?B\n$/);
});

test("--set and --seed reach the plan, and --json describes it", () => {
  const { json, read } = project();
  const flags = ["-o", "a/b c", "--set", "height=9m", "--set", "height=150cm", "--seed", "7"];
  const result = json("compile", "hop.mission", ...flags);
  const plan = JSON.parse(read("a/b c/plan.json"));
  expect(result).toMatchObject({ status: 0, ok: true, mission: "hop", seed: 7, robots: 2 });
  expect(result).toMatchObject({ duration: plan.duration, proof: plan.proof });
  expect(result.legs.map(({ line }) => line)).toEqual([14, 15, 16]);
  expect(result.files.map(read)).toHaveLength(2);
  expect(plan.seed).toBe(7);
  expect(plan.mission.body[0].arguments.height.value.value).toBe(1.5);
});

test("of several missions, one must be chosen", () => {
  const second = "mission rise on room {\n  pair takeoff to 1 m\n  pair land\n}\n";
  const { json, read } = project({ "two.mission": HOP + second, "none.mission": "" });
  const several = json("compile", "two.mission");
  expect([several.status, ...codesOf(several)]).toEqual([2, "several-missions"]);
  const none = json("compile", "none.mission");
  expect([none.status, ...codesOf(none)]).toEqual([1, "no-mission"]);
  expect(json("compile", "two.mission", "--mission", "rise").status).toBe(0);
  expect(JSON.parse(read("out/two-rise/ir.json")).name).toBe("rise");
});

test("a refused mission writes nothing, and says so if older files remain", () => {
  const { json, path, write, contents } = project({ "hop.mission": INTO_THE_POST });
  const refused = json("compile", "hop.mission");
  expect(refused).toMatchObject({ status: 1, ok: false, files: [], diagnostics: [{ line: 15 }] });
  expect(existsSync(path("out"))).toBe(false);

  write("hop.mission", HOP);
  json("compile", "hop.mission");
  const before = contents("out/hop");
  write("hop.mission", INTO_THE_POST);
  const again = json("sim", "hop.mission");
  expect(again.status).toBe(1);
  expect(again.diagnostics.at(-1)).toMatchObject({
    code: "stale-output",
    message: expect.stringContaining("ir.json and plan.json"),
  });
  expect(contents("out/hop")).toEqual(before);
});

test.each([
  ["hop.mission", "it is not a folder"],
  ["hop.mission/below", "`hop.mission` is not a folder"],
  ["taken", "it is a folder, not a file"],
])("-o %s cannot be written", (folder, reason) => {
  const { json, read } = project({ "hop.mission": HOP, "taken/plan.json/keep": "" });
  expect(json("compile", "hop.mission", "-o", folder)).toMatchObject({
    status: 2,
    diagnostics: [{ code: "unwritable-output", message: expect.stringContaining(reason) }],
  });
  expect(read("hop.mission")).toBe(HOP);
});

test.skipIf(IS_WINDOWS)(
  "a disk that fills during the second file leaves both earlier files whole",
  () => {
    const { run, shell, contents } = project();
    run("compile", "hop.mission", "-o", "out");
    const before = contents("out");
    const kibibytes = Math.ceil(before["ir.json"].length / 1024) + 1;
    const limit = `trap '' XFSZ; ulimit -f ${kibibytes};`;
    const { status, stderr } = shell(`${limit} skein compile hop.mission -o out --set height=50cm`);
    expect(status).toBe(2);
    expect(stderr).toContain("cannot write to `out/plan.json`");
    expect(contents("out")).toEqual(before);
  },
);

test.skipIf(IS_WINDOWS)(
  "a kill leaves earlier files whole, and the next run clears up after it",
  () => {
    const { run, shell, write, path, contents } = project();
    run("compile", "hop.mission", "-o", "out");
    const before = contents("out");
    write(
      "kill.cjs",
      'let files = 0; require("fs").fsyncSync = () => ++files === 2 && process.kill(process.pid, "SIGKILL");',
    );
    shell("NODE_OPTIONS='-r ./kill.cjs' skein compile hop.mission -o out --set height=50cm");
    expect(contents("out")).toMatchObject(before);
    expect(readdirSync(path("out"))).toHaveLength(4);
    run("compile", "hop.mission", "-o", "out");
    expect(contents("out")).toEqual(before);
  },
);

const hasScript = spawnSync("script", ["--version"]).status === 0;

test.skipIf(!hasScript)("a terminal gets colour, unless NO_COLOR is set", () => {
  const { shell } = project();
  const onTerminal = (variable) =>
    shell(
      `export node js TERM=xterm ${variable}; script -qec '"$node" "$js" compile hop.mission' /dev/null`,
    ).stdout;
  expect(onTerminal("NO_COLOR=")).toContain("\x1b[32mproven");
  const plain = onTerminal("NO_COLOR=1");
  expect(plain).toContain("proven");
  expect(plain.replaceAll("\x1b[K", "")).not.toContain("\x1b");
});
