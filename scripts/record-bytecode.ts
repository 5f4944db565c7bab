// Runs the script of `skein check` that comes on standard input, with this process's arguments, and
// then writes to descriptor 3 the bytecode of all that the run needed.
import { readFileSync, writeFileSync } from "node:fs";
import { runScript } from "../tools/cli/quick-start.ts";

const script = runScript(readFileSync(0, "utf8"));
process.on("exit", () => writeFileSync(3, script.createCachedData()));
