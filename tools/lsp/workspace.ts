// The editor's open texts, and the latest analysis of each.
import { resolvePath } from "../../compiler/formats/file.ts";
import { resolve } from "node:path";
import { findMissions } from "../find-missions.ts";
import type { Plugin } from "../plugins/api.ts";
import { Analysis } from "./analysis.ts";
import { pathOfUri, uriOfPath } from "./places.ts";

/** An editor that was opened on a home folder must not make a rename search all of it. */
const MOST_FOLDERS = 5000;

export class Workspace {
  /** By path. */
  readonly buffers = new Map<string, string>();
  folders: string[] = [];
  private readonly plugins: readonly Plugin[];
  private readonly uris = new Map<string, string>();
  private readonly analyses = new Map<string, Analysis>();

  constructor(plugins: readonly Plugin[]) {
    this.plugins = plugins;
  }

  /** With no text, it is closed. Gives the open files that must be checked again. */
  set(uri: string, text: string | undefined): string[] {
    const path = pathOfUri(uri);
    if (text === undefined)
      for (const map of [this.buffers, this.uris, this.analyses]) map.delete(path);
    else {
      this.buffers.set(path, text);
      this.uris.set(path, uri);
    }
    return this.touch(path);
  }

  /** Forgets what came of a file. Gives the open files that must be checked again. */
  touch(path: string): string[] {
    const stale = [...this.buffers.keys()].filter(
      (open) => this.analyses.get(open)?.files.has(path) ?? true,
    );
    for (const open of stale) this.analyses.delete(open);
    return stale;
  }

  analysisOf(path: string): Analysis {
    const analysis = this.analyses.get(path) ?? new Analysis(path, this.buffers, this.plugins);
    if (this.buffers.has(path)) this.analyses.set(path, analysis);
    return analysis;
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
