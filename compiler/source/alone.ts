import type { Checked } from "../check.ts";
import type { ReadFile } from "../formats/file.ts";
import { Halt, Reporter } from "../reporter.ts";
import { Importer } from "./imports.ts";

/** One file's text and its syntax errors. Its imports are not read, and its names are not looked at. */
export function readAlone(path: string, read: ReadFile): Pick<Checked, "diagnostics" | "sources"> {
  const reporter = new Reporter();
  const importer = new Importer(path, read, reporter);
  try {
    importer.loadMain(true);
    return { diagnostics: reporter.list(), sources: importer.texts };
  } catch (error) {
    if (!(error instanceof Halt)) throw error;
    return { diagnostics: [error.diagnostic], sources: importer.texts };
  }
}
