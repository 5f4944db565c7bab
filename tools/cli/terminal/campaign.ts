import { counted, formatLength, formatShare, formatTime } from "../../../compiler/ir/format.ts";
import type { Campaign, Row } from "../../campaign/campaign.ts";
import { shellWord } from "../shell.ts";
import { indented, summariseConditions } from "./conditions.ts";
import type { Style } from "./style.ts";
import { table } from "./table.ts";
import { printable } from "./text.ts";

const SPREADS = [
  { name: "duration", figure: "duration", format: formatTime },
  { name: "separation", figure: "separation", format: formatLength },
  { name: "clearance", figure: "clearance", format: formatLength },
  { name: "tracking error", figure: "trackingError", format: formatLength },
] as const;

const ALIKE =
  "Every run came out the same, so they say no more than one does. Runs differ only where noise, loss or wind moves the robots.";

/** The command that flies the worst run again. */
export function replayCommandOf(campaign: Campaign): string {
  const words = [...campaign.arguments, "--run", String(campaign.summary.worst.run)];
  return `skein sim ${words.map(shellWord).join(" ")}`;
}

export function summariseCampaign(campaign: Campaign, style: Style): string {
  const { bold, cyan, green, red, yellow } = style.colours;
  const { conditions, shard, summary } = campaign;
  const { flown, succeeded, successRate, lowerBound, confidence, failures, worst } = summary;
  const count = `${succeeded.toLocaleString("en")} of ${counted(flown, "run")}`;
  const share = shard.count > 1 ? `, in shard ${shard.index}/${shard.count}` : "";
  const mark = succeeded === flown ? green("✓") : red("✗");
  const rate = `success rate ${formatShare(successRate)}: at least ${formatShare(lowerBound)}, with ${formatShare(confidence)} confidence`;
  const strays = `in ${counted(summary.strayed, "run")} a robot went BEYOND its declared tracking error, on which the proof rests`;
  const causes = failures.map(({ cause, runs }) => `${printable(cause)} ${runs}`);
  const verdict = [
    `${mark} ${bold(`${count} succeeded`)} with ${conditions.model} robots${share}`,
    ...summariseConditions(conditions, style),
    ...(summary.varied ? indented(rate, style) : indented(ALIKE, style).map(yellow)),
    ...(summary.strayed > 0 ? indented(strays, style).map(yellow) : []),
    ...(causes.length > 0 ? indented(`failures: ${causes.join(", ")}`, style) : []),
  ];
  const replay = [
    ...indented(`The worst is run ${worst.run}${describeRun(worst)}. To replay it:`, style),
    `  ${cyan(printable(replayCommandOf(campaign)))}`,
  ];
  return [verdict.join("\n"), spreadTable(campaign, style), replay.join("\n")].join("\n\n");
}

function describeRun({ cause, gap }: Row): string {
  if (cause !== null) return ` (${printable(cause)})`;
  return gap === null ? "" : `, with ${formatLength(gap)} to spare`;
}

function spreadTable({ summary }: Campaign, { colours: { dim } }: Style): string {
  const rows = SPREADS.flatMap(({ name, figure, format }) => {
    const spread = summary[figure];
    if (!spread) return [];
    const { min, p5, median, p95, max } = spread;
    return [[name, ...[min, p5, median, p95, max].map((value) => format(value))]];
  });
  const header = ["", "least", "5 %", "median", "95 %", "most"].map((title) => dim(title));
  return table([header, ...rows], "lrrrrr");
}
