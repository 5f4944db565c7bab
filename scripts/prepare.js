// npm runs this before it packs Skein, or installs it from git: there is no dist/ in the repository.
import { spawnSync } from "node:child_process";

// Without that flag, npm would link to a clone that it then deletes, and might report success.
const { _PACOTE_NO_PREPARE_: isClone, npm_config_global: isGlobal } = process.env;
if (isClone && isGlobal === "true" && process.env.npm_config_install_links !== "true") {
  console.error("To install Skein globally from git, add --install-links to the command.");
  process.exit(1);
}

// An install with -g hands that flag down, and the build's own tools belong in this folder.
const GLOBAL = /^npm_config_(global|location|prefix|omit)$/i;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !GLOBAL.test(name)));

const { status } = spawnSync("npm run --silent build && npm run --silent types", {
  cwd: new URL("..", import.meta.url),
  env,
  // `npm pack` writes its answer to standard output.
  stdio: ["ignore", 2, 2],
  shell: true,
});
process.exitCode = status ?? 1;
