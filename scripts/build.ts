// Bundles the command and the library into dist/. What a command loads on demand goes into a chunk of its own.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { build, type BuildOptions, type Plugin } from "esbuild";
import { bundleViewer } from "../tools/viewer/bundle.ts";
import { licencesOf } from "./licences.ts";
import { precomputed } from "./precomputed.ts";
import { buildQuickCheck } from "./quick-check.ts";

const ENTRY = resolve("dist/skein.js");
const CHUNKS = resolve("dist/chunks");
/** The viewer arrives as text, so the bundler cannot tell what is in it. */
const VIEWER_PACKAGES = ["node_modules/three"];
/** CommonJS packages `require` Node's own modules, which an ES module cannot do unaided. */
const BANNER = `import { createRequire as createBundleRequire } from "node:module";
const require = createBundleRequire(import.meta.url);`;

const viewer: Plugin = {
  name: "viewer",
  setup(bundler) {
    bundler.onResolve({ filter: /^virtual:viewer$/ }, ({ path }) => ({
      path,
      namespace: "viewer",
    }));
    bundler.onLoad({ filter: /./, namespace: "viewer" }, async () => ({
      contents: await bundleViewer(),
      loader: "text",
    }));
  },
};

/** Through a rename, so that a command that starts meanwhile never reads half a file. */
function install(path: string, contents: string | Uint8Array): void {
  const draft = join(dirname(CHUNKS), `.${process.pid}.tmp`);
  writeFileSync(draft, contents, { mode: path === ENTRY ? 0o755 : 0o644 });
  renameSync(draft, path);
}

const shared: BuildOptions = {
  bundle: true,
  platform: "node",
  target: "node20",
  loader: { ".mission": "text", ".md": "text", ".c": "text" },
  plugins: [viewer, precomputed],
  logLevel: "warning",
};

const { outputFiles, metafile } = await build({
  ...shared,
  entryPoints: {
    skein: "tools/cli/launch.ts",
    index: "index.ts",
    prettier: "grammar/format/plugin.ts",
    "chunks/background-worker": "tools/background/worker.ts",
    "chunks/campaign-worker": "tools/campaign/worker.ts",
    "chunks/fly-worker": "tools/fly/worker.ts",
    "chunks/library-worker": "tools/library/worker.ts",
  },
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  splitting: true,
  format: "esm",
  banner: { js: BANNER },
  metafile: true,
  write: false,
}).catch(() => process.exit(1));
const quick = Object.entries(await buildQuickCheck(shared));
const files = [
  ...quick.map(([name, contents]) => ({ path: join(CHUNKS, name), contents })),
  ...outputFiles,
];

mkdirSync(CHUNKS, { recursive: true });
install(
  resolve("dist/THIRD-PARTY-LICENSES.txt"),
  licencesOf([...Object.keys(metafile.inputs), ...VIEWER_PACKAGES]),
);
install(resolve("dist/plugin.d.ts"), readFileSync("tools/plugins/api.ts"));
const entryLast = files.toSorted((a, b) => Number(a.path === ENTRY) - Number(b.path === ENTRY));
for (const { path, contents } of entryLast) install(path, contents);
for (const path of readdirSync(CHUNKS).map((name) => join(CHUNKS, name))) {
  if (!files.some((file) => file.path === path)) rmSync(path, { force: true });
}
