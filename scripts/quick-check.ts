// Makes the two files with which tools/cli/quick-start.ts runs `skein check`.
import { spawnSync } from "node:child_process";
import { build, type BuildOptions, type Plugin } from "esbuild";
import { BYTECODE, SCRIPT } from "../tools/cli/quick-start.ts";

/** Between them, these use most of the compiler. */
const SAMPLES = ["missions/passage.mission", "missions/field.mission"];

/** `check` loads nothing on demand, and the script would be five times as large with what others do. */
const withoutOtherCommands: Plugin = {
  name: "without-other-commands",
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ path, kind }) =>
      kind === "dynamic-import" ? { path, external: true } : undefined,
    );
  },
};

/** Few missions read XML or YAML, so these packages set themselves up only when one of their names is used. */
const deferred: Plugin = {
  name: "deferred",
  setup(bundler) {
    bundler.onResolve({ filter: /^(@xmldom\/xmldom|yaml)$/ }, ({ path, namespace }) =>
      namespace === "deferred" ? undefined : { path, namespace: "deferred" },
    );
    // The bundler copies a module's own properties at once, but keeps its prototype.
    bundler.onLoad({ filter: /./, namespace: "deferred" }, ({ path }) => ({
      contents: `module.exports = Object.create(new Proxy({}, { get: (_, name) => name === "__esModule" || require("${path}")[name] }));`,
      resolveDir: ".",
    }));
  },
};

/** By name. */
export async function buildQuickCheck(shared: BuildOptions): Promise<Record<string, Uint8Array>> {
  const { outputFiles } = await build({
    ...shared,
    entryPoints: ["tools/cli/main.ts"],
    format: "cjs",
    minifyWhitespace: true,
    legalComments: "none",
    banner: { js: `(function (require) { "use strict";` },
    footer: { js: "})" },
    plugins: [withoutOtherCommands, deferred, ...(shared.plugins ?? [])],
    write: false,
  });
  const [{ contents }] = outputFiles;
  const recorder = ["scripts/run.js", "scripts/record-bytecode.ts", "check", ...SAMPLES];
  const { status, output } = spawnSync(process.execPath, recorder, {
    input: contents,
    stdio: ["pipe", "ignore", "inherit", "pipe"],
    maxBuffer: 1 << 26,
  });
  if (status !== 0) throw new Error(`${SCRIPT} fails on ${SAMPLES.join(" or ")}`);
  return { [SCRIPT]: contents, [BYTECODE]: output[3]! };
}
