// Each target's files have a folder of their own. A list in it says which files are Skein's, and of
// which plan, so that a later compile removes those of robots that are gone and touches no others.
import { readdirSync, unlinkSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import type { Files } from "../../../runtime/export/target.ts";
import { TARGET_NAMES, type TargetName } from "../../targets.ts";
import type { Problem } from "../problem.ts";
import { contentOf, digestOf, warnOf } from "./older-files.ts";
import { ifPossible } from "../../system-error.ts";
import { type Content, writeFiles, type WrittenFile } from "./write-files.ts";

/** The digest of the plan, then a name a line. */
const LIST = ".skein-files";

/** Writes a plan's own files and its exports, all at once. */
export function writeWithExports(
  folder: string,
  own: Record<string, Content> & { "plan.json": Content },
  exports: Partial<Record<TargetName, Files>>,
): { files: WrittenFile[]; problems: Problem[] } {
  const earlier = new Map(TARGET_NAMES.map((target) => [target, readList(join(folder, target))]));
  const isNeeded = TARGET_NAMES.some(
    (target) => exports[target] || earlier.get(target)!.length > 0,
  );
  const digest = isNeeded ? digestOf(own["plan.json"]) : "";
  const contents: Record<string, Content> = { ...own };
  for (const [target, files] of Object.entries(exports)) {
    for (const [name, content] of Object.entries(files)) contents[join(target, name)] = content;
    contents[join(target, LIST)] = (write) =>
      write(`${[digest, ...Object.keys(files)].join("\n")}\n`);
  }
  const written = writeFiles(folder, contents);

  const problems = TARGET_NAMES.flatMap((target) => {
    const [planDigest, ...names] = earlier.get(target)!;
    const files = exports[target];
    if (files) return removeOthers(join(folder, target), names, Object.keys(files));
    if (planDigest === undefined || planDigest === digest) return [];
    const hint = `add \`--target ${target}\` to export this plan, or remove the folder`;
    return warnOf(folder, [target], "from a different plan", hint);
  });
  return { files: written.filter(({ path }) => !path.endsWith(LIST)), problems };
}

function readList(folder: string): string[] {
  const pieces: Buffer[] = [];
  contentOf(join(folder, LIST), 1 << 22)((piece) => pieces.push(Buffer.from(piece)));
  return Buffer.concat(pieces).toString().split(/\r?\n/).filter(Boolean);
}

/** Removes what an earlier export wrote and this one did not, and warns of other tables. */
function removeOthers(folder: string, earlier: string[], present: string[]): Problem[] {
  const [stale, kept] = [new Set(earlier), new Set(present)];
  // Where case is ignored, a name that differs only in case may be the file just written.
  const folded = new Set(present.map((name) => name.toLowerCase()));
  const found = readdirSync(folder);
  const isBeside = (name: string): boolean =>
    found.some((other) => kept.has(other) && other.toLowerCase() === name.toLowerCase());
  const others = found.filter(
    (name) => !kept.has(name) && (!folded.has(name.toLowerCase()) || isBeside(name)),
  );
  for (const name of others) if (stale.has(name)) ifPossible(() => unlinkSync(join(folder, name)));
  const tables = others.filter((name) => /\.(?:csv|plan|waypoints|c)$/i.test(name));
  return warnOf(
    folder,
    tables,
    "that are not of this plan",
    "remove them, so that none is flown by mistake",
  );
}

/** For a summary: each target's files as one line. */
export function byFolder(folder: string, files: readonly WrittenFile[]): WrittenFile[] {
  const sizes = new Map<string, number>();
  for (const { path, bytes } of files) {
    const isExport = TARGET_NAMES.some((target) => dirname(path) === join(folder, target));
    const name = isExport ? dirname(path) + sep : path;
    sizes.set(name, (sizes.get(name) ?? 0) + bytes);
  }
  return [...sizes].map(([path, bytes]) => ({ path, bytes }));
}
