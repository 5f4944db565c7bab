// Builds exported C against the stand-in, by its own Makefile.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { textOf } from "../../../../support/flown-audit.ts";

export const hasCompiler = ["gcc", "make"].every((name) => !spawnSync(name, ["--version"]).error);

/** Gives a new folder, which holds the files and a `.x` for each program. */
export function build(files) {
  const folder = mkdtempSync(join(tmpdir(), "skein-robios-"));
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(join(folder, name), typeof content === "string" ? content : textOf(content));
  }
  const here = import.meta.dirname;
  const flags = `-O1 -Wall -Wextra -Werror -I"${here}" "${join(here, "robios.c")}"`;
  execFileSync("make", ["-s", "COMPILER=gcc", `CFLAGS=${flags}`], {
    cwd: folder,
    encoding: "utf8",
  });
  return folder;
}
