// Files that were written before: by Skein, or by other tools.
import type { ReadFile } from "../../compiler/formats/file.ts";
import type { Mission } from "../../compiler/ir/mission.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import { readFromDisk } from "../read-from-disk.ts";
import type { Complaint } from "../verify/verdict.ts";
import type { Verified, VerifyOptions as Setting } from "../verify/verify.ts";
import { perform, type WatchOptions } from "./watch.ts";

export interface VerifyOptions extends Omit<Setting, "onProgress">, WatchOptions {}

export interface ReadOptions {
  /** Gives the file's bytes. By default, from the disk. */
  read?: ReadFile;
}

/** Proves one plan.json, or other tools' trajectory files, one robot each. */
export async function verify(
  paths: readonly string[],
  options: VerifyOptions = {},
): Promise<Verified> {
  const { signal, onProgress, ...rest } = options;
  return perform("verify", { paths, options: rest }, !rest.read, { signal, onProgress });
}

/** Opens a plan.json, and proves nothing. Where it is damaged or of a newer version, there is no `plan`. */
export async function readPlan(
  path: string,
  { read = readFromDisk }: ReadOptions = {},
): Promise<{ plan?: Plan; diagnostics: Complaint[] }> {
  const { openDocument, parsePlan } = await import("../verify/documents.ts");
  const { document, diagnostics } = openDocument(path, read, parsePlan);
  return { plan: document, diagnostics };
}

/** Opens an ir.json. Where it is damaged or of a newer version, there is no `mission`. */
export async function readMission(
  path: string,
  { read = readFromDisk }: ReadOptions = {},
): Promise<{ mission?: Mission; diagnostics: Complaint[] }> {
  const { openDocument, parseMission } = await import("../verify/documents.ts");
  const { document, diagnostics } = openDocument(path, read, parseMission);
  return { mission: document, diagnostics };
}
