import {
  LSPErrorCodes,
  type Range,
  ResponseError,
  type TextEdit,
  type WorkspaceEdit,
} from "vscode-languageserver";
import { quoted } from "../../compiler/wording.ts";
import { lex } from "../../grammar/lex.ts";
import { Identifier } from "../../grammar/tokens.ts";
import type { Analysis } from "./analysis.ts";
import { type Definition, type Occurrence, occurrenceAt, occurrencesIn } from "./occurrences.ts";
import { rangeIn } from "./places.ts";
import { type Use, usesOf, viewsOf } from "./references.ts";
import type { Workspace } from "./workspace.ts";

function refuse(message: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, message);
}

function renameable(analysis: Analysis, offset: number): Occurrence & { definition: Definition } {
  const occurrence = occurrenceAt(analysis, offset);
  const definition = occurrence?.definition;
  if (!definition) refuse("there is no declared name here");
  if (definition.module.isLibrary) refuse(`${quoted(definition.name.text)} is built in`);
  return { ...occurrence, definition };
}

export function prepareRename(analysis: Analysis, offset: number): Range {
  const { name } = renameable(analysis, offset);
  return rangeIn(analysis.module!, name);
}

/** Refuses where a use could be missed, or where any name would come to mean something else. */
export function rename(
  workspace: Workspace,
  analysis: Analysis,
  offset: number,
  newName: string,
): WorkspaceEdit {
  const { definition } = renameable(analysis, offset);
  const [token] = lex(newName).tokens;
  if (token?.tokenType !== Identifier || token.image !== newName || newName === "all") {
    refuse(`${quoted(newName)} cannot be a name: use letters, digits and \`_\`, and no keyword`);
  }
  const views = viewsOf(workspace, analysis, definition);
  const broken = views
    .flatMap(({ checked }) => checked.diagnostics)
    .find(({ code }) => code === "syntax-error" || code === "unclosed-bracket");
  if (broken)
    refuse(
      `mend the syntax error on line ${broken.span.line} of ${broken.span.file} first: it may hide a use`,
    );

  const uses = usesOf(definition, analysis, views);
  const texts = rewritten(uses, newName);
  if (views.some((view) => meaningsIn(view) !== meaningsIn(workspace.imagine(view.path, texts)))) {
    refuse(
      `${quoted(newName)} already means something where ${quoted(definition.name.text)} is seen`,
    );
  }
  const changes: Record<string, TextEdit[]> = {};
  for (const { path, module, name } of uses) {
    (changes[workspace.uriOf(path)] ??= []).push({
      range: rangeIn(module, name),
      newText: newName,
    });
  }
  return { changes };
}

/** By path. */
function rewritten(uses: readonly Use[], newName: string): Map<string, string> {
  const texts = new Map<string, string>();
  for (const { path, module, name } of uses.toSorted(
    (first, second) => second.name.start - first.name.start,
  )) {
    const text = texts.get(path) ?? module.source.text;
    texts.set(path, text.slice(0, name.start) + newName + text.slice(name.end));
  }
  return texts;
}

/** What each name refers to, in terms that a rename leaves alone. */
function meaningsIn(view: Analysis): string {
  const all = view.modules.flatMap((module) => occurrencesIn(view, module));
  const places = new Map(all.map(({ name }, at) => [name, at]));
  const meanings = all.map(({ role, definition }) =>
    definition ? (places.get(definition.name) ?? definition.name.text) : role,
  );
  return [
    ...meanings,
    view.checked.diagnostics.filter(({ code }) => code === "duplicate-name").length,
  ].join();
}
