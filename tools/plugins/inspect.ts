// Holds a plugin's declarations and its functions together, before any mission is checked.
import { dirname, relative, sep } from "node:path";
import { FormatError, type ReadFile } from "../../compiler/formats/file.ts";
import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import type { LibraryFile } from "../../compiler/source/library.ts";
import { Source } from "../../compiler/source/source.ts";
import { parse } from "../../grammar/parse.ts";
import type { Range } from "../../grammar/tree.ts";
import type { Plugin } from "./api.ts";
import { show } from "./untrusted.ts";

const KINDS = ["planner", "control", "avoidance"] as const;
const FIELDS: readonly string[] = ["declarations", ...KINDS, "file"];
const NOWHERE: Range = { start: 0, end: 0 };

export interface Inspected {
  plugin: Plugin;
  /** Its declarations for the compiler, at the lines and columns that they have in the module. */
  library: LibraryFile;
  /** The name that spans give its module, and the module's text if that is known. */
  file: string;
  text: string;
  diagnostics: Diagnostic[];
}

/** `mission` is the path of the mission file, from whose folder spans name their files. */
export function inspectPlugins(
  plugins: readonly Plugin[],
  mission: string,
  read: ReadFile,
): Inspected[] {
  return plugins.map((plugin, index) => {
    const { file: path, declarations }: Partial<Plugin> = Object(plugin);
    const own = typeof declarations === "string" ? declarations : "";
    const isFile = typeof path === "string";
    const file = isFile
      ? relative(dirname(mission), path).replaceAll(sep, "/")
      : `plugins[${index}]`;
    const module = isFile ? textOf(path, read) : "";
    // Declarations that are put together at run time stand nowhere in the module.
    const at = own === "" ? -1 : module.indexOf(own);
    const library =
      at < 0
        ? { file: isFile ? `${file} (declarations)` : file, text: own }
        : { file, text: module.slice(0, at).replaceAll(/[^\n]/g, " ") + own };
    const diagnostics = findFaults(Object(plugin), new Source(library.file, library.text), file);
    return { plugin, library, file, text: module, diagnostics };
  });
}

/** With its line ends as a template literal has them. */
function textOf(path: string, read: ReadFile): string {
  try {
    return new TextDecoder().decode(read(path)).replaceAll(/\r\n?/g, "\n");
  } catch (error) {
    if (error instanceof FormatError) return "";
    throw error;
  }
}

function findFaults(plugin: Record<string, unknown>, source: Source, file: string): Diagnostic[] {
  const faults: Diagnostic[] = [];
  const report = (message: string, hint: string, range?: Range): void => {
    const span = range ? source.spanOf(range) : { ...source.spanOf(NOWHERE), file };
    faults.push({ code: "bad-plugin", severity: "error", message, span, hint });
  };
  for (const field of Object.keys(plugin).filter((name) => !FIELDS.includes(name))) {
    const hint = "a plugin has `declarations`, and any of `planner`, `control` and `avoidance`";
    report(`a plugin has no field \`${field}\``, hint);
  }
  if (typeof plugin.declarations !== "string") {
    const message = `the plugin's \`declarations\` is ${show(plugin.declarations)}, not text`;
    report(message, 'write, for example, `declarations: "extern planner mine()"`');
  }
  const unclaimed = new Set<string>();
  for (const kind of KINDS) {
    const table = plugin[kind] === undefined ? {} : plugin[kind];
    if (typeof table !== "object" || table === null || Array.isArray(table)) {
      const message = `the plugin's \`${kind}\` is ${show(table)}, not an object`;
      report(message, `list its functions by name, as in \`${kind}: { mine }\``);
      continue;
    }
    for (const [name, value] of Object.entries(table)) {
      unclaimed.add(`${kind} \`${name}\``);
      if (typeof value === "function") continue;
      report(`the ${kind} \`${name}\` is ${show(value)}, not a function`, "make it a function");
    }
  }
  const { tree, problems } = parse(source.text);
  // The compiler reports mistakes of syntax, which may hide any name.
  if (faults.length > 0 || problems.length > 0) return faults;

  const declared = new Set<string>();
  for (const declaration of tree.declarations) {
    if (declaration.kind !== "extern" || !KINDS.some((kind) => kind === declaration.role.text)) {
      const message = "a plugin declares only planners, controls and avoidance strategies";
      report(
        message,
        "each begins `extern planner`, `extern control` or `extern avoidance`",
        declaration,
      );
      continue;
    }
    const { role, name } = declaration;
    const what = `${role.text} \`${name.text}\``;
    declared.add(what);
    if (unclaimed.has(what)) continue;
    const hint = `add a function to the plugin, as \`${role.text}: { ${name.text} }\``;
    report(`the ${what} is declared, but the plugin does not implement it`, hint, name);
  }
  for (const what of [...unclaimed].filter((each) => !declared.has(each))) {
    const hint = `add \`extern ${what.replaceAll("`", "")}()\` to its \`declarations\``;
    report(`the ${what} is implemented, but the plugin does not declare it`, hint);
  }
  return faults;
}
