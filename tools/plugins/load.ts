// The only place where Skein runs a user's code. Nothing in a mission file leads here.
import { spawnSync } from "node:child_process";
import { realpathSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { FormatError } from "../../compiler/formats/file.ts";
import type { Diagnostic, Span } from "../../compiler/ir/diagnostic.ts";
import { readFromDisk } from "../read-from-disk.ts";
import type { Plugin } from "./api.ts";
import { describeThrown, placeOfThrown, show } from "./untrusted.ts";

/** Why a module cannot be loaded. The span's file is the path that was given. */
export interface LoadFailure {
  diagnostic: Diagnostic;
  text?: string;
}

const STALLED = Symbol("stalled");

/** Imports a module. What its default export holds is looked at when a mission is checked. */
export async function loadPlugin(file: string): Promise<{ plugin: Plugin } | LoadFailure> {
  const whole: Span = { file, line: 1, column: 1, endLine: 1, endColumn: 1 };
  let text: string;
  try {
    text = new TextDecoder().decode(readFromDisk(file));
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    const { message } = error;
    return { diagnostic: { code: "unreadable-file", severity: "error", message, span: whole } };
  }
  const failure = (message: string, hint?: string, span = whole): LoadFailure => ({
    diagnostic: { code: "bad-plugin", severity: "error", message, span, hint },
    text,
  });

  const path = realpathSync(file);
  try {
    const module = await unlessStalled(import(pathToFileURL(path).href));
    if (module === STALLED) return failure("the plugin awaits something that never happens");
    const exported: unknown = module.default;
    if (typeof exported === "object" && exported !== null && !Array.isArray(exported)) {
      return { plugin: { ...(exported as Plugin), file } };
    }
    return failure(
      exported === undefined
        ? "the plugin has no default export"
        : `the plugin's default export is ${show(exported)}, not an object`,
      "write `export default { declarations, planner: { … } }`",
    );
  } catch (error) {
    const isSyntax = error instanceof SyntaxError;
    const span =
      placeOfThrown(error, path, file) ?? (isSyntax ? findSyntaxError(text, file) : undefined);
    const isForeign = isSyntax ? !span : Object(error).code === "ERR_UNKNOWN_FILE_EXTENSION";
    const hint = isForeign
      ? "a plugin is an ES module in JavaScript, and Node takes any `.mjs` file for one"
      : undefined;
    return failure(`the plugin cannot be loaded: ${describeThrown(error)}`, hint, span);
  }
}

/** Node would end without a word once nothing is left that could settle the promise. */
async function unlessStalled<Result>(promise: Promise<Result>): Promise<Result | typeof STALLED> {
  let giveUp = (): void => {};
  const stalled = new Promise<typeof STALLED>((resolve) => (giveUp = () => resolve(STALLED)));
  process.once("beforeExit", giveUp);
  try {
    return await Promise.race([promise, stalled]);
  } finally {
    process.off("beforeExit", giveUp);
  }
}

/** The error that `import` throws has no place in it, but Node prints one when it only checks. */
function findSyntaxError(text: string, file: string): Span | undefined {
  const { stderr } = spawnSync(process.execPath, ["--input-type=module", "--check"], {
    input: text,
    encoding: "utf8",
  });
  const found = /^\[stdin\]:(\d+)\r?\n.*\r?\n([ \t]*)(\^*)/m.exec(stderr ?? "");
  if (!found) return undefined;
  const [line, column] = [Number(found[1]), found[2].length + 1];
  return { file, line, column, endLine: line, endColumn: column + Math.max(1, found[3].length) };
}
