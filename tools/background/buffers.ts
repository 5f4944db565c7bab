import { resolve } from "node:path";
import type { ReadFile } from "../../compiler/formats/file.ts";
import { readFromDisk } from "../read-from-disk.ts";

/** Reads an editor's unsaved text where there is one. Paths are told and looked up as absolute ones. */
export function readerOf(
  buffers: ReadonlyMap<string, string> | undefined,
  onRead: (path: string) => void,
): ReadFile {
  return (given) => {
    const path = resolve(given);
    const text = buffers?.get(path);
    onRead(path);
    return text === undefined ? readFromDisk(given) : Buffer.from(text);
  };
}
