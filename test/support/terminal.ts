// Runs the command within the test's own process, which is far quicker than starting it.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import picocolors from "picocolors";
import { onTestFinished } from "vitest";
import { exitStatusOf, problemOf } from "../../tools/cli/problem.ts";
import { run } from "../../tools/cli/program.ts";
import { renderProblems } from "../../tools/cli/terminal/problems.ts";

const STYLE = { colours: picocolors.createColors(false), width: 80 };

/** Makes an empty folder the working directory, until the test ends. */
export function enterFolder() {
  const [before, folder] = [process.cwd(), realpathSync(mkdtempSync(join(tmpdir(), "skein-")))];
  process.chdir(folder);
  onTestFinished(() => {
    process.chdir(before);
    rmSync(folder, { recursive: true, force: true });
  });
  return folder;
}

export function save(name, text) {
  mkdirSync(dirname(name), { recursive: true });
  writeFileSync(name, text);
}

/** Runs a line such as `skein check main.mission`. `screen` is what 80 columns would show. */
export async function type(line) {
  const [command, ...words] = line.split(" ");
  if (command !== "skein") throw new Error(`\`${line}\` does not run skein`);
  const { problems, summary, data } = await run(words, { progress: () => {} }).catch((error) => ({
    problems: [problemOf(error)],
  }));
  const parts = [problems.length > 0 && renderProblems(problems, STYLE), summary?.(STYLE)];
  return {
    status: exitStatusOf(problems),
    found: problems.map(({ severity, code }) => `${severity}[${code}]`),
    screen: parts.filter(Boolean).join("\n\n"),
    data,
  };
}
