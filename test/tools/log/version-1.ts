// A log as the first release wrote it, which every later one must open. Never write it again.
// pair[0] is virtual. Both take off to 40 cm and set out north, and pair[1] falls silent at 1.35 s.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";

export const VERSION_1 = gunzipSync(
  readFileSync(new URL("fixtures/version-1.mcap.gz", import.meta.url)),
);
