import { Console } from "node:console";
import { resolve } from "node:path";
import type { Plugin } from "../plugins/api.ts";
import { UsageError } from "./problem.ts";

/** Loads what `--plugin` names. A file that is named twice is loaded once. */
export async function loadPlugins(paths: readonly string[] = []): Promise<Plugin[]> {
  if (paths.length === 0) return [];
  // Standard output is the command's own, and with `--json` holds one object.
  globalThis.console = new Console(process.stderr);
  const { loadPlugin } = await import("../plugins/load.ts");
  const plugins: Plugin[] = [];
  for (const path of new Map(paths.map((each) => [resolve(each), each])).values()) {
    const loaded = await loadPlugin(path);
    if ("diagnostic" in loaded) {
      const { code, message, hint, span } = loaded.diagnostic;
      const sources = new Map(loaded.text === undefined ? [] : [[path, loaded.text]]);
      throw new UsageError(code, message, hint, { span, sources });
    }
    plugins.push(loaded.plugin);
  }
  return plugins;
}
