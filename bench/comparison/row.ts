// What one row of the comparison is handed, and what it gives.
import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { outputOf } from "./measure.ts";

export const REFERENCE = "../shared";

export const PEERS = ["lacam0", "lacam3", "ompl", "minsnap", "rvo2"] as const;

export interface Settings {
  /** How many runs a median is taken of. */
  seeds: number;
  /** Draws the grid scenarios afresh with this seed. There are no recorded figures for those. */
  fresh?: number;
  /** The paths of the peers' programs. */
  peers: Partial<Record<(typeof PEERS)[number], string>>;
}

export interface Line {
  work: string;
  unit: string;
  ours: number;
  /** Absent where there is nothing to compare with. */
  peer?: Figure;
  /** The most that ours may be, or the least, as a multiple of the peer's. */
  most?: number;
  least?: number;
}

export interface Figure {
  name: string;
  value: number;
  source: "run" | "recorded" | "bound";
}

export interface Row {
  title: string;
  /** It reads the reference folder. */
  needsReference: boolean;
  measure(settings: Settings): Iterable<Line>;
}

export function bound(name: string, value: number): Figure {
  return { name, value, source: "bound" };
}

export type Records = Record<string, string>[];

export function recordsOf(file: string): Records {
  return parse(readFileSync(`${REFERENCE}/benchmarks/${file}`, "utf8"));
}

/** For a library with no command of its own: `program` is any that prints a table like the recorded one. */
export function tableOf(
  file: string,
  program: string | undefined,
): { records: Records; source: Figure["source"] } {
  if (!program) return { records: recordsOf(file), source: "recorded" };
  return { records: parse(outputOf(program, [])), source: "run" };
}

function parse(text: string): Records {
  return Papa.parse<Records[number]>(text, { header: true, skipEmptyLines: true }).data;
}
