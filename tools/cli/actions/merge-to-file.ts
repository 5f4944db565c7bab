import { readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { FormatError } from "../../../compiler/formats/file.ts";
import { mergeShards } from "../../campaign/merge.ts";
import { type Part, readCampaign } from "../../campaign/read-campaign.ts";
import { readFromDisk } from "../../read-from-disk.ts";
import { systemReason } from "../../system-error.ts";
import { spanIn } from "../../verify/verdict.ts";
import { SHARD_FILE } from "../files/campaign-files.ts";
import { jsonContent } from "../files/json.ts";
import { CAMPAIGN_FILE, warnOfOtherFlight, warnOfOtherPlan } from "../files/older-files.ts";
import { writeFiles } from "../files/write-files.ts";
import { UsageError } from "../problem.ts";
import type { Outcome } from "../session.ts";
import { summariseCampaign } from "../terminal/campaign.ts";
import { summariseFiles, summariseProof } from "../terminal/summary.ts";
import { describeCampaign, problemsOfCampaign } from "./campaign-outcome.ts";

/** With no `output`, it writes beside the first shard. */
export function mergeToFile(given: readonly string[], output: string | undefined): Outcome {
  const paths = given.flatMap(shardsAt);
  const campaign = mergeShards(paths.map(readShard));
  const folder = output ?? dirname(paths[0]);
  const files = writeFiles(folder, { [CAMPAIGN_FILE]: jsonContent(campaign) });
  return {
    problems: [
      ...problemsOfCampaign(campaign),
      ...warnOfOtherPlan(folder, campaign.planSha256),
      ...warnOfOtherFlight(folder, campaign.planSha256),
    ],
    summary: (style) =>
      [
        summariseProof(campaign, style),
        summariseCampaign(campaign, style),
        summariseFiles(files, style),
      ].join("\n\n"),
    data: { ...describeCampaign(campaign), files: files.map(({ path }) => path) },
  };
}

/** A folder stands for the shards in it. */
function shardsAt(path: string): string[] {
  let names: string[];
  try {
    if (!statSync(path).isDirectory()) return [path];
    names = readdirSync(path).filter((name) => SHARD_FILE.test(name));
  } catch (error) {
    const reason = systemReason(error);
    if (reason === undefined) throw error;
    throw new UsageError("unreadable-file", `cannot read \`${path}\`: ${reason}`);
  }
  if (names.length > 0) return names.sort().map((name) => join(path, name));
  const hint = "`skein sim --runs N --shard k/n` writes one, as `campaign-k-of-n.json`";
  throw new UsageError("missing-shard", `there are no shards in \`${path}\``, hint);
}

function readShard(path: string): Part {
  try {
    return readCampaign(path, readFromDisk);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    const span = spanIn(path, error.line, error.column);
    throw new UsageError(error.code, error.message, error.hint, { span });
  }
}
