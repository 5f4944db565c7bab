import { FormatError, type ReadFile } from "../../compiler/formats/file.ts";
import { readFromDisk } from "../read-from-disk.ts";

export interface ReadOptions {
  /** Gives a file's bytes or text, or nothing if there is no such file. By default, from the disk. */
  read?: (path: string) => Uint8Array | string | undefined;
}

export function readerOf({ read }: ReadOptions): ReadFile {
  if (!read) return readFromDisk;
  return (path) => {
    const content = read(path);
    if (typeof content === "string") return new TextEncoder().encode(content);
    if (content) return content;
    throw new FormatError("unreadable-file", `cannot read \`${path}\`: there is no such file`);
  };
}
