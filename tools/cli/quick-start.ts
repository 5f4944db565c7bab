// Runs the command from one script and the bytecode that V8 made of it when Skein was built. That
// saves half of the time of a short run. Another version of Node gets the ordinary modules.
import { createRequire } from "node:module";
import type { Script } from "node:vm";

// Importing one of Node's modules loads all that it exports, and requiring it does not.
const load = createRequire(import.meta.url);

export const SCRIPT = "check.cjs";
export const BYTECODE = `check-${process.versions.v8}-${process.arch}.bytecode`;

/** The text is one function of `require`. V8 ignores bytecode that does not fit it. */
export function runScript(text: string, cachedData?: Buffer): Script {
  // A short run is over before optimised code has paid for its making. Later V8s lack this flag.
  if (process.versions.v8.startsWith("11.")) {
    (load("node:v8") as typeof import("node:v8")).setFlagsFromString("--interrupt-budget=2000000");
  }
  const vm = load("node:vm") as typeof import("node:vm");
  const script = new vm.Script(text, { filename: SCRIPT, cachedData });
  script.runInThisContext()(load);
  return script;
}

/** False, with nothing run, if the folder has no bytecode for this Node. */
export function runQuickly(folder: URL): boolean {
  const { readFileSync } = load("node:fs") as typeof import("node:fs");
  let files: [text: string, bytecode: Buffer];
  try {
    files = [
      readFileSync(new URL(SCRIPT, folder), "utf8"),
      readFileSync(new URL(BYTECODE, folder)),
    ];
  } catch {
    return false;
  }
  runScript(...files);
  return true;
}
