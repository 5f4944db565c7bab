// Bundles the command and the library into dist/. What a command loads on demand goes into a chunk of its own.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { build, type Plugin } from "esbuild";
import { bundleViewer } from "../tools/viewer/bundle.ts";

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

function licenceOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8").trim());
  if (texts.length === 0) throw new Error(`${name} is bundled, and has no licence file`);
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}

function licencesOf(inputs: string[]): string {
  const folders = inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const licences = [...new Set([...folders, ...VIEWER_PACKAGES])].sort().map(licenceOf);
  const parts = ["The files in this folder include these packages.", ...licences];
  return `${parts.join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}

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
install(resolve("dist/THIRD-PARTY-LICENSES.txt"), licencesOf(Object.keys(metafile.inputs)));
install(resolve("dist/plugin.d.ts"), readFileSync("tools/plugins/api.ts"));
const entryLast = outputFiles.toSorted(
  (a, b) => Number(a.path === ENTRY) - Number(b.path === ENTRY),
);
for (const { path, contents } of entryLast) install(path, contents);
for (const path of readdirSync(CHUNKS).map((name) => join(CHUNKS, name))) {
  if (!outputFiles.some((file) => file.path === path)) rmSync(path, { force: true });
}
