import { type Checked, checkFile } from "../../compiler/check.ts";
import type { Plugin } from "../plugins/api.ts";
import { type Inspected, inspectPlugins } from "../plugins/inspect.ts";
import { readerOf, type ReadOptions } from "./reader.ts";

export interface CheckOptions extends ReadOptions {
  /** Values for the file's `param`s, as they would be written in it: `{ gap: "30 cm" }`. */
  set?: Record<string, string>;
  /** Which mission to take, where the file has several. */
  mission?: string;
  /** Planners, controls and avoidance strategies that the mission may name. */
  plugins?: readonly Plugin[];
}

/** Checks a file's names, types and units, and what its vehicles can do. It plans nothing. */
export function check(path: string, options: CheckOptions = {}): Checked {
  return checkWithPlugins(path, options).checked;
}

export function checkWithPlugins(
  path: string,
  options: CheckOptions,
): { checked: Checked; plugins: Inspected[] } {
  const [{ set, mission }, read] = [options, readerOf(options)];
  for (const [name, value] of Object.entries(set ?? {})) {
    if (typeof value !== "string")
      throw new RangeError(`set.${name} must be a text, such as "30 cm"`);
  }
  const plugins = inspectPlugins(options.plugins ?? [], path, read);
  const faults = plugins.flatMap(({ diagnostics }) => diagnostics);
  const declarations = plugins.map(({ library }) => library);
  const checked: Checked =
    faults.length > 0
      ? {
          diagnostics: faults,
          names: [],
          sources: new Map(declarations.map(({ file, text }) => [file, text])),
        }
      : checkFile(path, { set, mission, read, declarations });
  for (const { file, text } of plugins) if (text !== "") checked.sources.set(file, text);
  return { checked, plugins };
}
