#!/usr/bin/env node
// `skein check` runs at every save, so it has a script of its own that starts quickly.
import { runQuickly } from "./quick-start.ts";

const words = process.argv.slice(2);
// A script that is not a module cannot import a plugin.
const isPlainCheck = words[0] === "check" && !words.some((word) => word.startsWith("--plugin"));
if (!isPlainCheck || !runQuickly(new URL("chunks/", import.meta.url))) await import("./main.ts");
