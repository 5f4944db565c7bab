import type { Shard } from "../../campaign/campaign.ts";
import { CAMPAIGN_FILE } from "./older-files.ts";

export const SHARD_FILE = /^campaign-\d+-of-\d+\.json$/;

/** Each shard has a name of its own, so that all can write to one folder. */
export function campaignFileOf(shard: Shard | undefined): string {
  return shard ? `campaign-${shard.index}-of-${shard.count}.json` : CAMPAIGN_FILE;
}
