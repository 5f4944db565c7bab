// Bundles the command and the library into dist/. What a command loads on demand goes into a chunk of its own.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { build, type Plugin } from "esbuild";
import { bundleViewer } from "../tools/viewer/bundle.ts";
import { licencesOf } from "./licences.ts";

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

const { outputFiles, metafile } = await build({
  entryPoints: {
    skein: "tools/cli/main.ts",
    index: "index.ts",
    prettier: "grammar/format/plugin.ts",
    "chunks/background-worker": "tools/background/worker.ts",
    "chunks/campaign-worker": "tools/campaign/worker.ts",
    "chunks/fly-worker": "tools/fly/worker.ts",
  },
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  platform: "node",
  format: "esm",
  target: "node20",
  loader: { ".mission": "text", ".md": "text", ".c": "text" },
  banner: { js: BANNER },
  plugins: [viewer],
  metafile: true,
  write: false,
  logLevel: "warning",
}).catch(() => process.exit(1));

mkdirSync(CHUNKS, { recursive: true });
install(
  resolve("dist/THIRD-PARTY-LICENSES.txt"),
  licencesOf([...Object.keys(metafile.inputs), ...VIEWER_PACKAGES]),
);
install(resolve("dist/plugin.d.ts"), readFileSync("tools/plugins/api.ts"));
const entryLast = outputFiles.toSorted(
  (a, b) => Number(a.path === ENTRY) - Number(b.path === ENTRY),
);
for (const { path, contents } of entryLast) install(path, contents);
for (const path of readdirSync(CHUNKS).map((name) => join(CHUNKS, name))) {
  if (!outputFiles.some((file) => file.path === path)) rmSync(path, { force: true });
}
