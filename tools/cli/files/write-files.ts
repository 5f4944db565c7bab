import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fstatSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmdirSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, normalize } from "node:path";
import { kindOf } from "../../read-from-disk.ts";
import { ifPossible, systemReason } from "../../system-error.ts";
import { UsageError } from "../problem.ts";

/** Hands a file over a piece at a time, so that a large one is never whole in memory. */
export type Content = (write: (piece: string | Uint8Array) => void) => void;

export interface WrittenFile {
  path: string;
  bytes: number;
}

/** A file that is being written: its name, and the id of the process that writes it. */
const DRAFT = /^\.(.+)\.skein-(\d+)\.tmp$/;

/** Refuses, before any long work is done, a folder in which these files could not be written. */
export function checkWritable(folder: string, names: readonly string[]): void {
  attempt(folder, () => {
    const missing = missingFolders(folder);
    const nearest = missing.length > 0 ? dirname(missing[0]) : normalize(folder);
    if (!statSync(nearest).isDirectory()) {
      throw unwritable(folder, `${missing.length > 0 ? `\`${nearest}\`` : "it"} is not a folder`);
    }
    accessSync(nearest, constants.W_OK);
    for (const path of names.map((name) => join(folder, name))) {
      const stats = statSync(path, { throwIfNoEntry: false });
      if (stats && !stats.isFile()) throw unwritable(path, `it is ${kindOf(stats)}, not a file`);
    }
  });
}

/**
 * Writes every file beside its place, and only then renames them all. A failure or a kill before
 * that leaves the earlier files as they were. A name may lead through one folder.
 */
export function writeFiles(folder: string, contents: Record<string, Content>): WrittenFile[] {
  const files = Object.entries(contents).map(([name, content]) => ({
    path: join(folder, name),
    draft: join(folder, dirname(name), `.${basename(name)}.skein-${process.pid}.tmp`),
    content,
  }));
  const folders = [...new Set(files.map(({ path }) => dirname(path)))].map((place) => ({
    place,
    names: files.flatMap(({ path }) => (dirname(path) === place ? basename(path) : [])),
  }));
  for (const { place, names } of folders) checkWritable(place, names);
  const created = [...new Set(folders.flatMap(({ place }) => missingFolders(place)))];
  try {
    attempt(folder, () => created.forEach(makeFolder));
    for (const { place, names } of folders) removeAbandonedDrafts(place, names);
    const written = files.map(({ path, draft, content }) => ({
      path,
      bytes: attempt(path, () => writeDraft(draft, content)),
    }));
    for (const { path, draft } of files) attempt(path, () => renameSync(draft, path));
    return written;
  } catch (error) {
    for (const { draft } of files) ifPossible(() => unlinkSync(draft));
    for (const path of created.toReversed()) ifPossible(() => rmdirSync(path));
    throw error;
  }
}

/** Makes a folder and those above it, or throws a `UsageError`. */
export function makeFolders(folder: string): void {
  checkWritable(folder, []);
  attempt(folder, () => missingFolders(folder).forEach(makeFolder));
}

function writeDraft(path: string, content: Content): number {
  const descriptor = openSync(path, "wx");
  try {
    content((piece) => writeFileSync(descriptor, piece));
    // Some file systems admit to being full only now, and a rename can outlive unsynced data.
    fsyncSync(descriptor);
    return fstatSync(descriptor).size;
  } finally {
    closeSync(descriptor);
  }
}

/** Outermost first. */
function missingFolders(folder: string): string[] {
  const missing: string[] = [];
  for (let path = join(folder); !existsSync(path) && path !== dirname(path); path = dirname(path)) {
    missing.unshift(path);
  }
  return missing;
}

/** Node's recursive `mkdir` never returns from some paths, such as those under /proc. */
function makeFolder(path: string): void {
  try {
    mkdirSync(path);
  } catch (error) {
    // Another run may have made it meanwhile.
    if (!existsSync(path)) throw error;
  }
}

/** Those that a killed run left of these files. Another's may be a shard's, on another machine. */
function removeAbandonedDrafts(folder: string, names: readonly string[]): void {
  ifPossible(() => {
    for (const name of readdirSync(folder)) {
      const [, target = "", id] = DRAFT.exec(name) ?? [];
      const writer = names.includes(target) ? Number(id) : 0;
      if (writer === process.pid || (writer > 0 && !isRunning(writer))) {
        unlinkSync(join(folder, name));
      }
    }
  });
}

function isRunning(id: number): boolean {
  try {
    return process.kill(id, 0);
  } catch (error) {
    return Object(error).code === "EPERM";
  }
}

function attempt<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const reason = systemReason(error);
    throw reason === undefined ? error : unwritable(path, reason);
  }
}

function unwritable(path: string, reason: string): UsageError {
  return new UsageError("unwritable-output", `cannot write to \`${path}\`: ${reason}`);
}
