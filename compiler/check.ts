import { checkDeclaration } from "./declarations/declaration.ts";
import { Scope } from "./evaluation/scope.ts";
import type { ReadFile } from "./formats/file.ts";
import { type Diagnostic, hasErrors, type Span } from "./ir/diagnostic.ts";
import type { Mission } from "./ir/mission.ts";
import { lowerMission } from "./lowering/mission.ts";
import { type Inputs, Program } from "./program.ts";
import { Halt, Reporter } from "./reporter.ts";
import { Importer } from "./source/imports.ts";
import { type LibraryFile, loadLibrary } from "./source/library.ts";
import type { Module } from "./source/module.ts";
import { listed, quoted, suggest } from "./wording.ts";

export interface CheckFileOptions {
  read: ReadFile;
  /** Values for `param`s, as they would be written in the file. */
  set?: Record<string, string>;
  /** Which mission to lower, where the file has several. */
  mission?: string;
  /** More sources like the stdlib's, such as a plugin's `extern` lines. */
  declarations?: LibraryFile[];
}

export interface Checked {
  diagnostics: Diagnostic[];
  /** Of the missions in the file. */
  names: string[];
  /** Present where there is no error, and the file has one mission or one is chosen. */
  mission?: Mission;
  /** The text of each file that a span can name. */
  sources: Map<string, string>;
}

/** Checks a file and all that it imports, and lowers a mission to the IR. It plans nothing. */
export function checkFile(path: string, options: CheckFileOptions): Checked {
  return inspectFile(path, options).checked;
}

/** A check, with what it has worked out, for an editor. There is no program if the file cannot be read. */
export function inspectFile(
  path: string,
  options: CheckFileOptions & Pick<Inputs, "observe">,
): { checked: Checked; program?: Program; modules: Module[] } {
  const { read, set = {}, declarations = [], observe } = options;
  const reporter = new Reporter();
  const importer = new Importer(path, read, reporter);
  const { texts: sources, modules } = importer;
  let program: Program | undefined;
  let names: string[] = [];
  let mission: Mission | undefined;
  try {
    const library = loadLibrary(declarations, reporter);
    const main = importer.loadMain();
    for (const { file, text } of declarations) if (!sources.has(file)) sources.set(file, text);
    if (main) {
      names = main.missions.map(({ declaration }) => declaration.name.text);
      const settings = new Map(Object.entries(set));
      program = new Program({ path, read, settings, observe }, main, library, reporter);
      const chosen = options.mission ?? (names.length === 1 ? names[0] : undefined);
      checkChoices(program, modules, chosen, names);
      mission = checkModules(program, [...library.plugins, ...modules], chosen);
    }
  } catch (error) {
    if (!(error instanceof Halt)) throw error;
    const errors = reporter.list().filter(({ severity }) => severity === "error");
    return {
      checked: { diagnostics: [...errors, error.diagnostic], names, sources },
      program,
      modules,
    };
  }
  const diagnostics = reporter.list();
  const checked = {
    diagnostics,
    names,
    ...(mission && !hasErrors(diagnostics) && { mission }),
    sources,
  };
  return { checked, program, modules };
}

function checkModules(program: Program, modules: Module[], chosen?: string): Mission | undefined {
  const { main } = program;
  for (const module of modules) {
    for (const binding of module.bindings) checkDeclaration(binding, new Scope(program, module));
  }
  let mission: Mission | undefined;
  for (const module of modules) {
    for (const { declaration } of module.missions) {
      const lowered = lowerMission(declaration, new Scope(program, module));
      if (module === main && declaration.name.text === chosen) mission = lowered;
    }
  }
  // A file with no mission is written to be imported, and its names are used elsewhere.
  if (main.missions.length === 0) return undefined;
  // With no error to explain it, only an origin that waits for its own points leaves a value
  // unknown. The steps that use it must not be dropped in silence.
  const unresolved = program.reporter.failures === 0 && program.findUnresolved();
  if (unresolved) {
    const { name } = unresolved.declaration;
    const message = `${quoted(name.text)} needs a map's origin, which in turn needs it`;
    new Scope(program, unresolved.module).error("circular-definition", name, message, {
      hint: "write the origin in the map itself: `origin: geo(…)`",
    });
  }
  for (const binding of main.bindings) {
    const { declaration } = binding;
    if (declaration.kind === "mission" || program.used.has(binding)) continue;
    const isSwarm = declaration.kind === "description" && declaration.keyword === "swarm";
    program.reportUnused(
      declaration.name,
      main,
      isSwarm ? "its robots stay where they start, as obstacles" : undefined,
    );
  }
  return mission;
}

/** Checks that `--mission` and `--set` name things that the file has. */
function checkChoices(
  { main, reporter, settings }: Program,
  modules: Module[],
  chosen: string | undefined,
  missions: string[],
): void {
  const span: Span = { file: main.source.file, line: 1, column: 1, endLine: 1, endColumn: 1 };
  const check = (
    code: "unknown-mission" | "unknown-parameter",
    noun: string,
    name: string,
    names: string[],
    hint?: string,
  ): void => {
    if (names.includes(name) || main.isIncomplete || main.doubtful.has(name)) return;
    const known = names.length > 0 ? `it has ${listed(names)}` : `it has no ${noun} at all`;
    hint ??= suggest(name, span, names, known).hint;
    reporter.report(code, span, `the file has no ${noun} named ${quoted(name)}`, {
      hint,
      details: { name },
    });
  };
  if (chosen !== undefined) check("unknown-mission", "mission", chosen, missions);
  const constants = (keyword: string): string[] =>
    modules.flatMap(({ bindings }) =>
      bindings.flatMap(({ declaration }) =>
        declaration.kind === "constant" && declaration.keyword === keyword
          ? declaration.name.text
          : [],
      ),
    );
  for (const name of settings.keys()) {
    const hint = constants("let").includes(name)
      ? "it is a `let`: declare it with `param` to set it"
      : undefined;
    check("unknown-parameter", "`param`", name, constants("param"), hint);
  }
}
