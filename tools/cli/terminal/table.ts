import { stripVTControlCharacters } from "node:util";
import { widthOf } from "./text.ts";

/**
 * Indented rows with their columns lined up, to the right where `align` has an "r". A row that is
 * one string stands outside the columns. Cells may be coloured.
 */
export function table(rows: readonly (string[] | string)[], align: string): string {
  const measure = (cell: string): number => widthOf(stripVTControlCharacters(cell));
  const widths = align
    .split("")
    .map((_, column) =>
      Math.max(...rows.map((row) => (typeof row === "string" ? 0 : measure(row[column] ?? "")))),
    );
  const layOut = (row: string[]): string[] =>
    row.flatMap((cell, column) => {
      if (widths[column] === 0) return [];
      const padding = " ".repeat(widths[column] - measure(cell));
      return align[column] === "r" ? padding + cell : cell + padding;
    });
  return rows
    .map((row) => `  ${typeof row === "string" ? row : layOut(row).join("  ")}`.trimEnd())
    .join("\n");
}
