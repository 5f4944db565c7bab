import { createHash } from "node:crypto";
import { closeSync, existsSync, openSync, readSync, statSync } from "node:fs";
import { join } from "node:path";
import { formatList } from "../../../compiler/ir/format.ts";
import { TARGET_NAMES } from "../../targets.ts";
import { systemReason } from "../../system-error.ts";
import type { Problem } from "../problem.ts";
import type { Content } from "./write-files.ts";

export const PLAN_FILES = ["ir.json", "plan.json"];
export const FLIGHT_FILES = ["trace.csv", "report.json", "replay.html"];
export const CAMPAIGN_FILE = "campaign.json";

/** The SHA-256 of a file's bytes, in hexadecimal. */
export function digestOf(content: Content): string {
  const hash = createHash("sha256");
  content((piece) => hash.update(piece));
  return hash.digest("hex");
}

/** After a refusal, nothing in the folder is of the mission as it now stands. */
export function warnAfterRefusal(folder: string): Problem[] {
  const hint = "nothing was written this time, so do not take older output for this mission's";
  return warnOf(
    folder,
    [...PLAN_FILES, ...FLIGHT_FILES, CAMPAIGN_FILE, ...TARGET_NAMES],
    "from an earlier run",
    hint,
  );
}

/** After `sim`, which flew the plan with this digest. */
export function warnOfOtherPlan(folder: string, digest: string): Problem[] {
  if (digestOf(contentOf(join(folder, "plan.json"))) === digest) return [];
  const hint = "run `skein compile` with the same flags to get the plan that was simulated";
  return warnOf(folder, PLAN_FILES, "from a different plan", hint);
}

/** After `compile`, which has written plan.json. */
export function warnOfOtherResults(folder: string): Problem[] {
  const digest = digestOf(contentOf(join(folder, "plan.json")));
  return [...warnOfOtherFlight(folder, digest), ...warnOfOtherCampaign(folder, digest)];
}

export function warnOfOtherFlight(folder: string, digest: string): Problem[] {
  if (isOfPlan(join(folder, "report.json"), digest)) return [];
  const hint = "run `skein sim` with the same flags to simulate this plan";
  return warnOf(folder, FLIGHT_FILES, "from a different plan", hint);
}

export function warnOfOtherCampaign(folder: string, digest: string): Problem[] {
  if (isOfPlan(join(folder, CAMPAIGN_FILE), digest)) return [];
  const hint = "run `skein sim --runs N` with the same flags for a campaign of this plan";
  return warnOf(folder, [CAMPAIGN_FILE], "from a different plan", hint);
}

/** A report and a campaign give their plan's digest in their first lines. */
function isOfPlan(path: string, digest: string): boolean {
  let start = "";
  contentOf(path, 1024)((piece) => (start += Buffer.from(piece).toString()));
  return start.includes(digest);
}

export function warnOf(folder: string, names: string[], origin: string, hint: string): Problem[] {
  const older = names.filter((name) => existsSync(join(folder, name)));
  if (older.length === 0) return [];
  return [
    {
      code: "stale-output",
      severity: "warning",
      message: `older files remain in \`${folder}\`, ${origin}: ${formatList(older, older.length)}`,
      hint,
      details: { files: older.map((name) => join(folder, name)) },
    },
  ];
}

/** Up to `most` bytes of a file. What cannot be read counts as empty, and so matches nothing. */
export function contentOf(path: string, most = Infinity): Content {
  return (write) => {
    let descriptor: number | undefined;
    try {
      if (!statSync(path).isFile()) return;
      descriptor = openSync(path, "r");
      const bytes = Buffer.alloc(Math.min(most, 1 << 20));
      for (let total = 0, size = 1; size > 0 && total < most; total += size) {
        size = readSync(descriptor, bytes);
        write(bytes.subarray(0, size));
      }
    } catch (error) {
      if (systemReason(error) === undefined) throw error;
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  };
}
