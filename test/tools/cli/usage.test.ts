import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import manifest from "../../../package.json";
import { codesOf, project, SKEIN } from "./skein.ts";

const IS_WINDOWS = process.platform === "win32";

test("--version is the package's", () => {
  const { run, json } = project();
  expect(run("--version")).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
  expect(json("--version")).toMatchObject({ ok: true, version: manifest.version });
});

const OWN_PAGES = { verify: "verify", emulate: "emulator", fly: "flying" };

test("the manual names every command and flag that the help does", () => {
  const { run } = project();
  const pageOf = (name) =>
    readFileSync(new URL(`../../../docs/${name}.md`, import.meta.url), "utf8");
  const manual = pageOf("command");
  const help = run("--help");
  expect(help.status).toBe(0);
  const commands = [...help.stdout.matchAll(/^ {2}(\w+) \[options]/gm)].map(([, name]) => name);
  expect(commands).toEqual(expect.arrayContaining(["new", "check", "compile", "sim"]));
  for (const command of commands) {
    expect(manual).toContain(`skein ${command}`);
    for (const flag of run("help", command).stdout.match(/--[a-z-]+/g))
      expect(command in OWN_PAGES ? manual + pageOf(OWN_PAGES[command]) : manual).toContain(flag);
  }
});

test.each([
  [[], "no command was given"],
  [["simm", "hop.mission"], "unknown command `simm`"],
  [["help", "fli"], "unknown command `fli`"],
  [["compile"], "missing required argument `file`"],
  [["compile", "hop.mission", "more.mission"], "too many arguments"],
  [["check", "hop.mission", "--sed", "1"], "unknown option `--sed`"],
  [["sim", "hop.mission", "--seed", "1.5"], "a seed is a whole number"],
  [["sim", "hop.mission", "--set", "height"], "write a name and a value"],
  [["sim", "hop.mission", "--set", "height=5", "m"], "a space parts `--set height=5`"],
  [["check", "hop.mission", "--set=height=5", "m/s^2"], "from its unit, `m/s^2`"],
  [["verify", "a.csv", "--separation", "30", "cm"], "a space parts `--separation 30`"],
  [["sim", "hop.mission", "-o", ""], "a folder needs a name"],
  [["new", "demo", "--template", "space"], "indoor, outdoor, ground"],
])("%j is bad usage, in JSON too", (words, message) => {
  const result = project().json(...words);
  expect(result).toMatchObject({ status: 2, ok: false, stderr: "" });
  expect(result.diagnostics).toMatchObject([
    { code: "bad-usage", severity: "error", message: expect.stringContaining(message), file: null },
  ]);
});

test("bad usage goes to standard error, with a suggestion", () => {
  expect(project().run("chek")).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining("hint: did you mean check?"),
  });
});

test.each([
  [["--set", "heigth=1m"], "unknown-parameter"],
  [["--set", "height=2s"], "bad-parameter"],
  [["--mission", "skip"], "unknown-mission"],
])("%j does not fit the file, which is bad usage", (flags, code) => {
  const result = project().json("compile", "hop.mission", ...flags);
  expect([result.status, ...codesOf(result)]).toEqual([2, code]);
});

test.skipIf(IS_WINDOWS).each([
  ["missing.mission", "there is no such file"],
  [".", "it is a folder"],
  ["pipe", "it is a pipe"],
  ["/dev/zero", "it is a device"],
  ["loop", "symbolic links"],
])("%s is an unreadable file", (file, reason) => {
  const { shell, json } = project();
  shell("mkfifo pipe; ln -s loop loop");
  const { status, diagnostics } = json("check", file);
  expect(status).toBe(2);
  expect(diagnostics).toMatchObject([
    { code: "unreadable-file", file, message: expect.stringContaining(reason) },
  ]);
});

test.skipIf(IS_WINDOWS)("a closed pipe changes neither the status nor standard error", () => {
  // The pipe's only reader has gone before the command starts.
  const closed = "exec 3> >(true); wait $!;";
  const { shell } = project({ "bad.mission": "swarm {" });
  expect(shell(`${closed} skein --help >&3`)).toMatchObject({ status: 0, stderr: "" });
  expect(shell(`${closed} skein check bad.mission 2>&3`).status).toBe(1);
});

test.skipIf(!existsSync("/dev/full"))("standard output on a full disk is an error", () => {
  const { status, stderr } = project().shell("skein check hop.mission --json >/dev/full");
  expect(status).toBe(2);
  expect(stderr).toContain("cannot write to standard output: the disk is full");
});

test.skipIf(IS_WINDOWS)("an unexpected exception is one diagnostic, with no stack trace", () => {
  const { shell, write } = project();
  write("fault.cjs", 'require("fs").fsyncSync = () => null.field;');
  const faulty = "export NODE_OPTIONS='-r ./fault.cjs';";
  const { status, stderr } = shell(`${faulty} skein new demo`);
  expect(status).toBe(1);
  expect(stderr).toContain("error[internal-error]");
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(shell(`${faulty} SKEIN_DEBUG=1 skein new demo`).stderr).toMatch(/^\s+at /m);
});

test("the bundle keeps the licences of what it holds", () => {
  const licences = readFileSync(join(dirname(SKEIN), "THIRD-PARTY-LICENSES.txt"), "utf8");
  for (const name of ["ajv", "chevrotain", "commander", "three"]) {
    expect(licences).toMatch(new RegExp(`^${name} \\d.*\\n\\n.`, "m"));
  }
});
