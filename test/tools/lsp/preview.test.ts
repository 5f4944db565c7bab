import { spawn } from "node:child_process";
import { once } from "node:events";
import { get } from "node:http";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { findBrowser, launchBrowser } from "../../support/browser.ts";
import { HOP, project, SKEIN } from "../cli/skein.ts";
import { eventually, useEditor } from "./editor.ts";
import { needing } from "../../support/needs.ts";

const editor = useEditor();

describe("in Chromium", needing("Chromium or Chrome on PATH", findBrowser()), () => {
  let browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser.close());

  async function visit(address) {
    const page = await browser.newPage({ viewport: { width: 900, height: 600 } });
    onTestFinished(() => page.close());
    const errors = [];
    page.on("pageerror", ({ message }) => errors.push(message));
    await page.goto(address);
    const replay = page.frameLocator("iframe");
    const time = async () =>
      Number(await replay.getByRole("slider", { name: "Time" }).inputValue());
    const shows = (text) =>
      eventually(async () => expect(await replay.locator("body").textContent()).toContain(text));
    return { page, errors, time, shows };
  }

  test("`sim --watch` follows each save, of an import too, and shows a refusal as text", async () => {
    const folder = project({
      "hop.mission": HOP.replace("param height = 1 m", 'import "height.mission"'),
      "height.mission": "let height = 1 m",
    });
    const child = spawn(process.execPath, [SKEIN, "sim", "hop.mission", "--watch"], {
      cwd: folder.path("."),
    });
    onTestFinished(() => child.kill());
    const [address] = /http:\/\/127\.0\.0\.1:\S+/.exec(await once(child.stderr, "data"));
    const { page, errors, shows } = await visit(address);
    await shows("pair move to [(0, 1), (1, 1)] m");

    folder.write("hop.mission", folder.read("hop.mission").replace("(1, 1)]", "(1, 2)]"));
    await shows("pair move to [(0, 1), (1, 2)] m");
    folder.write("height.mission", "let height = 5 m");
    folder.write(
      "hop.mission",
      folder.read("hop.mission").replace("to height", "to height // <b>bold</b>"),
    );
    await eventually(async () =>
      expect(await page.locator("pre").textContent()).toContain("<b>bold</b>"),
    );
    expect(await page.getByRole("status").textContent()).toContain("Refused");
    folder.write("height.mission", "let height = 1.5 m");
    await shows("<b>bold</b>");

    child.kill("SIGINT");
    expect([await once(child, "exit"), errors]).toEqual([[0, null], []]);
    await eventually(async () =>
      expect(await page.getByRole("status").textContent()).toContain("stopped"),
    );
  });

  test("an editor's preview follows unsaved edits, and the cursor's step and mission", async () => {
    const buffer = editor.open(
      `${HOP}mission other on room {\n  pair takeoff to 0.5 m\n  pair hold 7 s\n  pair land\n}\n`,
    );
    const { time, shows } = await visit(await buffer.ask("skein/preview"));
    const moveTo = (line) =>
      editor.tell("skein/cursor", {
        textDocument: { uri: buffer.uri },
        position: { line, character: 0 },
      });
    await shows("pair move to");
    buffer.change(buffer.text.replace("pair move to [(0, 1), (1, 1)] m", "pair hold 20 s"));
    await shows("pair hold 20 s");
    await moveTo(14);
    const climb = await eventually(async () => (expect(await time()).toBeGreaterThan(1), time()));
    await moveTo(15);
    await eventually(async () => expect(await time()).toBeCloseTo(climb + 20, 1));
    await moveTo(20);
    await eventually(async () => expect(Math.floor(await time())).toBe(8));
  });
});

test("it answers only at its secret path, under this computer's name, until it is closed", async () => {
  const buffer = editor.open(HOP);
  const address = await buffer.ask("skein/preview");
  const statusOf = (url, headers) =>
    once(get(url, { headers, agent: false }), "response").then(
      ([response]) => response.resume().statusCode,
    );
  expect(await statusOf(address)).toBe(200);
  expect(await statusOf(new URL("/guess/", address))).toBe(404);
  expect(await statusOf(address, { host: "example.org" })).toBe(404);
  await editor.tell("skein/closePreview", { textDocument: { uri: buffer.uri } });
  await eventually(() => expect(statusOf(address)).rejects.toThrow("ECONNREFUSED"));
});

test.each([
  ["absent.mission", "unreadable-file"],
  ["hop.mission --runs 3", "bad-usage"],
  ["two.mission", "several-missions"],
])("`sim %s --watch` does not begin", (words, code) => {
  const two = `${HOP}mission rest on room { pair hold 1 s }`;
  expect(
    project({ "hop.mission": HOP, "two.mission": two }).json("sim", ...words.split(" "), "--watch"),
  ).toMatchObject({
    status: 2,
    diagnostics: [{ code }],
  });
});
