import { FormatError } from "../../../compiler/formats/file.ts";
import { parseTextFile } from "../../../compiler/formats/text.ts";
import { UsageError } from "../../cli/problem.ts";
import { readFromDisk } from "../../read-from-disk.ts";

const MOST_BYTES = 4096;

/** From a file, or else from the environment. It is never an argument, which others could see. */
export function readKey(file: string | undefined): string | undefined {
  if (file === undefined) return process.env.SKEIN_KEY?.trim() || undefined;
  try {
    return parseTextFile(file, readFromDisk, MOST_BYTES, (text) => text.trim());
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new UsageError(error.code, `cannot read the key in \`${file}\`: ${error.message}`);
  }
}
