import { counted } from "../../../compiler/ir/format.ts";
import type { Campaign } from "../../campaign/campaign.ts";
import type { Problem } from "../problem.ts";
import { replayCommandOf } from "../terminal/campaign.ts";

/** One error for all the runs that failed. `place` is where the worst of them did, if it is known. */
export function problemsOfCampaign(
  { summary: { flown, succeeded, worst } }: Campaign,
  place?: Pick<Problem, "span" | "related" | "sources">,
): Problem[] {
  if (succeeded === flown) return [];
  const failed = flown - succeeded;
  return [
    {
      code: "failed-runs",
      severity: "error",
      message: `${failed.toLocaleString("en")} of ${counted(flown, "run")} failed; in run ${worst.run}, ${worst.message}`,
      span: place?.span,
      related: place?.related,
      sources: place?.sources,
      details: { failed, run: worst.run },
    },
  ];
}

/** What `--json` says of a campaign: all but its rows. */
export function describeCampaign(campaign: Campaign): object {
  const { mission, seed, runs, shard, conditions, summary } = campaign;
  return { mission, seed, conditions, runs, shard, summary, replay: replayCommandOf(campaign) };
}
