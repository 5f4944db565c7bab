// The compiler's diagnostics as the protocol's, and their quick fixes.
import {
  type CodeAction,
  type Diagnostic as Squiggle,
  DiagnosticSeverity,
  DiagnosticTag,
  type Position,
  type Range,
  type TextEdit,
} from "vscode-languageserver";
import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import { rangeOfSpan } from "./places.ts";
import type { Workspace } from "./workspace.ts";

interface Entry {
  uri: string;
  squiggle: Squiggle;
  action?: CodeAction;
}

/** A file's problems may lie in those that it imports, so each file shows those of every check. */
export class Board {
  private readonly workspace: Workspace;
  private readonly publish: (uri: string, squiggles: Squiggle[]) => void;
  /** By the file that was checked. */
  private readonly entries = new Map<string, Entry[]>();

  constructor(workspace: Workspace, publish: (uri: string, squiggles: Squiggle[]) => void) {
    [this.workspace, this.publish] = [workspace, publish];
  }

  set(root: string, diagnostics: readonly Diagnostic[]): void {
    const [before, after] = [
      this.entries.get(root) ?? [],
      diagnostics.map((each) => this.entryOf(root, each)),
    ];
    if (after.length > 0) this.entries.set(root, after);
    else this.entries.delete(root);
    for (const uri of new Set([
      this.workspace.uriOf(root),
      ...[...before, ...after].map((entry) => entry.uri),
    ])) {
      this.publish(
        uri,
        this.entriesIn(uri).map(({ squiggle }) => squiggle),
      );
    }
  }

  /** For the lines of a range, since a cursor is seldom right on the squiggle. */
  actionsAt(uri: string, { start, end }: Range): CodeAction[] {
    const isBefore = (first: Position, second: Position): boolean => first.line < second.line;
    return this.entriesIn(uri).flatMap(({ squiggle: { range }, action }) =>
      action && !isBefore(range.end, start) && !isBefore(end, range.start) ? action : [],
    );
  }

  private entriesIn(uri: string): Entry[] {
    const own = [...this.entries.values()].flat().filter((entry) => entry.uri === uri);
    return [
      ...new Map(
        own.map((entry) => [JSON.stringify([entry.squiggle.range, entry.squiggle.message]), entry]),
      ).values(),
    ];
  }

  private entryOf(
    root: string,
    { code, severity, message, hint, span, related, fix }: Diagnostic,
  ): Entry {
    const uriOf = (place: Diagnostic["span"]): string => this.workspace.uriOfSpan(root, place);
    const squiggle: Squiggle = {
      range: rangeOfSpan(span),
      severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
      code,
      source: "skein",
      message: hint ? `${message}\nhint: ${hint}` : message,
      tags: code === "unused-name" ? [DiagnosticTag.Unnecessary] : undefined,
      relatedInformation: related?.map((note) => ({
        message: note.message,
        location: { uri: uriOf(note.span), range: rangeOfSpan(note.span) },
      })),
    };
    const changes: Record<string, TextEdit[]> = {};
    for (const edit of fix?.edits ?? [])
      (changes[uriOf(edit.span)] ??= []).push({
        range: rangeOfSpan(edit.span),
        newText: edit.text,
      });
    const action = fix && {
      title: fix.title,
      kind: "quickfix",
      diagnostics: [squiggle],
      isPreferred: true,
      edit: { changes },
    };
    return { uri: uriOf(span), squiggle, action };
  }
}
