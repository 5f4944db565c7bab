import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** A key for one rehearsal, in a file that only this user can read. */
export function makeSpareKey(): { file: string; remove(): void } {
  const folder = mkdtempSync(join(tmpdir(), "skein-"));
  const file = join(folder, "rehearsal.key");
  writeFileSync(file, randomBytes(32).toString("hex"), { mode: 0o600 });
  return { file, remove: () => rmSync(folder, { recursive: true, force: true }) };
}
