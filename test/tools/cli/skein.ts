// Runs the built command as a user would. `npm test` builds it first.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const SKEIN = fileURLToPath(new URL("../../../dist/skein.js", import.meta.url));

export const HOP = `param height = 1 m

map room {
  bounds: box((-3, -3, 0) m, (3, 3, 2) m)
  obstacles: [cylinder((2, 2) m, radius: 20 cm)]
}

swarm pair {
  vehicle: crazyflie
  start: [(0, 0), (1, 0)] m
}

mission hop on room {
  pair takeoff to height
  pair move to [(0, 1), (1, 1)] m
  pair land
}
`;

/** A temporary working directory, with a space and an accent in its name, that holds these files. */
export function project(files = { "hop.mission": HOP }, prefix = "skein é ") {
  const folder = mkdtempSync(join(tmpdir(), prefix));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  const write = (name, text) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), text);
  };
  for (const [name, text] of Object.entries(files)) write(name, text);

  const options = { cwd: folder, encoding: "utf8", timeout: 100_000 };
  const run = (...words) => spawnSync(process.execPath, [SKEIN, ...words], options);
  return {
    path,
    write,
    run,
    read: (name) => readFileSync(path(name), "utf8"),
    /** Every file of a folder, hidden ones too, with its text. */
    contents: (name) =>
      Object.fromEntries(
        readdirSync(path(name)).map((file) => [file, readFileSync(path(join(name, file)), "utf8")]),
      ),
    json: (...words) => {
      const { status, stdout, stderr } = run(...words, "--json");
      return { status, stderr, ...JSON.parse(stdout) };
    },
    /** A Bash script in which `skein` is the command. */
    shell: (script) =>
      spawnSync(
        "bash",
        [
          "-c",
          `node=$0 js=$1; skein() { "$node" "$js" "$@"; }; ${script}`,
          process.execPath,
          SKEIN,
        ],
        options,
      ),
  };
}

export const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);
