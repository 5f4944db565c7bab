// Files that were written before: by Skein, or by other tools.
import type { Mission } from "../../compiler/ir/mission.ts";
import type { Plan } from "../../compiler/ir/plan.ts";
import type { Complaint } from "../verify/verdict.ts";
import type { Verified, VerifyOptions as Setting } from "../verify/verify.ts";
import { readerOf, type ReadOptions } from "./reader.ts";
import { perform, type WatchOptions } from "./watch.ts";

export interface VerifyOptions
  extends Omit<Setting, "onProgress" | "read">, ReadOptions, WatchOptions {}

/** Proves one plan.json, or other tools' trajectory files, one robot each. */
export async function verify(
  paths: readonly string[],
  options: VerifyOptions = {},
): Promise<Verified> {
  const { signal, onProgress, read, ...rest } = options;
  if (!Array.isArray(paths)) throw new RangeError("the paths must be a list");
  for (const name of ["cell", "ceiling", "separation", "clearance", "hover"] as const) {
    if (typeof rest[name] === "number")
      throw new RangeError(`${name} must be a text, such as "30 cm"`);
  }
  const input = { paths, options: { ...rest, read: read && readerOf(options) } };
  return perform("verify", input, !read, { signal, onProgress });
}

/** Opens a plan.json, and proves nothing. Where it is damaged or of a newer version, there is no `plan`. */
export async function readPlan(
  path: string,
  options: ReadOptions = {},
): Promise<{ plan?: Plan; diagnostics: Complaint[] }> {
  const { openDocument, parsePlan } = await import("../verify/documents.ts");
  const { document, diagnostics } = openDocument(path, readerOf(options), parsePlan);
  return { plan: document, diagnostics };
}

/** Opens an ir.json. Where it is damaged or of a newer version, there is no `mission`. */
export async function readMission(
  path: string,
  options: ReadOptions = {},
): Promise<{ mission?: Mission; diagnostics: Complaint[] }> {
  const { openDocument, parseMission } = await import("../verify/documents.ts");
  const { document, diagnostics } = openDocument(path, readerOf(options), parseMission);
  return { mission: document, diagnostics };
}
