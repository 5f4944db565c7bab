import { readdirSync, readFileSync } from "node:fs";
import { sharedPath } from "./shared.ts";

/** Recorded traffic of real PX4, by file name without its ending. Notes have no `bytes`. */
export function readCaptures() {
  const folder = sharedPath("hardware", "px4-captures");
  const names = readdirSync(folder).filter((name) => name.endsWith(".jsonl"));
  const read = (name) =>
    readFileSync(`${folder}/${name}`, "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line))
      .map((entry) => (entry.hex ? { ...entry, bytes: Buffer.from(entry.hex, "hex") } : entry));
  return Object.fromEntries(names.map((name) => [name.replace(".jsonl", ""), read(name)]));
}
