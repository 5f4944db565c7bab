import { spawnSync } from "node:child_process";
import { chmodSync, lstatSync, mkdirSync, statSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { HOP, project } from "./skein.ts";

const MESSY = HOP.replace("  pair land", "pair   land");

test("`--check` points at the first line that would change, and writes nothing", () => {
  const folder = project({
    "a.mission": HOP,
    "lab/b.mission": MESSY,
    "node_modules/c.mission": MESSY,
  });
  expect(folder.json("fmt", "--check")).toMatchObject({
    status: 1,
    diagnostics: [{ code: "unformatted", file: "lab/b.mission", line: 16 }],
  });
  expect(folder.read("lab/b.mission")).toBe(MESSY);
  expect(folder.json("fmt")).toMatchObject({ status: 0, changed: ["lab/b.mission"] });
  expect([folder.read("lab/b.mission"), folder.run("fmt", "--check").status]).toEqual([HOP, 0]);
});

test("a file with a syntax error is left alone, and the others are formatted", () => {
  const folder = project({ "a.mission": "let  a = (", "b.mission": 'import  "absent.mission"' });
  expect(folder.json("fmt", "a.mission", "b.mission")).toMatchObject({
    status: 1,
    diagnostics: [{ file: "a.mission" }],
  });
  expect([folder.read("a.mission"), folder.read("b.mission")]).toEqual([
    "let  a = (",
    'import "absent.mission"\n',
  ]);
  expect(folder.json("fmt", "absent.mission")).toMatchObject({
    status: 2,
    diagnostics: [{ code: "unreadable-file" }],
  });
});

test("a link stays a link, and a file keeps its permissions", () => {
  const { path, run, read } = project({ "real.txt": MESSY });
  chmodSync(path("real.txt"), 0o600);
  symlinkSync("real.txt", path("a.mission"));
  run("fmt", "a.mission");
  expect([
    read("real.txt"),
    lstatSync(path("a.mission")).isSymbolicLink(),
    statSync(path("real.txt")).mode & 0o777,
  ]).toEqual([HOP, true, 0o600]);
});

test("a project's own Prettier takes the plugin, with its own settings", () => {
  const settings = JSON.stringify({ plugins: ["skein-lang/prettier"], tabWidth: 4 });
  const { path, read } = project({ "a.mission": MESSY, ".prettierrc": settings });
  mkdirSync(path("node_modules"));
  symlinkSync(resolve("."), path("node_modules/skein-lang"));
  const prettier = resolve("node_modules/prettier/bin/prettier.cjs");
  expect(spawnSync(process.execPath, [prettier, "--write", "."], { cwd: path(".") }).status).toBe(
    0,
  );
  expect(read("a.mission")).toBe(HOP.replace(/^ {2}/gm, "    "));
});
