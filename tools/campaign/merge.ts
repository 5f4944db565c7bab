import { counted, formatList } from "../../compiler/ir/format.ts";
import { quoted } from "../../compiler/wording.ts";
import { UsageError } from "../cli/problem.ts";
import { assemble, type Campaign, type Conditions, WHOLE } from "./campaign.ts";
import type { Part } from "./read-campaign.ts";

const UNITS: Partial<Record<keyof Conditions, string>> = {
  latency: " s",
  noise: " m",
  wind: " m/s",
};

/** Joins all of a campaign's shards, given in any order, into what one run of it would give. */
export function mergeShards(unordered: readonly Part[]): Campaign {
  const parts = unordered.toSorted((a, b) => a.shard.index - b.shard.index);
  const [first] = parts;
  for (const part of parts) checkAlike(first, part);
  checkComplete(parts);
  const rows = parts.flatMap((part) => part.rows);
  return assemble(first.setup, WHOLE, rows);
}

/** What shards must agree on. The plan comes last, since the rest can say why it differs. */
function traitsOf({ setup, shard }: Part): [name: string, value: string][] {
  const { cuts, ...conditions } = setup.conditions;
  const brief = (digest: string): string => digest.slice(0, 16);
  return [
    ["the version of Skein", setup.skein],
    ["the mission", setup.mission],
    ["the seed", String(setup.seed)],
    ["the number of runs", String(setup.runs)],
    ["the number of shards", String(shard.count)],
    ...Object.entries(conditions).map(([name, value]): [string, string] => [
      quoted(name),
      `${value}${UNITS[name as keyof Conditions] ?? ""}`,
    ]),
    ["the cuts", cuts.map(({ robot, time }) => `${robot}@${time}s`).join(" ") || "none"],
    ["their plugins", setup.pluginSha256.map(brief).join(" ") || "none"],
    ["the plan", brief(setup.planSha256)],
  ];
}

function checkAlike(first: Part, other: Part): void {
  const theirs = traitsOf(other);
  traitsOf(first).forEach(([name, value], index) => {
    if (value === theirs[index][1]) return;
    throw new UsageError(
      "mismatched-shards",
      `${quoted(first.path)} and ${quoted(other.path)} differ in ${name}: ${value} against ${theirs[index][1]}`,
      "run every shard from the same files with the same flags, and give each campaign a folder of its own",
    );
  });
}

function checkComplete(parts: readonly Part[]): void {
  const { count } = parts[0].shard;
  const paths = new Map<number, string>();
  for (const { path, shard } of parts) {
    const earlier = paths.get(shard.index);
    if (earlier !== undefined) {
      throw new UsageError(
        "repeated-shard",
        `shard ${shard.index}/${count} is given twice: as ${quoted(earlier)} and as ${quoted(path)}`,
        "give each shard once; a folder stands for all the shards in it",
      );
    }
    paths.set(shard.index, path);
  }
  const missing = Array.from({ length: count }, (_, index) => index + 1).filter(
    (index) => !paths.has(index),
  );
  if (missing.length === 0) return;
  throw new UsageError(
    "missing-shard",
    `${missing.length} of the ${counted(count, "shard")} ${missing.length === 1 ? "is" : "are"} missing: ${formatList(missing.map(String), 20)}`,
    `run the same command with \`--shard ${missing[0]}/${count}\`${missing.length > 1 ? ", and so on" : ""}`,
  );
}
