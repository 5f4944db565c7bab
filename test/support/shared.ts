import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const folder = fileURLToPath(new URL("../../../shared", import.meta.url));

/** A path in the reference folder that may stand beside the checkout. */
export function sharedPath(...parts) {
  return join(folder, ...parts);
}

/** Call first in a test that reads the reference folder, with the test's context. */
export function needsShared(context) {
  context.skip(!existsSync(folder), "needs the reference data in ../shared");
}
