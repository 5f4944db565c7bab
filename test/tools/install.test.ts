// Installs the package outside the checkout, as a user would, and runs what was installed.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { HOP, project } from "./cli/skein.ts";
import { Editor, eventually } from "./lsp/editor.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const LONGEST = 400_000;
/** The settings of the npm that runs the tests name this checkout, but for those that reach the registry. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(config_(local_prefix|prefix)|package_|lifecycle_)/i.test(name),
  ),
);

function run(cwd, program, ...words) {
  const { status, stdout, stderr } = spawnSync(program, words, {
    cwd,
    env,
    encoding: "utf8",
    timeout: LONGEST,
  });
  expect(status, `${program} ${words.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

function needsRegistry(context) {
  context.skip(process.platform === "win32", "runs npm with no shell, which Windows needs");
  const { status } = spawnSync("npm", ["view", "commander", "name", "--fetch-retries=0"], {
    env,
    timeout: 30_000,
  });
  context.skip(status !== 0, "needs npm's registry");
}

async function expectToWork(source, ...flags) {
  const page = readFileSync(join(ROOT, "docs/library.md"), "utf8");
  const { path, read } = project({
    "package.json": `{ "type": "module" }`,
    "example.ts": /```ts\n([^]*?)```/.exec(page)[1],
    "wrong.ts": `import { compile } from "skein-lang";\n// @ts-expect-error\nvoid compile("a.mission", { seed: "1" });`,
  });
  const here = (...words) => run(path("."), ...words);
  here("npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...flags, source);
  const skein = path("node_modules/.bin/skein");

  here(skein, "new", "lab");
  expect(run(path("lab"), skein, "sim", "main.mission", "-o", "out")).toContain("is proven");
  expect(read("lab/out/replay.html")).toContain("</html>");
  expect(here(skein, "check", "lab/main.mission")).toContain("checked");

  const editor = new Editor(skein);
  await editor.start();
  onTestFinished(() => editor.stop());
  const { uri } = editor.open(HOP.replace("(0, 1), (1, 1)", "(0, 1), (2, 2)"));
  await eventually(() =>
    expect(editor.published.get(uri)).toMatchObject([{ code: "goal-in-obstacle" }]),
  );

  const tsc = [
    join(ROOT, "node_modules/typescript/bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
  ];
  here(process.execPath, ...tsc, "example.ts", "wrong.ts");
  expect(here(process.execPath, "example.js")).toBe("arrived\n");
  return path;
}

test("packed, and with no optional package", { timeout: LONGEST }, async (context) => {
  needsRegistry(context);
  const { path } = project({});
  // `npm test` has built it already, and other tests are running what it built.
  const packed = run(ROOT, "npm", "pack", "--ignore-scripts", "--pack-destination", path("."));
  const installed = await expectToWork(path(packed.trim().split("\n").at(-1)), "--omit=optional");
  expect(existsSync(installed("node_modules/serialport"))).toBe(false);
});

test("from a git URL", { timeout: LONGEST }, async (context) => {
  needsRegistry(context);
  context.skip(!existsSync(join(ROOT, ".git")), "needs a git checkout");
  // The files as they stand, committed or not.
  const { path } = project({}, "skein-");
  const names = run(
    ROOT,
    "git",
    "ls-files",
    "-z",
    "--cached",
    "--others",
    "--exclude-standard",
  ).split("\0");
  for (const name of names)
    if (name && existsSync(join(ROOT, name))) cpSync(join(ROOT, name), path(name));
  const git = (...words) =>
    run(
      path("."),
      "git",
      "-c",
      "user.name=test",
      "-c",
      "user.email=test@example.invalid",
      ...words,
    );
  git("init", "-q");
  git("add", ".");
  git("commit", "-q", "--no-gpg-sign", "-m", "All");
  await expectToWork(`git+${pathToFileURL(path(".")).href.replace(/\/$/, "")}`);
});
