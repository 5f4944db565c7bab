import { readFileSync, type Stats, statSync } from "node:fs";
import { checkLimit, FormatError } from "../compiler/formats/file.ts";
import { LIMITS } from "../compiler/formats/limits.ts";
import { systemReason } from "./system-error.ts";

/** Reads regular files only: a pipe or a device may never end, and opening one can disturb it. */
export function readFromDisk(path: string): Uint8Array {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw unreadable(path, `it is ${kindOf(stats)}, not a file`);
    // No kind of file may be larger than a grid map. Each reader has its own, lower limit.
    checkLimit(stats.size, LIMITS.gridBytes, "bytes in the file");
    return readFileSync(path);
  } catch (error) {
    const reason = systemReason(error);
    throw reason === undefined ? error : unreadable(path, reason);
  }
}

/** What something other than a regular file is. */
export function kindOf(stats: Stats): string {
  if (stats.isDirectory()) return "a folder";
  if (stats.isFIFO()) return "a pipe";
  return stats.isSocket() ? "a socket" : "a device";
}

function unreadable(path: string, reason: string): FormatError {
  return new FormatError("unreadable-file", `cannot read \`${path}\`: ${reason}`);
}
