// The editor's open texts, and the latest analysis of each.
import { resolvePath } from "../../compiler/formats/file.ts";
import { resolve } from "node:path";
import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import { findMissions } from "../find-missions.ts";
import type { Plugin } from "../plugins/api.ts";
import { Analysis } from "./analysis.ts";
import { draftOf } from "./draft.ts";
import { pathOfUri, uriOfPath } from "./places.ts";

/** An editor that was opened on a home folder must not make a rename search all of it. */
const MOST_FOLDERS = 5000;

export class Workspace {
  /** By path. */
  readonly buffers = new Map<string, string>();
  folders: string[] = [];
  private readonly plugins: readonly Plugin[];
  private readonly uris = new Map<string, string>();
  /** Of the present texts: whole, and as drafts. */
  private readonly analyses = new Map<string, Analysis>();
  private readonly drafts = new Map<string, Analysis>();
  /** The last whole one of each open file, of whatever text. */
  private readonly bases = new Map<string, Analysis>();

  constructor(plugins: readonly Plugin[]) {
    this.plugins = plugins;
  }

  /** With no text, it is closed. Gives the open files that must be checked again. */
  set(uri: string, text: string | undefined): string[] {
    const path = pathOfUri(uri);
    if (text === undefined)
      for (const map of [this.buffers, this.uris, this.analyses, this.drafts, this.bases])
        map.delete(path);
    else {
      this.buffers.set(path, text);
      this.uris.set(path, uri);
    }
    return this.touch(path);
  }

  /** Forgets what came of a file. Gives the open files that must be checked again. */
  touch(path: string): string[] {
    const stale = [...this.buffers.keys()].filter(
      (open) => (this.analyses.get(open) ?? this.drafts.get(open))?.files.has(path) ?? true,
    );
    for (const open of stale) for (const map of [this.analyses, this.drafts]) map.delete(open);
    return stale;
  }

  analysisOf(path: string): Analysis {
    const analysis = this.analyses.get(path) ?? new Analysis(path, this.buffers, this.plugins);
    if (this.buffers.has(path))
      for (const map of [this.analyses, this.bases]) map.set(path, analysis);
    return analysis;
  }

  /** Of a draft, if the file is long and has not been checked since its last edit. It holds about that edit. */
  quickAnalysisOf(path: string): Analysis {
    const known = this.analyses.get(path) ?? this.drafts.get(path);
    if (known) return known;
    const [text, basis] = [this.buffers.get(path), this.bases.get(path)];
    const draft = text && basis && draftOf(text, basis);
    if (!draft) return this.analysisOf(path);
    const analysis = this.imagine(path, new Map([[path, draft]]));
    // The steps that it lacks may read files too.
    for (const file of basis.files) analysis.files.add(file);
    this.drafts.set(path, analysis);
    return analysis;
  }

  /** As many as can be had at once. A draft cannot tell that a name is unused. */
  quickDiagnosticsOf(path: string): Diagnostic[] {
    const { diagnostics } = this.quickAnalysisOf(path).checked;
    const known = this.bases.get(path)?.checked.diagnostics ?? [];
    const isKnown = ({ message }: Diagnostic): boolean =>
      known.some((each) => each.message === message);
    return diagnostics.filter((found) => found.code !== "unused-name" || isKnown(found));
  }

  /** As it would be after some edits. */
  imagine(path: string, texts: ReadonlyMap<string, string>): Analysis {
    return new Analysis(path, new Map([...this.buffers, ...texts]), this.plugins);
  }

  /** The open files, and the missions in the editor's folders, or else in that of the file `near`. */
  paths(near: string): string[] {
    const folders = this.folders.length > 0 ? this.folders : [resolve(near, "..")];
    return [
      ...new Set([
        ...this.buffers.keys(),
        ...folders.flatMap((folder) => findMissions(folder, MOST_FOLDERS)),
      ]),
    ];
  }

  /** As the editor spells it, if it is open. */
  uriOf(path: string): string {
    return this.uris.get(path) ?? uriOfPath(path);
  }

  /** Of the file that a span names, in the check of the file at `root`. */
  uriOfSpan(root: string, { file }: { file: string }): string {
    return this.uriOf(resolve(resolvePath(root, file)));
  }
}
