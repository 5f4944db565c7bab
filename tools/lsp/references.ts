// From a name to its declaration, and to its uses in every file.
import { resolve } from "node:path";
import type { DocumentHighlight, Location } from "vscode-languageserver";
import { resolvePath } from "../../compiler/formats/file.ts";
import type { Module } from "../../compiler/source/module.ts";
import type { Name } from "../../grammar/tree.ts";
import type { Analysis } from "./analysis.ts";
import { type Definition, occurrenceAt, occurrencesIn } from "./occurrences.ts";
import { rangeIn } from "./places.ts";
import type { Workspace } from "./workspace.ts";

export interface Use {
  path: string;
  module: Module;
  name: Name;
  isDeclaration: boolean;
}

export function definitionAt(
  workspace: Workspace,
  analysis: Analysis,
  offset: number,
): Location | undefined {
  const definition = occurrenceAt(analysis, offset)?.definition;
  if (definition)
    return locationOf(workspace, { ...definition, path: analysis.pathOf(definition.module) });
  const line = analysis.module?.tree.declarations.find(
    ({ start, end }) => start <= offset && offset <= end,
  );
  if (line?.kind !== "import") return undefined;
  const top = { line: 0, character: 0 };
  return {
    uri: workspace.uriOf(resolve(resolvePath(analysis.path, line.path.value))),
    range: { start: top, end: top },
  };
}

export function referencesAt(
  workspace: Workspace,
  analysis: Analysis,
  offset: number,
  withDeclaration: boolean,
): Location[] {
  const definition = occurrenceAt(analysis, offset)?.definition;
  const uses = definition
    ? usesOf(definition, analysis, viewsOf(workspace, analysis, definition))
    : [];
  return uses
    .filter(({ isDeclaration }) => withDeclaration || !isDeclaration)
    .map((use) => locationOf(workspace, use));
}

export function highlightsAt(analysis: Analysis, offset: number): DocumentHighlight[] {
  const { module } = analysis;
  const name = occurrenceAt(analysis, offset)?.definition?.name;
  if (!module || !name) return [];
  const uses = occurrencesIn(analysis, module).filter(
    ({ definition }) => definition?.name === name,
  );
  return uses.map((use) => ({ range: rangeIn(module, use.name) }));
}

/** The analyses that can see a definition. A file that imports its file need not be open. */
export function viewsOf(
  workspace: Workspace,
  analysis: Analysis,
  { module, binding, parameter }: Definition,
): Analysis[] {
  if (!binding && !parameter) return [analysis];
  const path = analysis.pathOf(module);
  const others = workspace.paths(analysis.path).filter((other) => other !== analysis.path);
  return [
    analysis,
    ...others
      .map((other) => workspace.analysisOf(other))
      .filter(({ files }) => module.isLibrary || files.has(path)),
  ];
}

/** `definition` is one of `own`'s. */
export function usesOf(definition: Definition, own: Analysis, views: readonly Analysis[]): Use[] {
  const [home, uses] = [own.pathOf(definition.module), new Map<string, Use>()];
  for (const view of views) {
    for (const module of view.modules) {
      const path = view.pathOf(module);
      for (const { name, definition: meant } of occurrencesIn(view, module)) {
        if (meant?.name.start !== definition.name.start || view.pathOf(meant.module) !== home)
          continue;
        uses.set(`${name.start} ${path}`, {
          path,
          module,
          name,
          isDeclaration: name === meant.name,
        });
      }
    }
  }
  return [...uses.values()];
}

function locationOf(
  workspace: Workspace,
  { path, module, name }: Omit<Use, "isDeclaration">,
): Location {
  return { uri: workspace.uriOf(path), range: rangeIn(module, name) };
}
