import type { Span } from "../../compiler/ir/diagnostic.ts";
import type { Listing, Place } from "./replay.ts";

/** Of a longer file, the page shows only the part that holds the steps. */
const MOST_LINES = 2000;
const LINES_AROUND = 5;
const MOST_COLUMNS = 500;

/** Gathers the files that steps stand in. */
export class Listings {
  private readonly sources: ReadonlyMap<string, string>;
  private readonly used = new Map<string, { listing: number; first: number; last: number }>();

  constructor(sources: ReadonlyMap<string, string>) {
    this.sources = sources;
  }

  /** Absent where the file's text is not known. */
  placeOf({ file, line, endLine }: Span): Place | undefined {
    if (!this.sources.has(file)) return undefined;
    const use = this.used.get(file) ?? { listing: this.used.size, first: line, last: endLine };
    use.first = Math.min(use.first, line);
    use.last = Math.max(use.last, endLine);
    this.used.set(file, use);
    return { listing: use.listing, line, endLine };
  }

  /** Of every file that has been asked for, in that order. */
  all(): Listing[] {
    return [...this.used].map(([file, { first, last }]) => {
      const lines = (this.sources.get(file) ?? "").trimEnd().split(/\r\n?|\n/);
      const whole = lines.length <= MOST_LINES;
      const firstLine = whole ? 1 : Math.max(1, first - LINES_AROUND);
      const shown = whole ? lines : lines.slice(firstLine - 1, last + LINES_AROUND);
      return { file, firstLine, lines: shown.map(shorten) };
    });
  }
}

function shorten(line: string): string {
  return line.length > MOST_COLUMNS ? `${line.slice(0, MOST_COLUMNS)}…` : line;
}
