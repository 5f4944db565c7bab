import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { codesOf, HOP, project, SKEIN } from "./skein.ts";

const UNITLESS = HOP.replace("radius: 20 cm", "radius: 20");

test("a sound file passes, and so does one with no mission", () => {
  const { run, json } = project({ "hop.mission": HOP, "empty.mission": "" });
  expect(run("check", "hop.mission")).toMatchObject({ status: 0, stderr: "" });
  expect(json("check", "hop.mission", "empty.mission")).toEqual({
    status: 0,
    stderr: "",
    ok: true,
    diagnostics: [],
    checked: [
      { file: "hop.mission", ok: true, missions: ["hop"] },
      { file: "empty.mission", ok: true, missions: [] },
    ],
  });
});

test("a mistake is shown on its line, by a path from the working directory, without colour", () => {
  const { run, json } = project({ "deep/bad.mission": UNITLESS.replaceAll("\n", "\r\n") });
  const { status, stdout, stderr } = run("check", "deep/bad.mission");
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toContain(
    [
      "   ┌─ deep/bad.mission:5:42",
      " 5 │   obstacles: [cylinder((2, 2) m, radius: 20)]",
      "   │                                          ^^",
    ].join("\n"),
  );
  const place = { file: "deep/bad.mission", line: 5 };
  expect(json("check", "deep/bad.mission")).toMatchObject({
    status: 1,
    ok: false,
    diagnostics: [
      { severity: "error", ...place, column: 42, endColumn: 44, fix: { edits: [place] } },
    ],
  });
});

test("a mistake in a file that two others import is reported once, in that file", () => {
  const user = 'import "../lib/shared.mission"\n';
  const { json } = project({
    "a/one.mission": user,
    "b/two.mission": user,
    "lib/shared.mission": "let size = 1 m + 1 s\n",
  });
  const { status, diagnostics } = json("check", "a/one.mission", "b/two.mission");
  expect(status).toBe(1);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toMatchObject([
    { file: "lib/shared.mission", line: 1 },
  ]);
});

test("a missing import is the mission's mistake, not bad usage", () => {
  const result = project({ "a.mission": 'import "gone.mission"\n' }).json("check", "a.mission");
  expect([result.status, ...codesOf(result)]).toEqual([1, "unreadable-file"]);
});

test("every file is checked, and the worst status is the command's", () => {
  const { json } = project({ "hop.mission": HOP, "bad.mission": UNITLESS });
  const { status, checked } = json("check", "gone.mission", "bad.mission", "hop.mission");
  expect([status, ...checked.map(({ ok }) => ok)]).toEqual([2, false, false, true]);
});

test("the planner, Ajv and the viewer are not loaded at the start", () => {
  const loaded = new Map();
  const load = (path) => {
    if (loaded.has(path)) return;
    const text = readFileSync(path, "utf8");
    loaded.set(path, text);
    for (const [, chunk] of text.matchAll(/^(?:import|} from) "(\.[^"]+)";$/gm)) {
      load(join(dirname(path), chunk));
    }
  };
  load(join(dirname(SKEIN), readFileSync(SKEIN, "utf8").match(/import\("(.*)"\)/)[1]));
  // The bundler heads each module with its path.
  const modules = [...loaded.values()].flatMap((text) => text.match(/^\/\/ \S+$/gm) ?? []);
  expect(modules).toContain("// compiler/check.ts");
  expect(modules.filter((name) => /\/\/ runtime\/|\/ajv\/|viewer/.test(name))).toEqual([]);
});

test("the quick script answers as the modules do, and as it does with bytecode that is cut short", () => {
  const { path } = project({
    "package.json": `{ "type": "module" }`,
    "logo.svg": `<svg xmlns="http://www.w3.org/2000/svg"><rect width="4" height="3"/></svg>`,
    "fleet.yaml": "robots: [unclosed",
    "hop.mission": `${UNITLESS}
formation logo = load_outline("logo.svg", width: 2 m)
let fleet = load_crazyflies("fleet.yaml") // é`,
  });
  cpSync(dirname(SKEIN), path("dist"), { recursive: true });
  const check = () => {
    const words = ["dist/skein.js", "check", "hop.mission"];
    const { status, stdout, stderr } = spawnSync(process.execPath, words, {
      cwd: path("."),
      encoding: "utf8",
    });
    return { status, stdout, stderr };
  };
  const quick = check();
  expect(quick.stderr).toMatch(/missing-unit[^]*fleet\.yaml/);
  expect(quick.stderr).not.toContain("logo.svg");
  const bytecode = path(
    `dist/chunks/${readdirSync(path("dist/chunks")).find((name) => name.endsWith(".bytecode"))}`,
  );
  writeFileSync(bytecode, readFileSync(bytecode).subarray(0, 100_000));
  expect(check()).toEqual(quick);
  rmSync(bytecode);
  expect(check()).toEqual(quick);
});
