import { expect, test } from "vitest";
import { EXPLANATIONS } from "../../../tools/explain/explanations.ts";
import { type } from "../../support/terminal.ts";
import { codesOf, HOP, project } from "./skein.ts";

test("a code is explained with two examples, whose differences are marked", () => {
  const { status, stdout, stderr } = project().run("explain", "missing-unit");
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/^error\[missing-unit\]\nA bare number/);
  const [, wrong, right] = stdout.split(/^(?:✗ Wrong|✓ Right)$/m);
  expect(wrong.match(/^[-+].*/gm)).toEqual(["- │   solo takeoff to 1"]);
  expect(right.match(/^[-+].*/gm)).toEqual(["+ │   solo takeoff to 1 m"]);
  expect(right).toContain("  $ skein compile main.mission");
});

test("the examples that --json gives can be saved and run", () => {
  const folder = project({});
  const explained = folder.json("explain", "malformed-file");
  expect(explained).toMatchObject({ ok: true, code: "malformed-file", severity: "error" });
  const run = ({ files, commands }) => {
    for (const [name, text] of Object.entries(files)) folder.write(name, text);
    return codesOf(folder.json(...commands[0].split(" ").slice(1)));
  };
  expect([run(explained.wrong), run(explained.right)]).toEqual([["malformed-file"], []]);
});

test("a code with no examples has nulls for them", async () => {
  const { data, screen } = await type("skein explain internal-error");
  expect(data).toMatchObject({ wrong: null, right: null, text: expect.stringContaining("bug") });
  expect(screen).not.toContain("Wrong");
});

test("with no code, all are listed", async () => {
  const { screen, data } = await type("skein explain");
  const codes = EXPLANATIONS.map(({ code }) => code);
  expect(screen.match(/(?<=^ {2})[a-z-]+/gm)).toEqual(codes);
  expect(data.codes.map(({ code }) => code)).toEqual(codes);
});

test("every explanation, and the list, fits 80 columns", async () => {
  for (const words of ["", ...EXPLANATIONS.map(({ code }) => ` ${code}`)]) {
    const { screen } = await type(`skein explain${words}`);
    expect(screen.split("\n").filter((line) => line.length > 80)).toEqual([]);
  }
});

test.each(["error[narrow-gap]:", "NARROW_GAP"])("%s is taken for its code", async (typed) => {
  expect((await type(`skein explain ${typed}`)).data.code).toBe("narrow-gap");
});

test.each([
  ["narow-gap", "did you mean `narrow-gap`?"],
  ["gap", "did you mean `narrow-gap`?"],
  ["constructor", "`skein explain` lists the codes"],
])("the unknown code %s is bad usage", async (typed, hint) => {
  const { status, found, screen } = await type(`skein explain ${typed}`);
  expect([status, found]).toEqual([2, ["error[bad-usage]"]]);
  expect(screen).toContain(hint);
});

test("other commands point here once, with the code of their first error", () => {
  const text = `let spare = 1 m\n${HOP.replace("1 m", "1").replace("pair land", "pair lnad")}`;
  const { stderr } = project({ "hop.mission": text }).run("check", "hop.mission");
  const [first, second] = stderr.match(/(?<=^error\[)[a-z-]+/gm);
  expect(second).not.toBe(first);
  expect(stderr.match(/skein explain [a-z-]+/g)).toEqual([`skein explain ${first}`]);
});
