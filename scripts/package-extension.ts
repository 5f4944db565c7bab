// Packages the VS Code extension, with the built command as its server, as out/skein.vsix.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { version } from "../package.json";
import { licencesOf } from "./licences.ts";

const [SOURCE, STAGE] = ["tools/vscode", "out/vscode"];
/** It brings 250 packages, so it is fetched for this alone. */
const VSCE = "@vscode/vsce@3.9.2";

rmSync(STAGE, { recursive: true, force: true });
mkdirSync(STAGE, { recursive: true });
const { metafile } = await build({
  entryPoints: [join(SOURCE, "extension.ts")],
  outfile: join(STAGE, "extension.cjs"),
  bundle: true,
  minify: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
  metafile: true,
});
for (const name of ["README.md", "grammar.json", "language.json", "snippets.json"])
  cpSync(join(SOURCE, name), join(STAGE, name));
cpSync("LICENSE", join(STAGE, "LICENSE"));
cpSync("dist", join(STAGE, "server/dist"), { recursive: true });
cpSync("stdlib", join(STAGE, "server/stdlib"), {
  recursive: true,
  filter: (path) => !path.endsWith(".ts"),
});
const manifest: object = JSON.parse(readFileSync(join(SOURCE, "manifest.json"), "utf8"));
const written = {
  "package.json": JSON.stringify({ ...manifest, version }, null, 2),
  "server/package.json": JSON.stringify({ type: "module" }),
  ".vscodeignore": "",
  "THIRD-PARTY-LICENSES.txt": licencesOf(Object.keys(metafile.inputs)),
};
for (const [name, text] of Object.entries(written)) writeFileSync(join(STAGE, name), text);

const command = `npx --yes ${VSCE} package --no-dependencies --allow-missing-repository -o ../skein.vsix`;
process.exitCode = spawnSync(command, { cwd: STAGE, stdio: "inherit", shell: true }).status ?? 1;
