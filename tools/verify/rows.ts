import type { ReadFile } from "../../compiler/formats/file.ts";
import { namesPolynomials } from "../../compiler/formats/polynomials.ts";
import { namesSamples } from "../../compiler/formats/samples.ts";
import { parseTable } from "../../compiler/formats/table.ts";
import { decodeText } from "../../compiler/formats/text.ts";
import type { TrajectoryFile } from "../../compiler/formats/trajectory.ts";
import type { Span } from "../../compiler/ir/diagnostic.ts";
import { spanIn } from "./verdict.ts";

/** Finds the row of a file's piece or sample, by its number. The file is read again only if asked. */
export function rowFinder(
  path: string,
  file: TrajectoryFile,
  read: ReadFile,
): (index: number) => Span {
  let lines: number[] | undefined;
  return (index) => spanIn(path, (lines ??= linesOf(decodeText(read(path)), file))[index]);
}

/** None, where the rows cannot be matched with the pieces. */
function linesOf(text: string, { kind, pieces }: TrajectoryFile): number[] {
  const { rows } = parseTable(text, (titles) => namesPolynomials(titles) || namesSamples(titles));
  const isSampled = kind === "sampled";
  // The reader passes over a sample that repeats, and over a row of units under the header.
  const lines = rows
    .filter(({ fields }, at) => !isSampled || fields.join() !== rows[at - 1]?.fields.join())
    .map(({ line }) => line);
  const extra = lines.length - pieces.length - Number(isSampled);
  return extra === 0 || extra === 1 ? lines.slice(extra) : [];
}
