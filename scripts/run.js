// Runs a TypeScript script. Node 20 cannot load one, so it is bundled first.
import { rmSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";

const [script] = process.argv.splice(2, 1);
const outfile = fileURLToPath(
  new URL(`../node_modules/.cache/skein/script-${process.pid}.mjs`, import.meta.url),
);

await build({
  entryPoints: [script],
  outfile,
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
  loader: { ".mission": "text", ".md": "text", ".c": "text" },
});
process.on("exit", () => rmSync(outfile, { force: true }));
await import(pathToFileURL(outfile).href);
